#include "packing.h"

#include <cassert>
#include <cstdlib>
#include <utility>

namespace cbm_defrag {
namespace {

/// Adds blocks to the piece that has the same `key` as `change`, or makes one. The pieces are in
/// the order of that key. They are few, so shifting them by hand is much faster than by the
/// library.
template <int Piece::*key>
void merge(std::vector<Piece>& pieces, Piece change) {
  auto at = pieces.end();
  while (at != pieces.begin() && at[-1].*key > change.*key) --at;
  if (at == pieces.begin() || at[-1].*key != change.*key) {
    assert(change.blocks > 0);
    for (; at != pieces.end(); ++at) std::swap(*at, change);
    pieces.push_back(change);
    return;
  }
  at[-1].blocks += change.blocks;
  assert(at[-1].blocks >= 0);
  if (at[-1].blocks != 0) return;
  for (; at != pieces.end(); ++at) at[-1] = *at;
  pieces.pop_back();
}

}  // namespace

Packing::Packing(const Draft& draft, const Objective& objective, std::span<const Lane> lanes)
    : draft_(draft),
      objective_(objective),
      lanes_(lanes),
      byLane_(lanes.size()),
      byFile_(draft.files.size()),
      costs_(draft.files.size()),
      changed_(draft.files.size()) {
  for (const Lane& lane : lanes) {
    room_.push_back(static_cast<int>(lane.sectors.size()));
    if (lane.offset <= 0) ++firstUpper_;
  }
}

int64_t Packing::costOf(int file, Heading heading) const {
  const std::vector<Piece>& pieces = byFile_[file];
  const bool paced = draft_.files[file]->pace.has_value();
  size_t at = 0;
  while (heading == Heading::Up && at < pieces.size() && pieces[at].lane < firstUpper_) ++at;
  int64_t cost = 0;
  int offset = 0;
  int blocksRead = 0;
  for (size_t visited = 0; visited < pieces.size(); ++visited, ++at) {
    if (at == pieces.size()) at = 0;
    const int next = lanes_[pieces[at].lane].offset;
    cost += objective_.hopCost(paced, std::abs(next - offset), blocksRead);
    if (!paced) cost += pieces[at].blocks * objective_.blockCost(lanes_[pieces[at].lane].track);
    offset = next;
    blocksRead += pieces[at].blocks;
  }
  return cost;
}

void Packing::add(Piece piece) {
  const bool crowds = objective_.crowdingCost() != 0;
  if (crowds) addedCrowding_ -= crowdingOn(piece.lane);
  apply(piece);
  if (crowds) addedCrowding_ += crowdingOn(piece.lane);
  changes_.push_back(piece);
  if (changed_[piece.file] == 0) oldCosts_.emplace_back(piece.file, costs_[piece.file]);
  changed_[piece.file] = 1;
}

void Packing::keepIfWithin(int64_t limit) {
  int64_t rise = std::exchange(addedCrowding_, 0);
  for (const auto& [file, old] : oldCosts_) {
    costs_[file] = costOf(file, Heading::Down);
    if (of(file).front().lane < firstUpper_ && of(file).back().lane >= firstUpper_) {
      costs_[file] = std::min(costs_[file], costOf(file, Heading::Up));
    }
    rise += costs_[file] - old;
    changed_[file] = 0;
  }
  if (rise > limit) {
    for (auto change = changes_.rbegin(); change != changes_.rend(); ++change) {
      apply({change->file, change->lane, -change->blocks});
    }
    for (const auto& [file, old] : oldCosts_) costs_[file] = old;
  }
  changes_.clear();
  oldCosts_.clear();
}

int64_t Packing::crowdingOn(int lane) const {
  // With this many places open, crowding costs half as much as with none.
  constexpr int kRoomThatHalves = 2;
  if (byLane_[lane].size() < 2) return 0;
  const auto further = static_cast<int64_t>(byLane_[lane].size()) - 1;
  return objective_.crowdingCost() * further * kRoomThatHalves /
         (kRoomThatHalves + std::max(0, room_[lane]));
}

void Packing::apply(Piece change) {
  room_[change.lane] -= change.blocks;
  merge<&Piece::lane>(byFile_[change.file], change);
  merge<&Piece::file>(byLane_[change.lane], change);
}

}  // namespace cbm_defrag
