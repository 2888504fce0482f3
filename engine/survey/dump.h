#pragma once

// What a tool that copies a real disk writes in place of a sector that it could not read.

#include "../image/block.h"

namespace cbm_defrag {

inline constexpr BlockAddress kFillerLink{'-', '='};

/// The text that Greaseweazle repeats through such a sector.
inline bool isFiller(Block block) {
  constexpr std::string_view kText = "-=[BAD SECTOR]=-";
  return addressAt(block, kLink) == kFillerLink && hasAt(block, 0, kText) &&
         sameBytes(block.first(kBlockSize - kText.size()), block.subspan(kText.size()));
}

/// Other tools leave zeros. No chain ends like that: its last block holds the last used offset.
inline bool isZeroed(Block block) {
  return addressAt(block, kLink) == BlockAddress{} && block[kLinkSize] == 0 && isBlank(block);
}

}  // namespace cbm_defrag
