#include "dump.h"
#include "geos.h"
#include "walk.h"

namespace cbm_defrag {
namespace {

// The pointers in the header of a CMD native subdirectory.
constexpr size_t kOwnHeader = 0x20;
constexpr size_t kParentHeader = 0x22;
constexpr size_t kParentEntryBlock = 0x24;

/// More entries than this, beyond one for each block, and it is no directory.
constexpr size_t kMostEntriesWithoutBlocks = 1024;

/// Claims the blocks from `first` to the end of the chain. The link to `first` is the caller's.
void claimDirectoryChain(Walk& walk, Directory& directory, BlockIndex first) {
  const VolumeView& view = walk.view();
  BlockIndex block = first;
  for (; walk.isUnowned(block); block = view.follow(block)) {
    if (block != first) walk.point(directory.blocks.back(), kLink);
    walk.claim(block, Role::Directory);
    directory.blocks.push_back(block);
    // The drive gives a directory another block only when it has an entry for it.
    if (isFiller(view.read(block)) || (block != first && isZeroed(view.read(block)))) break;
    if (view.read(block)[kLink] == 0) return;
  }
  directory.broken = true;
  walk.doubtChain(first, Doubt::Referenced);
  walk.doubtChain(block, Doubt::Referenced);
}

void openRoot(Walk& walk) {
  const VolumeView& view = walk.view();
  const Volume& volume = view.volume();
  Directory root{kNoFile, volume.header(), {}, false};
  walk.claim(root.header, Role::System);
  for (const BlockIndex block : volume.bam.blocks) {
    if (block != root.header) walk.claim(block, Role::System);
  }
  const BlockIndex linked = view.follow(root.header);
  const BlockIndex fixed = view.geometry().index(volume.format.firstDirectoryBlock);
  const BlockIndex first = fixed != kNoBlock ? fixed : linked;
  claimDirectoryChain(walk, root, first);
  // The drive ignores a header link that leads elsewhere, but a program may not.
  if (linked != first) walk.doubtChain(linked, Doubt::Referenced);
  walk.result().directories.push_back(std::move(root));
}

void openGeosBorder(Walk& walk, BlockIndex header, Doubt doubt) {
  if (!hasGeosSignature(walk.view().read(header))) return;
  const BlockIndex border = walk.view().follow(header, kGeosBorderPointer);
  walk.doubtChain(border, walk.isUnowned(border) ? doubt : Doubt::Referenced);
  if (!walk.isUnowned(border)) return;
  walk.claim(border, Role::Directory);
  walk.result().directories.push_back({kNoFile, kNoBlock, {border}, false});
}

/// GDOS64 shows the files of one subdirectory in all others. The root's header names the first
/// block of that one, which is held in place because the header is never rewritten.
void doubtSharedDirectory(Walk& walk) {
  constexpr size_t kSharedDirectory = 0xCB;
  constexpr size_t kSharedMark = 0xDA;
  const VolumeView& view = walk.view();
  if (view.volume().format.nesting == Nesting::Subdirectories &&
      hasAt(view.header(), kSharedMark, "2.0")) {
    walk.doubtChain(view.follow(view.volume().header(), kSharedDirectory), Doubt::Referenced);
  }
}

void openSubdirectory(Walk& walk, FileId id) {
  const VolumeView& view = walk.view();
  const File& file = walk.file(id);
  const size_t start = file.entryOffset + Entry::kStart;
  const BlockIndex header = view.follow(file.entryBlock, start);
  if (!walk.isUnowned(header) || view.read(header)[2] != view.volume().format.dosVersion) {
    walk.damage(id,
                walk.isUnowned(header) || header == kNoBlock ? Damage::BadHeader : Damage::Loop);
    walk.doubtChain(header, Doubt::Referenced);
    return;
  }
  walk.point(file.entryBlock, start);
  walk.claim(header, Role::Directory);

  const auto expect = [&](size_t offset, BlockIndex expected) {
    const BlockIndex named = view.follow(header, offset);
    if (named != kNoBlock && named == expected) return walk.point(header, offset);
    walk.doubtChain(named, Doubt::Referenced);
  };
  expect(kOwnHeader, header);
  expect(kParentHeader, walk.result().directories[file.directory].header);
  expect(kParentEntryBlock, file.entryBlock);

  Directory directory{id, header, {}, false};
  if (walk.isUnowned(view.follow(header))) walk.point(header, kLink);
  claimDirectoryChain(walk, directory, view.follow(header));
  walk.result().directories.push_back(std::move(directory));
  // How GEOS uses a subdirectory's border is unconfirmed, so its files are found and held in place.
  openGeosBorder(walk, header, Doubt::Damaged);
}

bool isGarbled(const VolumeView& view, BlockIndex block) {
  int used = 0;
  int nonsense = 0;
  for (size_t offset = 0; offset < kBlockSize; offset += Entry::kSize) {
    const Entry entry(view.read(block), offset);
    if (!entry.isUsed()) continue;
    ++used;
    const bool illegal =
        entry.start().track != 0 && view.geometry().index(entry.start()) == kNoBlock;
    if (illegal && !(entry.mayBeArt() && entry.isClosed())) ++nonsense;
  }
  return nonsense >= 2 && 2 * nonsense >= used;
}

void listEntries(Walk& walk, uint32_t directory, uint32_t position) {
  const VolumeView& view = walk.view();
  Survey& survey = walk.result();
  const BlockIndex block = survey.directories[directory].blocks[position];
  const bool unread = isFiller(view.read(block));
  if (unread || isGarbled(view, block)) {
    survey.garbled.push_back(block);
    walk.doubtChain(block, Doubt::Damaged);
  }
  if (unread) return;
  for (size_t offset = 0; offset < kBlockSize; offset += Entry::kSize) {
    const Entry entry(view.read(block), offset);
    if (!entry.isUsed()) continue;
    const auto id = static_cast<FileId>(survey.files.size());
    File& file = survey.files.emplace_back();
    file.entryBlock = block;
    file.entryOffset = static_cast<uint8_t>(offset);
    file.directory = directory;
    file.directoryBlock = position;
    if (isContainer(view.volume(), entry) && entry.type() == FileType::Directory &&
        entry.start().track != 0) {
      openSubdirectory(walk, id);
    }
  }
}

}  // namespace

void walkDirectories(Walk& walk) {
  openRoot(walk);
  openGeosBorder(walk, walk.view().volume().header(), Doubt::Referenced);
  doubtSharedDirectory(walk);
  Survey& survey = walk.result();
  const size_t mostEntries = walk.view().geometry().blockCount() + kMostEntriesWithoutBlocks;
  // The list grows as subdirectories turn up, so their depth costs no stack.
  for (uint32_t directory = 0; directory < survey.directories.size(); ++directory) {
    for (uint32_t at = 0; at < survey.directories[directory].blocks.size(); ++at) {
      survey.overrun = survey.files.size() > mostEntries;
      if (survey.overrun) return;
      listEntries(walk, directory, at);
    }
  }
}

}  // namespace cbm_defrag
