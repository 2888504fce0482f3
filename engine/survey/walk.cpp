#include "walk.h"

#include <algorithm>

#include "dump.h"

namespace cbm_defrag {

Walk::Walk(const VolumeView& view)
    : view_(view),
      doubtedFrom_(view.geometry().blockCount(), Doubt::None),
      visitedAsIndex_(view.geometry().blockCount()) {
  const size_t blocks = view.geometry().blockCount();
  survey_.role = PerBlock<Role>(blocks, Role::Unowned);
  survey_.owner = PerBlock<FileId>(blocks, kNoFile);
  survey_.doubt = PerBlock<Doubt>(blocks, Doubt::None);
  links_ = PerBlock<std::array<uint8_t, kLinkSize>>(blocks);
  for (const BlockIndex block : links_.blocks())
    links_[block] = {view.read(block)[0], view.read(block)[1]};
  survey_.found.reserve(blocks);
  survey_.pointers.reserve(blocks);
}

void Walk::claim(BlockIndex block, Role role, FileId owner) {
  survey_.role[block] = role;
  survey_.owner[block] = owner;
  survey_.found.push_back(block);
}

void Walk::point(BlockIndex holder, size_t offset) {
  survey_.pointers.push_back({holder, static_cast<uint8_t>(offset), view_.follow(holder, offset)});
}

void Walk::claimChain(FileId id, BlockIndex holder, size_t offset) {
  BlockAddress next = addressAt(view_.read(holder), offset);
  for (; next.track != 0; offset = kLink) {
    const BlockIndex block = view_.geometry().index(next);
    if (block == kNoBlock) return damage(id, Damage::IllegalLink);
    if (!isUnowned(block)) return collide(id, block);
    survey_.pointers.push_back({holder, static_cast<uint8_t>(offset), block});
    claim(block, Role::File, id);
    file(id).blocks.push_back(block);
    if (view_.isBad(block)) damage(id, Damage::BadBlock);
    holder = block;
    next = addressAt(links_[block], 0);
    // On a large volume the filler's first letters would pass for a link.
    if (next == kFillerLink && isFiller(view_.read(block))) return damage(id, Damage::Unread);
  }
}

void Walk::collide(FileId id, BlockIndex block) {
  const FileId owner = survey_.owner[block];
  damage(id, owner == id ? Damage::Loop : Damage::CrossLink);
  if (owner != kNoFile) damage(owner, Damage::CrossLink);
  // In the directory's area a block is what it seems. Elsewhere it may be this file's data.
  if (survey_.role[block] == Role::File) return;
  doubtChain(block,
             view_.volume().directoryArea().contains(block) ? Doubt::Referenced : Doubt::Damaged);
}

void Walk::damage(FileId id, Damage damage) {
  if (file(id).damage == Damage::None) file(id).damage = damage;
}

void Walk::doubtChain(BlockIndex start, Doubt doubt) {
  if (start != kNoBlock) doubtedFrom_[start] = std::max(doubtedFrom_[start], doubt);
}

bool Walk::firstVisitAsIndex(BlockIndex block) {
  if (visitedAsIndex_[block]) return false;
  visitedAsIndex_[block] = true;
  return true;
}

void Walk::spreadDoubt(BlockIndex block, Doubt doubt) {
  for (; block != kNoBlock && survey_.doubt[block] < doubt; block = view_.follow(block)) {
    // What stands in place of a link in these blocks may change in a run, unless damage holds them.
    const Role role = survey_.role[block];
    const bool held = doubt == Doubt::Damaged && !view_.volume().directoryArea().contains(block);
    if ((role == Role::System || role == Role::Partition) && !held) return;
    survey_.doubt[block] = doubt;
    if (isFiller(view_.read(block))) return;
  }
}

Survey Walk::finish() {
  for (const BlockIndex block : doubtedFrom_.blocks()) spreadDoubt(block, doubtedFrom_[block]);
  return std::move(survey_);
}

}  // namespace cbm_defrag
