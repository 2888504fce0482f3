#pragma once

#include "../trial/trial.h"
#include "report.h"

namespace cbm_defrag {

/// Adds what the test drive saw against moving files, and brings the verdict up to date.
void addFindings(VolumeReport& report, const Trial& trial);

}  // namespace cbm_defrag
