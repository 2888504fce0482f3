#include "graph.h"

#include <numeric>
#include <utility>

namespace cbm_defrag {

Graph::Graph(const Survey& survey)
    : occupant_(survey.role.blocks().size(), kNoBlock),
      place_(everythingInPlace(survey.role.blocks().size())),
      owner_(survey.owner),
      pointers_(survey.pointers.size()),
      firstPointer_(survey.role.blocks().size() + 1) {
  for (const BlockIndex block : survey.found) occupant_[block] = block;
  for (const Pointer& pointer : survey.pointers) ++firstPointer_[number(pointer.target)];
  std::partial_sum(firstPointer_.begin(), firstPointer_.end(), firstPointer_.begin());
  for (auto pointer = survey.pointers.rbegin(); pointer != survey.pointers.rend(); ++pointer) {
    pointers_[--firstPointer_[number(pointer->target)]] = *pointer;
  }
}

std::span<const Pointer> Graph::pointersTo(BlockIndex block) const {
  if (block == kNoBlock) return {};
  const size_t first = firstPointer_[number(block)];
  return std::span(pointers_).subspan(first, firstPointer_[number(block) + 1] - first);
}

void Graph::exchange(Move move) {
  std::swap(occupant_[move.from], occupant_[move.to]);
  for (const BlockIndex place : {move.from, move.to}) {
    if (occupant_[place] != kNoBlock) place_[occupant_[place]] = place;
  }
}

}  // namespace cbm_defrag
