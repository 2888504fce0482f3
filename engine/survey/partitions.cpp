#include <algorithm>

#include "../image/formats.h"
#include "../support/order.h"
#include "walk.h"

namespace cbm_defrag {
namespace {

/// Gives each partition entry its extent, cut off at the end of the volume.
std::vector<FileId> measureExtents(Walk& walk) {
  const VolumeView& view = walk.view();
  std::vector<FileId> partitions;
  for (size_t index = 0; index < walk.result().files.size(); ++index) {
    const auto id = static_cast<FileId>(index);
    const Entry entry = entryOf(view, walk.file(id));
    if (entry.type() != FileType::Partition || entry.listedBlocks() == 0) continue;
    const BlockIndex start = view.geometry().index(entry.start());
    const size_t room = start == kNoBlock ? 0 : view.geometry().blockCount() - number(start);
    if (entry.listedBlocks() > room) walk.damage(id, Damage::BadExtent);
    if (room == 0) continue;
    walk.file(id).extent = {start, std::min(entry.listedBlocks(), room)};
    partitions.push_back(id);
  }
  return partitions;
}

}  // namespace

void walkPartitions(Walk& walk) {
  if (walk.view().volume().format.nesting != Nesting::Partitions) return;
  std::vector<FileId> partitions = measureExtents(walk);
  sortBy(partitions, [&](FileId id) { return number(walk.file(id).extent.front()); });

  size_t claimedUpTo = 0;
  FileId furthest = kNoFile;
  for (const FileId id : partitions) {
    const BlockRange extent = walk.file(id).extent;
    const size_t start = number(extent.front());
    const size_t end = start + extent.size();
    if (start < claimedUpTo) {
      walk.damage(id, Damage::BadExtent);
      walk.damage(furthest, Damage::BadExtent);
    }
    for (size_t at = std::max(start, claimedUpTo); at < end; ++at) {
      if (walk.isUnowned(blockNumbered(at))) {
        walk.claim(blockNumbered(at), Role::Partition, id);
      } else {
        walk.damage(id, Damage::BadExtent);
        walk.doubtChain(blockNumbered(at), Doubt::Referenced);
      }
    }
    if (end > claimedUpTo) {
      claimedUpTo = end;
      furthest = id;
    }
  }
}

std::vector<Volume> nestedVolumes(const VolumeView& view, const Survey& survey) {
  std::vector<Volume> volumes;
  for (const File& file : survey.files) {
    if (file.extent.size() == 0 || file.damage != Damage::None) continue;
    if (auto volume = partitionVolume(view, file.extent)) volumes.push_back(std::move(*volume));
  }
  return volumes;
}

}  // namespace cbm_defrag
