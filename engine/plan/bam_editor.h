#pragma once

#include <vector>

#include "../image/volume.h"

namespace cbm_defrag {

/// Writes to BAMs and remembers the old bytes. A BAM may start out wrong in any way, so only a
/// record of its bytes can undo a change exactly.
class BamEditor {
 public:
  explicit BamEditor(std::span<uint8_t> image) : image_(image) {}

  /// Also puts the track's row in order: a true count, and no bits beyond the last sector.
  void setFree(const Volume& volume, BlockIndex block, bool free);

  size_t mark() const { return journal_.size(); }
  void undoTo(size_t mark);

 private:
  struct Change {
    uint32_t offset;
    uint8_t before;
  };

  void write(size_t offset, int value);

  std::span<uint8_t> image_;
  std::vector<Change> journal_;
};

}  // namespace cbm_defrag
