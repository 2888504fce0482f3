#include "survey.h"

#include <algorithm>

#include "dump.h"
#include "geos.h"
#include "walk.h"

namespace cbm_defrag {
namespace {

/// How an entry leads to its blocks. Loop files must agree in this.
struct Shape {
  BlockAddress start;
  BlockAddress extra;
  bool relative = false;
  bool geos = false;
  bool vlir = false;

  bool operator==(const Shape&) const = default;
};

Shape shapeOf(const Walk& walk, const Entry& entry) {
  if (entry.type() == FileType::Rel) return {entry.start(), entry.extra(), true, false, false};
  if (isGeosFile(walk, entry))
    return {entry.start(), entry.extra(), false, true, entry.claimsVlir()};
  return {entry.start(), {}, false, false, false};
}

/// Art starts nowhere, in the header or the directory, or in a block that was never written.
bool isArt(Walk& walk, const Entry& entry, BlockIndex start) {
  const VolumeView& view = walk.view();
  const bool claimsNothing = entry.mayBeArt() && entry.isClosed();
  if (start == kNoBlock) return entry.start().track == 0 || claimsNothing;
  const Role role = walk.result().role[start];
  if (role == Role::System || role == Role::Directory) {
    return entry.listedBlocks() == 0 || view.volume().directoryArea().contains(start);
  }
  const bool leadsNowhere = view.read(start)[kLink] != 0 && view.follow(start) == kNoBlock;
  return claimsNothing && role == Role::Unowned && leadsNowhere && isBlank(view.read(start));
}

bool joinAsLoopFile(Walk& walk, FileId id, const Shape& shape) {
  const BlockIndex start = walk.view().geometry().index(shape.start);
  if (start == kNoBlock || walk.result().role[start] != Role::File) return false;
  const FileId original = walk.result().owner[start];
  if (shapeOf(walk, entryOf(walk.view(), walk.file(original))) != shape) return false;

  File& file = walk.file(id);
  file.sameAs = original;
  file.pace = walk.file(original).pace;
  file.geos = shape.geos;
  if (file.damage != Damage::None) walk.doubtChain(start, Doubt::Damaged);
  walk.point(file.entryBlock, file.entryOffset + Entry::kStart);
  const BlockIndex extra = walk.view().geometry().index(shape.extra);
  if (extra != kNoBlock && walk.result().owner[extra] == original) {
    walk.point(file.entryBlock, file.entryOffset + Entry::kExtra);
  }
  return true;
}

void walkFile(Walk& walk, FileId id) {
  const Geometry& geometry = walk.view().geometry();
  const File& file = walk.file(id);
  const Entry entry = entryOf(walk.view(), file);
  if (isContainer(walk.view().volume(), entry)) return;

  const BlockIndex start = geometry.index(entry.start());
  const Shape shape = shapeOf(walk, entry);
  if (!shape.geos) doubtGeosFields(walk, entry);
  if (entry.isBeingReplaced()) {
    walk.doubtChain(geometry.index(entry.replacement()), Doubt::Referenced);
  }
  if (!shape.geos && isArt(walk, entry, start)) {
    walk.doubtChain(start, Doubt::Referenced);
    if (shape.relative) doubtSideSectors(walk, geometry.index(entry.extra()));
    return;
  }
  if (!entry.isClosed() || entry.isBeingReplaced()) walk.damage(id, Damage::Unclosed);
  if (entry.type() > FileType::Rel || entry.isTranswarp())
    walk.doubtChain(start, Doubt::Referenced);
  if (joinAsLoopFile(walk, id, shape)) return;
  if (shape.geos) {
    walkGeosFile(walk, id);
  } else {
    walk.claimChain(id, file.entryBlock, file.entryOffset + Entry::kStart);
  }
  // Zeros end a chain, so only the block count shows that they cut it short.
  if (file.blocks.size() < entry.listedBlocks() && !entry.mayBeArt() &&
      hasZeroedBlock(walk.view(), file)) {
    walk.damage(id, Damage::Unread);
  }
  if (shape.relative) walkSideSectors(walk, id);
}

}  // namespace

bool hasZeroedBlock(const VolumeView& view, const File& file) {
  return std::any_of(file.blocks.begin(), file.blocks.end(),
                     [&](BlockIndex block) { return isZeroed(view.read(block)); });
}

bool hasUnusedBlock(const VolumeView& view, const Survey& survey, int track) {
  bool any = false;
  for (const BlockIndex block : view.geometry().blocksOn(track)) {
    any = any || (survey.role[block] == Role::Unowned && isBlank(view.read(block)));
  }
  return any;
}

Survey survey(const VolumeView& view) {
  Walk walk(view);
  // Files come last, so that a damaged chain cannot take a directory or a partition for its own.
  walkDirectories(walk);
  walkPartitions(walk);
  for (size_t index = 0; index < walk.result().files.size(); ++index) {
    walkFile(walk, static_cast<FileId>(index));
  }
  return walk.finish();
}

}  // namespace cbm_defrag
