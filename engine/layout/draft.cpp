#include "draft.h"

#include <algorithm>
#include <cassert>

#include "../support/order.h"
#include "../survey/reach.h"
#include "directory.h"

namespace cbm_defrag {
namespace {

size_t openWithin(const Space& space, BlockRange range) {
  size_t open = 0;
  for (const BlockIndex block : range) open += space.isOpen(block) ? 1 : 0;
  return open;
}

/// The blocks of the files that lie wholly within `range`.
size_t neededWithin(const Draft& draft, BlockRange range) {
  size_t needed = 0;
  for (const File* file : draft.files) needed += liesWithin(range, *file) ? file->blocks.size() : 0;
  return needed;
}

/// How many more places within reach the draft's files need.
size_t shortfall(const Draft& draft) {
  const auto within = [&](BlockRange range) {
    const size_t needed = neededWithin(draft, range);
    return needed - std::min(needed, openWithin(draft.space, range));
  };
  const size_t overall = within(draft.volume.geometry.blocks());
  return draft.keepsReach ? std::max(overall, within(reachOf(draft.volume))) : overall;
}

/// Closes the directory's area to files, but for as many places as a full disk cannot do without.
/// Those that hold file blocks now are the ones to keep, so that the area receives no further ones.
void closeDirectoryArea(Draft& draft) {
  std::vector<BlockIndex> closed;
  for (const BlockIndex block : draft.volume.directoryArea()) {
    if (draft.space.isOpen(block)) closed.push_back(draft.space.take(block));
  }
  sortBy(closed, [&](BlockIndex block) { return draft.survey.role[block] != Role::File; });
  const size_t lacking = shortfall(draft);
  assert(lacking <= closed.size());
  for (size_t at = 0; at < lacking; ++at) draft.space.add(closed[at]);
}

}  // namespace

Draft startDraft(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options) {
  const Geometry& geometry = volume.geometry;
  Draft draft{volume, survey, {}, Space(geometry), everythingInPlace(geometry.blockCount())};
  draft.keepsReach = options.precautions && reachOf(volume).size() != geometry.blockCount();
  for (const File& file : survey.files) {
    if (file.blocks.empty() || pins[file.blocks.front()] != Pin::None) continue;
    draft.files.push_back(&file);
  }
  for (const BlockIndex block : geometry.blocks()) {
    if (pins[block] == Pin::None && survey.role[block] != Role::Directory) draft.space.add(block);
  }
  if (options.reinterleaveDirectory) placeDirectories(draft, pins);
  if (!options.useDirectoryTrack) closeDirectoryArea(draft);
  return draft;
}

size_t roomWithinReach(const Draft& draft) {
  const BlockRange reach = reachOf(draft.volume);
  assert(openWithin(draft.space, reach) >= neededWithin(draft, reach));
  return openWithin(draft.space, reach) - neededWithin(draft, reach);
}

std::optional<Draft> splitOffNear(Draft& draft) {
  const BlockRange reach = reachOf(draft.volume);
  if (!draft.keepsReach || openWithin(draft.space, reach) == draft.space.size())
    return std::nullopt;
  Draft near{draft.volume, draft.survey, {}, Space(draft.volume.geometry), draft.placement};
  for (const BlockIndex block : reach) {
    if (draft.space.isOpen(block)) near.space.add(block);
  }
  // Every other file that fits joins them. So none of the rest can come within reach by chance,
  // and a second run divides the files in the same way.
  size_t room = roomWithinReach(draft);
  std::vector<const File*> far;
  for (const File* file : draft.files) {
    const size_t takes = liesWithin(reach, *file) ? 0 : file->blocks.size();
    (takes <= room ? near.files : far).push_back(file);
    if (takes <= room) room -= takes;
  }
  draft.files = std::move(far);
  return near;
}

void mergeNear(Draft& draft, const Draft& near) {
  for (const File* file : near.files) {
    for (const BlockIndex block : file->blocks)
      draft.placement[block] = draft.space.take(near.placement[block]);
  }
}

}  // namespace cbm_defrag
