#pragma once

#include "../timing/timeline.h"
#include "../trial/reading.h"

namespace cbm_defrag {

/// What a boot read once drive code ran, until its clock showed `until`. Pauses are left out, so a
/// new load begins after each, as it does for each file.
Timeline replayOf(const Volume& volume, const Reading& reading, Cycle until);

}  // namespace cbm_defrag
