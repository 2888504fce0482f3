#pragma once

#include "tracks.h"

namespace cbm_defrag {

/// Phase 3 of fastest.h: places each piece on the sectors of its lane that the objective likes
/// best.
void orderSectors(Draft& draft, const Objective& objective, std::vector<LaneShare> shares);

}  // namespace cbm_defrag
