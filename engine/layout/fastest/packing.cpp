#include "packing.h"

#include <cassert>
#include <cstdlib>

namespace cbm_defrag {
namespace {

/// Adds blocks to the piece at `at` if it is the same file's on the same lane, else makes one.
void merge(std::vector<Piece>& pieces, std::vector<Piece>::iterator at, Piece change) {
  if (at == pieces.end() || at->file != change.file || at->lane != change.lane) {
    assert(change.blocks > 0);
    pieces.insert(at, change);
    return;
  }
  at->blocks += change.blocks;
  assert(at->blocks >= 0);
  if (at->blocks == 0) pieces.erase(at);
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
    offset = next;
    blocksRead += pieces[at].blocks;
  }
  return cost;
}

void Packing::add(Piece piece) {
  apply(piece);
  changes_.push_back(piece);
  if (changed_[piece.file] == 0) oldCosts_.emplace_back(piece.file, costs_[piece.file]);
  changed_[piece.file] = 1;
}

void Packing::keepIfWithin(int64_t limit) {
  int64_t rise = 0;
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

void Packing::apply(Piece change) {
  room_[change.lane] -= change.blocks;
  std::vector<Piece>& route = byFile_[change.file];
  auto stop = route.begin();
  while (stop != route.end() && stop->lane < change.lane) ++stop;
  merge(route, stop, change);

  std::vector<Piece>& tenants = byLane_[change.lane];
  auto tenant = tenants.begin();
  while (tenant != tenants.end() && tenant->file != change.file) ++tenant;
  merge(tenants, tenant, change);
}

}  // namespace cbm_defrag
