#pragma once

#include "../image/geometry.h"

namespace cbm_defrag {

/// The places that a layout has yet to give out.
class Space {
 public:
  explicit Space(const Geometry& geometry)
      : geometry_(&geometry), open_(geometry.blockCount()), openOn_(geometry.lastTrack() + 1) {}

  size_t size() const { return size_; }
  bool isOpen(BlockIndex block) const { return open_[block] != 0; }
  int openOn(int track) const { return geometry_->hasTrack(track) ? openOn_[track] : 0; }

  void add(BlockIndex block) { mark(block, 1); }
  BlockIndex take(BlockIndex block) { return mark(block, -1); }

  /// Takes the first open sector from `from` upward and round the track, which must have one.
  BlockIndex takeFrom(BlockAddress from) {
    const int sectors = geometry_->sectors(from.track);
    from.sector %= sectors;
    while (!isOpen(geometry_->index(from))) from.sector = (from.sector + 1) % sectors;
    return take(geometry_->index(from));
  }

  /// In image order.
  std::vector<BlockIndex> all() const {
    std::vector<BlockIndex> blocks;
    for (const BlockIndex block : open_.blocks()) {
      if (isOpen(block)) blocks.push_back(block);
    }
    return blocks;
  }

 private:
  BlockIndex mark(BlockIndex block, int change) {
    open_[block] = change > 0 ? 1 : 0;
    openOn_[geometry_->track(block)] += change;
    size_ += change;
    return block;
  }

  const Geometry* geometry_;
  PerBlock<uint8_t> open_;
  std::vector<int> openOn_;
  size_t size_ = 0;
};

}  // namespace cbm_defrag
