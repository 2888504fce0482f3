#include "holding.h"

namespace cbm_defrag {
namespace {

class ShadowSearch {
 public:
  ShadowSearch(const VolumeView& view, const Survey& survey, Holding& holding)
      : view_(view), survey_(survey), holding_(holding), seen_(view.geometry().blockCount()) {}

  void run() {
    const Volume& volume = view_.volume();
    for (const BlockIndex block : view_.geometry().blocks()) {
      if (isShadowBlock(block)) follow(block);
      if (isHeaderCopy(block) && listsFiles(view_.follow(block))) {
        follow(view_.follow(block));
        holding_.addBlock(block);
      }
    }
    // A 1541 ignores its header's link and a 1581 follows it. Other readers do the opposite.
    if (listsFiles(view_.follow(volume.header()))) follow(view_.follow(volume.header()));
    if (volume.format.drive == Drive::Cbm1581) {
      constexpr int kUsualSector = 3;
      const BlockIndex usual = view_.geometry().index({volume.directoryTrack(), kUsualSector});
      if (listsFiles(usual)) follow(usual);
    }
  }

 private:
  bool isUnowned(BlockIndex block) const {
    return block != kNoBlock && survey_.role[block] == Role::Unowned;
  }

  BlockIndex startOf(const Entry& entry) const {
    const bool plausible = entry.isClosed() && entry.type() <= FileType::Rel;
    return plausible ? view_.geometry().index(entry.start()) : kNoBlock;
  }

  /// Whether a block has entries with files, and nothing that a directory would not hold. The last
  /// block of a file often has the remains of a directory behind its data, but says where that
  /// ends.
  bool looksLikeDirectory(BlockIndex block) const {
    const BlockAddress link = addressAt(view_.read(block), kLink);
    if (link.track == 0 ? link.sector != 0xFF && link.sector != 0 : view_.follow(block) == kNoBlock)
      return false;
    bool any = false;
    for (size_t offset = 0; offset < kBlockSize; offset += Entry::kSize) {
      const Entry entry(view_.read(block), offset);
      if (entry.isUsed() && startOf(entry) == kNoBlock && !entry.mayBeArt()) return false;
      any = any || startOf(entry) != kNoBlock;
    }
    return any;
  }

  bool listsFiles(BlockIndex block) const { return isUnowned(block) && looksLikeDirectory(block); }

  bool isHeaderCopy(BlockIndex block) const {
    const size_t name = view_.volume().format.nameOffset;
    return isUnowned(block) && view_.read(block)[kLink] == view_.geometry().track(block) &&
           !isBlank(view_.read(block)) &&
           sameBytes(view_.read(block).subspan(name, kNameSize),
                     view_.header().subspan(name, kNameSize));
  }

  /// Whether an entry has the start of a file, and its name. In an unowned block its size will do,
  /// since the point of a shadow directory is that the real one can have other names.
  bool describesFile(const Entry& entry, bool bySize) const {
    const BlockIndex start = startOf(entry);
    if (start == kNoBlock || survey_.role[start] != Role::File) return false;
    const File& file = survey_.file(survey_.owner[start]);
    const Entry real = entryOf(view_, file);
    return real.start() == entry.start() &&
           (sameBytes(real.name(), entry.name()) ||
            (bySize && entry.listedBlocks() == file.blocks.size()));
  }

  bool isShadowBlock(BlockIndex block) const {
    const Role role = survey_.role[block];
    if (role != Role::Unowned && role != Role::File) return false;
    bool describes = false;
    for (size_t offset = 0; offset < kBlockSize && !describes; offset += Entry::kSize) {
      describes = describesFile(Entry(view_.read(block), offset), role == Role::Unowned);
    }
    // A directory that was sorted or shortened leaves its old blocks free on its track.
    return describes && looksLikeDirectory(block) &&
           !(view_.volume().directoryArea().contains(block) && view_.isFree(block));
  }

  void follow(BlockIndex block) {
    while (!seen_[block]) {
      seen_[block] = true;
      holding_.addBlock(block);
      for (size_t offset = 0; offset < kBlockSize; offset += Entry::kSize) {
        holding_.addChain(startOf(Entry(view_.read(block), offset)));
      }
      if (isUnowned(block) && isUnowned(view_.follow(block))) block = view_.follow(block);
    }
  }

  const VolumeView& view_;
  const Survey& survey_;
  Holding& holding_;
  PerBlock<bool> seen_;
};

}  // namespace

void holdShadowDirectory(const VolumeView& view, const Survey& survey, Holding& holding) {
  ShadowSearch(view, survey, holding).run();
}

}  // namespace cbm_defrag
