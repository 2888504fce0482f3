#pragma once

#include <optional>
#include <vector>

#include "loaders.h"

namespace cbm_defrag {

/// At 300 rpm.
inline constexpr Micros kNominalRevolution = 200'000;

/// What differs between one drive and disk and the next, and what a plain image does not record.
struct Spin {
  int rpm = 300;
  /// How far each track is turned against the one before, in percent of a revolution. Without it,
  /// tracks lie as the image records them, or else as VICE lays them out.
  std::optional<int> skewPercent = std::nullopt;
  /// In place of all those: by track number, where sector 0 begins, in GCR bytes from the index.
  std::span<const int> trackStarts = {};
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
    /// The start and a whole revolution, in GCR bytes.
    int startByte = 0;
    int bytes = 0;
    /// The block number of sector 0.
    size_t firstBlock = 0;
  };

  /// A 1581 has half of each track on each side of the disk.
  static constexpr int kSectorsOn1581Side = 20;

  Platter(const Volume& volume, Spin spin);

  Micros revolution() const { return revolution_; }
  const Track& track(int number) const { return tracks_[number]; }

  /// A lane is what a drive reads without moving or switching heads: a track, or on a 1581 the
  /// half of one that lies on each side.
  int lane(BlockAddress block) const {
    return 2 * block.track + (block.sector >= sectorsPerLane_ ? 1 : 0);
  }

  /// How much later the block begins than even spacing would have it.
  Micros shiftOf(BlockAddress block) const {
    return shifts_.empty() ? 0 : shifts_[tracks_[block.track].firstBlock + block.sector];
  }

  /// How long from `phase` until the block begins, or the place `lead` sectors before it.
  Micros waitFor(BlockAddress block, Micros phase, int lead = 0) const {
    const Track& shape = tracks_[block.track];
    const int sector = block.sector - lead + (block.sector < lead ? shape.sectors : 0);
    const Micros begins = shape.start + sector * shape.slot + shiftOf(block);
    const Micros wait = (begins - phase) % revolution_;
    return wait < 0 ? wait + revolution_ : wait;
  }

 private:
  Micros revolution_;
  int sectorsPerLane_;
  std::vector<Track> tracks_;
  /// By block number. Empty unless the image records where its sectors are.
  std::vector<Micros> shifts_;
};

}  // namespace cbm_defrag
