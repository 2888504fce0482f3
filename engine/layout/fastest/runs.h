#pragma once

#include "../draft.h"

namespace cbm_defrag {

/// For drives that were not measured: keeps each file in one run at the drive's own interleave,
/// as near to the directory as that allows.
void placeInRuns(Draft& draft);

}  // namespace cbm_defrag
