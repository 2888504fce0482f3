#include "reach.h"

#include <algorithm>

namespace cbm_defrag {

BlockRange reachOf(const Volume& volume) {
  constexpr BlockAddress kFirstBeyond{36, 0};
  const BlockIndex beyond = has1541Tracks(volume) ? volume.geometry.index(kFirstBeyond) : kNoBlock;
  return beyond == kNoBlock ? volume.geometry.blocks() : BlockRange(BlockIndex{0}, number(beyond));
}

bool liesWithin(BlockRange range, const File& file) {
  return std::all_of(file.blocks.begin(), file.blocks.end(),
                     [&](BlockIndex block) { return range.contains(block); });
}

std::vector<FileId> filesTakenOutOfReach(const Volume& volume, const Survey& survey,
                                         const Placement& placement) {
  const BlockRange reach = reachOf(volume);
  const auto leaves = [&](BlockIndex block) { return !reach.contains(placement[block]); };
  std::vector<FileId> files;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    if (liesWithin(reach, file) && std::any_of(file.blocks.begin(), file.blocks.end(), leaves))
      files.push_back(static_cast<FileId>(index));
  }
  return files;
}

}  // namespace cbm_defrag
