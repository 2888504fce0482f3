#include "moves.h"

#include <algorithm>
#include <utility>

#include "../survey/reach.h"

namespace cbm_defrag {
namespace {

class Scheduler {
 public:
  Scheduler(const Volume& volume, const Survey& survey, const Pins& pins, const Placement& wanted)
      : area_(volume.directoryArea()),
        reach_(reachOf(volume)),
        goal_(volume.geometry.blockCount(), kNoBlock),
        now_(everythingInPlace(volume.geometry.blockCount())),
        origin_(now_) {
    for (const BlockIndex place : volume.geometry.blocks()) {
      if (survey.role[place] != Role::Unowned) {
        goal_[place] = wanted[place];
      } else if (pins[place] == Pin::None) {
        offerSpare(place);
      }
    }
  }

  /// Brings the block that was at `block` to its place, after all that stands in its way.
  void settle(BlockIndex block) {
    const BlockIndex start = now_[block];
    if (goal_[start] == start) return;
    path_.assign(1, start);
    BlockIndex next = goal_[start];
    for (; next != start && goal_[next] != kNoBlock; next = goal_[next]) path_.push_back(next);

    const BlockIndex spare = next == start ? findSpare(start) : kNoBlock;
    if (next == start && spare == kNoBlock) {
      // Every block of the cycle passes through one place, so that must be within reach too.
      const BlockIndex hub = *std::min_element(path_.begin(), path_.end());
      while (goal_[hub] != hub) move(hub, goal_[hub]);
      return;
    }
    if (spare != kNoBlock) {
      move(start, spare);
      path_.front() = spare;
    }
    for (auto place = path_.rbegin(); place != path_.rend(); ++place) move(*place, goal_[*place]);
  }

  std::vector<Move> takeMoves() { return std::move(moves_); }

 private:
  void move(BlockIndex from, BlockIndex to) {
    moves_.push_back({from, to});
    std::swap(goal_[from], goal_[to]);
    std::swap(now_[origin_[from]], now_[origin_[to]]);
    std::swap(origin_[from], origin_[to]);
    if (goal_[from] == kNoBlock) offerSpare(from);
  }

  void offerSpare(BlockIndex place) {
    if (!reach_.contains(place)) return sparesBeyond_.push_back(place);
    (area_.contains(place) ? sparesInArea_ : spares_).push_back(place);
  }

  /// The place vacated last, if it is still free: that keeps to tracks which change anyway.
  BlockIndex lastFree(std::vector<BlockIndex>& spares) {
    while (!spares.empty() && goal_[spares.back()] != kNoBlock) spares.pop_back();
    return spares.empty() ? kNoBlock : spares.back();
  }

  /// A block within a plain 1541's reach waits there too, so that a run can stop after any step.
  BlockIndex findSpare(BlockIndex waiting) {
    BlockIndex spare = lastFree(spares_);
    if (spare == kNoBlock && !reach_.contains(waiting)) spare = lastFree(sparesBeyond_);
    return spare == kNoBlock ? lastFree(sparesInArea_) : spare;
  }

  BlockRange area_;
  BlockRange reach_;
  /// By place: where its block is to go, or kNoBlock if it is free.
  PerBlock<BlockIndex> goal_;
  /// Where each block is now, and its inverse.
  Placement now_;
  Placement origin_;
  std::vector<BlockIndex> spares_;
  std::vector<BlockIndex> sparesInArea_;
  std::vector<BlockIndex> sparesBeyond_;
  std::vector<BlockIndex> path_;
  std::vector<Move> moves_;
};

}  // namespace

std::vector<Move> scheduleMoves(const Volume& volume, const Survey& survey, const Pins& pins,
                                const Placement& wanted) {
  Scheduler scheduler(volume, survey, pins, wanted);
  for (const BlockIndex block : survey.found) scheduler.settle(block);
  return scheduler.takeMoves();
}

}  // namespace cbm_defrag
