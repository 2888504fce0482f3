#include "holding.h"

namespace cbm_defrag {

void Holding::addBlock(BlockIndex block) {
  if (survey_.role[block] == Role::File) addFile(survey_.owner[block]);
  if (survey_.role[block] == Role::Unowned) blocks_[block] |= kHeld;
}

void Holding::addChain(BlockIndex start) {
  for (BlockIndex block = start; block != kNoBlock && (blocks_[block] & kFollowed) == 0;
       block = view_.follow(block)) {
    addBlock(block);
    // A file is held whole, and the link of any other owned block is not the loader's.
    if (survey_.role[block] != Role::Unowned) return;
    blocks_[block] |= kFollowed;
  }
}

Hold Holding::finish(Pin pin) const {
  Hold hold{pin, {}, {}, {}};
  for (size_t index = 0; index < files_.size(); ++index) {
    if ((files_[index] & kHeld) != 0) hold.files.push_back(static_cast<FileId>(index));
    if ((files_[index] & kSource) != 0) hold.sources.push_back(static_cast<FileId>(index));
  }
  for (const BlockIndex block : blocks_.blocks()) {
    if ((blocks_[block] & kHeld) != 0) hold.blocks.push_back(block);
  }
  return hold;
}

}  // namespace cbm_defrag
