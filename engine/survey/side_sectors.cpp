// A REL file's data is an ordinary chain. Side sectors list its blocks a second time, in groups of
// six, and on the larger drives a super side sector lists the groups.

#include <algorithm>

#include "walk.h"

namespace cbm_defrag {
namespace {

constexpr size_t kPositionInGroup = 0x02;
constexpr size_t kGroupList = 0x04;
constexpr size_t kDataList = 0x10;
constexpr size_t kSuperGroupList = 0x03;
constexpr uint8_t kSuperMark = 0xFE;
constexpr size_t kGroupSize = 6;
constexpr size_t kMostGroups = 126;
constexpr size_t kDataPerSideSector = 120;

bool isSuper(Block block) { return block[kPositionInGroup] == kSuperMark; }

/// Checks side sectors against the data chain, and collects the pointers that it passes.
class Check {
 public:
  Check(const Walk& walk, std::span<const BlockIndex> data) : walk_(walk), data_(data) {}

  bool passes(BlockIndex first) {
    if (data_.empty() || !walk_.isUnowned(first)) return false;
    if (isSuper(view().read(first))) super_ = first;
    if (!collectSides(super_ != kNoBlock ? view().follow(first) : first)) return false;
    for (size_t position = 0; position < sides_.size(); ++position) {
      if (!sideAgrees(position)) return false;
    }
    return super_ == kNoBlock ? sides_.size() <= kGroupSize : superAgrees();
  }

  BlockIndex super() const { return super_; }
  const std::vector<BlockIndex>& sides() const { return sides_; }
  const std::vector<Pointer>& pointers() const { return pointers_; }

 private:
  const VolumeView& view() const { return walk_.view(); }

  bool collectSides(BlockIndex block) {
    const size_t needed = (data_.size() + kDataPerSideSector - 1) / kDataPerSideSector;
    while (walk_.isUnowned(block) && sides_.size() < needed) {
      sides_.push_back(block);
      if (view().read(block)[kLink] == 0) return sides_.size() == needed;
      const BlockIndex next = view().follow(block);
      pointers_.push_back({block, kLink, next});
      block = next;
    }
    return false;
  }

  /// Whether `slots` pointers from `offset` name `expected`, and after that nothing.
  bool lists(BlockIndex holder, size_t offset, size_t slots, std::span<const BlockIndex> expected) {
    for (size_t slot = 0; slot < slots; ++slot, offset += kLinkSize) {
      const BlockIndex named = view().follow(holder, offset);
      if (named != (slot < expected.size() ? expected[slot] : kNoBlock)) return false;
      if (named != kNoBlock) pointers_.push_back({holder, static_cast<uint8_t>(offset), named});
    }
    return expected.size() <= slots;
  }

  static std::span<const BlockIndex> part(std::span<const BlockIndex> all, size_t which,
                                          size_t size) {
    return all.subspan(which * size, std::min(size, all.size() - which * size));
  }

  bool sideAgrees(size_t position) {
    const BlockIndex side = sides_[position];
    const Block bytes = view().read(side);
    const size_t used = bytes[kLink] != 0 ? kBlockSize : size_t{bytes[kLink + 1]} + 1;
    return used > kDataList && !isSuper(bytes) &&
           lists(side, kGroupList, kGroupSize, part(sides_, position / kGroupSize, kGroupSize)) &&
           lists(side, kDataList, (used - kDataList) / kLinkSize,
                 part(data_, position, kDataPerSideSector));
  }

  bool superAgrees() {
    std::vector<BlockIndex> leaders;
    for (size_t at = 0; at < sides_.size(); at += kGroupSize) leaders.push_back(sides_[at]);
    pointers_.push_back({super_, kLink, sides_.front()});
    return lists(super_, kSuperGroupList, kMostGroups, leaders);
  }

  const Walk& walk_;
  std::span<const BlockIndex> data_;
  BlockIndex super_ = kNoBlock;
  std::vector<BlockIndex> sides_;
  std::vector<Pointer> pointers_;
};

}  // namespace

void doubtSideSectors(Walk& walk, BlockIndex first) {
  const VolumeView& view = walk.view();
  walk.doubtChain(first, walk.isData(first) ? Doubt::Damaged : Doubt::Referenced);
  for (BlockIndex side = first; walk.isData(side) && walk.firstVisitAsIndex(side);
       side = view.follow(side)) {
    const size_t list = isSuper(view.read(side)) ? kSuperGroupList : kGroupList;
    for (size_t offset = list; offset + kLinkSize <= kBlockSize; offset += kLinkSize) {
      walk.doubtChain(view.follow(side, offset), Doubt::Referenced);
    }
  }
}

void walkSideSectors(Walk& walk, FileId id) {
  File& file = walk.file(id);
  const size_t extra = file.entryOffset + Entry::kExtra;
  const BlockIndex first = walk.view().follow(file.entryBlock, extra);
  Check check(walk, file.blocks);
  if (file.damage != Damage::None || !check.passes(first)) {
    walk.damage(id, Damage::SideSectors);
    return doubtSideSectors(walk, first);
  }
  walk.point(file.entryBlock, extra);
  std::vector<Pointer>& pointers = walk.result().pointers;
  pointers.insert(pointers.end(), check.pointers().begin(), check.pointers().end());

  // As the drive writes them: each side sector after the first block that it lists.
  std::vector<BlockIndex> merged;
  const auto addIndex = [&](BlockIndex block) {
    walk.claim(block, Role::File, id);
    if (walk.view().isBad(block)) walk.damage(id, Damage::BadBlock);
    merged.push_back(block);
  };
  for (size_t at = 0; at < file.blocks.size(); ++at) {
    merged.push_back(file.blocks[at]);
    if (at == 0 && check.super() != kNoBlock) addIndex(check.super());
    if (at % kDataPerSideSector == 0) addIndex(check.sides()[at / kDataPerSideSector]);
  }
  file.blocks = std::move(merged);
}

}  // namespace cbm_defrag
