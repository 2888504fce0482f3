#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "block.h"

namespace cbm_defrag {

/// Cylinders up to `lastCylinder` hold `sectors` blocks each.
struct Zone {
  int lastCylinder;
  int sectors;
};

/// Which tracks and sectors a volume has, and where they lie under the head.
class Geometry {
 public:
  Geometry() = default;
  /// `firstTrack` is above 1 in a 1581 partition, whose track numbers stay those of the disk.
  Geometry(std::span<const Zone> zones, int firstTrack, int lastTrack);

  /// Drops all blocks from `end` on, so that the last track may be short. One block must remain.
  void cutAt(BlockIndex end);

  int firstTrack() const { return firstTrack_; }
  int lastTrack() const { return lastTrack_; }
  bool hasTrack(int track) const { return track >= firstTrack_ && track <= lastTrack_; }
  int sectors(int track) const { return static_cast<int>(starts_[track + 1] - starts_[track]); }

  /// A second side repeats the cylinders of the first.
  int cylinder(int track) const { return track > cylinders_ ? track - cylinders_ : track; }
  int side(int track) const { return track > cylinders_ ? 1 : 0; }
  /// How many steps the head takes between two tracks.
  int distance(int from, int to) const;

  size_t blockCount() const { return trackOf_.size(); }
  BlockRange blocks() const { return {BlockIndex{0}, blockCount()}; }
  BlockRange blocksOn(int track) const {
    return {BlockIndex{starts_[track]}, static_cast<size_t>(sectors(track))};
  }

  /// kNoBlock when the volume has no such block.
  BlockIndex index(BlockAddress address) const {
    if (!hasTrack(address.track) || address.sector >= sectors(address.track)) return kNoBlock;
    return BlockIndex{starts_[address.track] + address.sector};
  }
  int track(BlockIndex block) const { return trackOf_[number(block)]; }
  BlockAddress address(BlockIndex block) const {
    return {track(block), static_cast<int>(number(block) - starts_[track(block)])};
  }

 private:
  int firstTrack_ = 1;
  int lastTrack_ = 0;
  int cylinders_ = 0;
  std::vector<uint32_t> starts_;
  std::vector<uint8_t> trackOf_;
};

}  // namespace cbm_defrag
