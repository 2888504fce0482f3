#pragma once

#include "packing.h"

namespace cbm_defrag {

struct LaneShare {
  Lane lane;
  std::vector<Piece> pieces;
};

/// Phases 1 and 2 of fastest.h: decides how many blocks each file gets on each lane. The lanes
/// come in the order in which every file visits them.
std::vector<LaneShare> shareOutTracks(const Draft& draft, const Objective& objective);

}  // namespace cbm_defrag
