#include "dos.h"

namespace cbm_defrag {

BlockIndex DosAllocator::after(BlockIndex previous) {
  const bool opening = previous == kNoBlock;
  if (volume_.format.allocation == Allocation::Ascending)
    return ascending(opening ? 1 : interleave_);
  const int directory = volume_.directoryTrack();
  if (space_.size() == static_cast<size_t>(space_.openOn(directory))) {
    return opening ? space_.takeFrom({directory, 0})
                   : interleaved({directory, volume_.geometry.address(previous).sector});
  }
  return opening ? first() : next(volume_.geometry.address(previous));
}

BlockIndex DosAllocator::first() {
  for (int distance = 1;; ++distance) {
    for (const int track :
         {volume_.directoryTrack() - distance, volume_.directoryTrack() + distance}) {
      if (space_.openOn(track) != 0) return space_.takeFrom({track, 0});
    }
  }
}

BlockIndex DosAllocator::next(BlockAddress from) {
  int direction = from.track < volume_.directoryTrack() ? -1 : 1;
  while (space_.openOn(from.track) == 0) {
    from.track += direction;
    if (volume_.geometry.hasTrack(from.track)) continue;
    direction = -direction;
    from = {volume_.directoryTrack() + direction, 0};
  }
  return interleaved(from);
}

BlockIndex DosAllocator::interleaved(BlockAddress from) {
  const int sectors = volume_.geometry.sectors(from.track);
  int sector = from.sector + interleave_;
  if (sector >= sectors) {
    sector %= sectors;
    // The ROM's quirk: a wrap lands one sector early.
    if (sector != 0) --sector;
  }
  return space_.takeFrom({from.track, sector});
}

BlockIndex DosAllocator::ascending(int step) {
  BlockAddress from = volume_.geometry.address(last_);
  from.sector += step;
  while (space_.openOn(from.track) == 0) from = {from.track % volume_.geometry.lastTrack() + 1, 0};
  return last_ = space_.takeFrom(from);
}

}  // namespace cbm_defrag
