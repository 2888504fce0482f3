#pragma once

#include "../survey/survey.h"
#include "moves.h"

namespace cbm_defrag {

/// A volume's blocks and pointers, followed through a run. Blocks keep the names that they had in
/// the survey, wherever they have moved since.
class Graph {
 public:
  explicit Graph(const Survey& survey);

  /// The block now at a place, or kNoBlock if nothing owns it.
  BlockIndex occupant(BlockIndex place) const { return occupant_[place]; }
  BlockIndex placeOf(BlockIndex block) const { return place_[block]; }
  FileId ownerOf(BlockIndex block) const { return owner_[block]; }

  /// None for kNoBlock.
  std::span<const Pointer> pointersTo(BlockIndex block) const;

  /// Doing it twice undoes it.
  void exchange(Move move);

 private:
  PerBlock<BlockIndex> occupant_;
  Placement place_;
  PerBlock<FileId> owner_;
  /// Grouped by target; `firstPointer_` says where each group begins.
  std::vector<Pointer> pointers_;
  std::vector<uint32_t> firstPointer_;
};

}  // namespace cbm_defrag
