#include "draft.h"

#include "../support/order.h"
#include "directory.h"

namespace cbm_defrag {
namespace {

/// Closes the directory's area to files, but for as many places as a full disk cannot do without.
/// Those that hold file blocks now are the ones to keep, so that the area receives no further ones.
void closeDirectoryArea(Draft& draft, size_t needed) {
  std::vector<BlockIndex> closed;
  for (const BlockIndex block : draft.volume.directoryArea()) {
    if (draft.space.isOpen(block)) closed.push_back(draft.space.take(block));
  }
  sortBy(closed, [&](BlockIndex block) { return draft.survey.role[block] != Role::File; });
  for (auto block = closed.begin(); draft.space.size() < needed; ++block) draft.space.add(*block);
}

}  // namespace

Draft startDraft(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options) {
  const Geometry& geometry = volume.geometry;
  Draft draft{volume, survey, {}, Space(geometry), everythingInPlace(geometry.blockCount())};
  size_t needed = 0;
  for (const File& file : survey.files) {
    if (file.blocks.empty() || pins[file.blocks.front()] != Pin::None) continue;
    draft.files.push_back(&file);
    needed += file.blocks.size();
  }
  for (const BlockIndex block : geometry.blocks()) {
    if (pins[block] == Pin::None && survey.role[block] != Role::Directory) draft.space.add(block);
  }
  if (options.reinterleaveDirectory) placeDirectories(draft, pins);
  if (!options.useDirectoryTrack) closeDirectoryArea(draft, needed);
  return draft;
}

}  // namespace cbm_defrag
