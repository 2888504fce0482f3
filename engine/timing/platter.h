#pragma once

#include <optional>
#include <vector>

#include "loaders.h"

namespace cbm_defrag {

/// What differs between one drive and disk and the next, and what no image records.
struct Spin {
  int rpm = 300;
  /// How far each track is turned against the one before, in percent of a revolution.
  /// Without it, tracks lie as VICE lays them out.
  std::optional<int> skewPercent;
};

/// When each sector passes under the head.
class Platter {
 public:
  struct Track {
    int cylinder = 0;
    int sectors = 0;
    /// When sector 0 begins, within the revolution.
    Micros start = 0;
    /// From one sector to the next. What the sectors leave of a revolution is the tail gap.
    Micros slot = 0;
  };

  Platter(const Volume& volume, Spin spin);

  Micros revolution() const { return revolution_; }
  const Track& track(int number) const { return tracks_[number]; }

  /// A lane is what a drive reads without moving or switching heads: a track, or on a 1581 the
  /// half of one that lies on each side.
  int lane(BlockAddress block) const {
    return 2 * block.track + (block.sector >= sectorsPerLane_ ? 1 : 0);
  }

  /// How long from `phase` until the block begins.
  Micros waitFor(BlockAddress block, Micros phase) const {
    const Track& shape = tracks_[block.track];
    const Micros wait = (shape.start + block.sector * shape.slot - phase) % revolution_;
    return wait < 0 ? wait + revolution_ : wait;
  }

 private:
  Micros revolution_;
  int sectorsPerLane_;
  std::vector<Track> tracks_;
};

}  // namespace cbm_defrag
