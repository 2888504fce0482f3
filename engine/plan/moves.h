#pragma once

#include "../survey/safety.h"

namespace cbm_defrag {

/// The block at `from` goes to `to`, and `from` receives the bytes that `to` held.
struct Move {
  BlockIndex from;
  BlockIndex to;
};

/// The fewest moves that bring every block to its wanted place. A block moves only into a free
/// place, so it takes one move for each misplaced block and one more for each cycle. Where no place
/// is free, or none within reach for a block that is, moves exchange two blocks, and a cycle takes
/// one move less than its length.
std::vector<Move> scheduleMoves(const Volume& volume, const Survey& survey, const Pins& pins,
                                const Placement& wanted);

}  // namespace cbm_defrag
