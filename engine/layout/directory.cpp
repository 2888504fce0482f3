#include "directory.h"

#include <algorithm>

#include "../survey/reach.h"
#include "../timing/platter.h"

namespace cbm_defrag {
namespace {

int searchInterleave(const Volume& volume) {
  Micros slowest = 0;
  for (const LoaderModel& model : loadersFor(volume.format.drive)) {
    slowest = std::max(slowest, model.search);
  }
  if (slowest == 0) return volume.format.interleave.directory;
  // A block that comes too soon costs a revolution, so allow for a drive that turns fast.
  constexpr Micros kMargin = 5'000;
  const Micros slot = Platter(volume, {}).track(volume.directoryTrack()).slot;
  return 1 + (slowest + kMargin + slot - 1) / slot;
}

/// Every directory block, each subdirectory's header before its entries.
std::vector<BlockIndex> directoryBlocks(const Survey& survey) {
  std::vector<BlockIndex> blocks;
  for (const Directory& directory : survey.directories) {
    if (directory.entry != kNoFile) blocks.push_back(directory.header);
    blocks.insert(blocks.end(), directory.blocks.begin(), directory.blocks.end());
  }
  return blocks;
}

}  // namespace

void placeDirectories(Draft& draft, const Pins& pins) {
  const BlockRange area = draft.volume.directoryArea();
  const std::vector<BlockIndex> blocks = directoryBlocks(draft.survey);
  size_t room = 0;
  for (const BlockIndex block : area) room += draft.space.isOpen(block) ? 1 : 0;
  size_t outside = 0;
  size_t fromBeyond = 0;
  for (const BlockIndex block : blocks) {
    if (pins[block] != Pin::None || area.contains(block)) continue;
    ++outside;
    fromBeyond += draft.keepsReach && !reachOf(draft.volume).contains(block) ? 1 : 0;
  }
  const bool join = outside <= room && (fromBeyond == 0 || fromBeyond <= roomWithinReach(draft));
  const auto moves = [&](BlockIndex block) {
    return pins[block] == Pin::None && (join || area.contains(block));
  };
  for (const BlockIndex block : blocks) {
    if (moves(block)) draft.space.add(block);
  }

  const size_t interleave = searchInterleave(draft.volume);
  const auto inArea = [&](size_t sector) {
    return blockNumbered(number(area.front()) + sector % area.size());
  };
  size_t sector = 0;
  for (const BlockIndex block : blocks) {
    if (moves(block)) {
      for (sector += interleave; !draft.space.isOpen(inArea(sector));) ++sector;
      draft.placement[block] = draft.space.take(inArea(sector));
    } else if (area.contains(block)) {
      sector = number(block) - number(area.front());
    }
  }
}

}  // namespace cbm_defrag
