#pragma once

#include "../image/volume.h"
#include "space.h"

namespace cbm_defrag {

/// Gives out blocks by the rule in the drive's ROM. The directory track comes last, if at all.
class DosAllocator {
 public:
  DosAllocator(const Volume& volume, Space& space, int interleave)
      : volume_(volume), space_(space), interleave_(interleave), last_(volume.header()) {}

  /// The block to follow `previous` in its file, or after kNoBlock the first block of a file.
  /// The space must not be empty.
  BlockIndex after(BlockIndex previous);

 private:
  BlockIndex first();
  BlockIndex next(BlockAddress from);
  BlockIndex ascending(int step);
  BlockIndex interleaved(BlockAddress from);

  const Volume& volume_;
  Space& space_;
  int interleave_;
  BlockIndex last_;
};

}  // namespace cbm_defrag
