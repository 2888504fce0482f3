#pragma once

// A 1571 on a C64 starts as a 1541 and sees only side one, and a 1541 with its own DOS ends at
// track 35. A file that they can read must stay where they can.

#include "survey.h"

namespace cbm_defrag {

/// Whether tracks 1 to 35 are those of a 1541.
inline bool has1541Tracks(const Volume& volume) {
  return volume.format.drive == Drive::Cbm1541 || volume.format.drive == Drive::Cbm1571;
}

/// The blocks that a plain 1541 reaches; all of them on the disk of another drive.
BlockRange reachOf(const Volume& volume);

bool liesWithin(BlockRange range, const File& file);

/// The files that lie within reach now, and would not after `placement`.
std::vector<FileId> filesTakenOutOfReach(const Volume& volume, const Survey& survey,
                                         const Placement& placement);

}  // namespace cbm_defrag
