#include "sectors.h"

#include <cassert>
#include <limits>

#include "../../support/order.h"

namespace cbm_defrag {
namespace {

/// How hard a lane is searched.
struct Thoroughness {
  /// The ways to fill it that are kept open.
  size_t width;
  /// How many of its pieces get a turn at choosing first.
  size_t turns;
};
/// Several scenarios want different orders, so more search finds little, and costs much.
constexpr Thoroughness kForSeveral{24, 1};
/// One scenario is cheap to simulate, and has much to gain. This takes about as long as two
/// searches for several; twice as much would gain under 0.1% with JiffyDOS.
constexpr Thoroughness kForOne{48, 4};
/// For a link that may hang a loader. It is more than any order of a lane can cost, at weights of
/// some thousands and a revolution a block.
constexpr int64_t kHangCost = int64_t{1} << 50;

/// One bit for each position in Lane::sectors.
using Places = uint32_t;
static_assert(kMostSectorsOnLane <= std::numeric_limits<Places>::digits);

/// How far a file has been read, in each scenario.
struct Reading {
  std::array<Progress, Objective::kMostScenarios> progress{};
  BlockAddress last;
};

/// A file, as far as its blocks have their places.
struct Route {
  const File* file;
  Reading reading;
  /// Those with which it leaves its last lane.
  Guesses guesses = {};
  size_t placed = 0;
};

/// One way to fill the first places of a lane.
struct Candidate {
  int64_t cost = 0;
  Places taken = 0;
  /// For each block so far, a position in Lane::sectors.
  std::array<uint8_t, kMostSectorsOnLane> places{};
  Reading reading;
};

/// A beam search: keeps the best few ways to place the blocks so far, and tries every next sector.
class LaneSearch {
 public:
  LaneSearch(const Volume& volume, const Objective& objective)
      : volume_(volume),
        objective_(objective),
        thoroughness_(objective.scenarios().size() == 1 ? kForOne : kForSeveral) {}

  /// Makes `to` what `from` is after one more block, and returns the cost. Gives up early once the
  /// cost reaches `bound`.
  int64_t read(const Reading& from, Reading& to, const File& file, BlockAddress block,
               int64_t bound = INT64_MAX) const {
    const BlockAddress last = from.last;
    to.last = block;
    if (file.pace) {
      return objective_.pacedWeight() *
             pacedCost(volume_.geometry, last, block, file.pace->on(block.track));
    }
    int64_t cost = 0;
    size_t index = 0;
    for (const Objective::Scenario& scenario : objective_.scenarios()) {
      Progress& progress = to.progress[index] = from.progress[index];
      ++index;
      // What every block costs is left out, so that a part of the sum says more.
      const int64_t before =
          progress.elapsed + scenario.simulator.leastReadTime(progress, block.track);
      scenario.simulator.read(progress, block);
      cost += scenario.weight * (progress.elapsed - before);
      if (cost >= bound) break;
    }
    return cost;
  }

  /// The sectors for the pieces of `share`, in the order into which it puts those.
  std::vector<int> bestOrder(LaneShare& share, const std::vector<Route>& routes) {
    priceSteps(share.lane);
    std::vector<int> order;
    int64_t leastCost = INT64_MAX;
    std::vector<Piece> pieces = share.pieces;
    for (size_t turn = 0; turn < std::min(thoroughness_.turns, pieces.size()); ++turn) {
      std::swap(pieces.front(), pieces[turn]);
      beam_.assign(1, {});
      placed_ = 0;
      for (const Piece& piece : pieces) addPiece(share.lane, routes[piece.file], piece.blocks);
      const Candidate& best = beam_.front();
      if (best.cost >= leastCost) continue;
      leastCost = best.cost;
      order.clear();
      for (size_t at = 0; at < placed_; ++at) order.push_back(share.lane.sectors[best.places[at]]);
      share.pieces = pieces;
    }
    return order;
  }

 private:
  /// In mid-file a loader that goes block by block takes a time that depends on the two sectors
  /// alone. That part of the cost is enough to rule out most steps without simulating them.
  void priceSteps(const Lane& lane) {
    leastStepCosts_ = {};
    for (const auto& [simulator, weight, searches] : objective_.scenarios()) {
      if (simulator.model().technique != Technique::BlockByBlock) continue;
      for (size_t from = 0; from < lane.sectors.size(); ++from) {
        Progress start;
        start.blocksRead = Simulator::kOpeningBlocks;
        simulator.read(start, {lane.track, lane.sectors[from]});
        const Micros least = simulator.leastReadTime(start, lane.track);
        for (size_t to = 0; to < lane.sectors.size(); ++to) {
          Progress progress = start;
          leastStepCosts_[from][to] +=
              weight * (simulator.read(progress, {lane.track, lane.sectors[to]}).total - least);
        }
      }
    }
  }

  void addPiece(const Lane& lane, const Route& route, int blocks) {
    for (Candidate& candidate : beam_) candidate.reading = route.reading;
    for (int block = 0; block < blocks; ++block) {
      const bool midFile =
          block > 0 && !route.file->pace && route.placed + block >= Simulator::kOpeningBlocks;
      extend(lane, *route.file, block == 0 ? route.guesses : Guesses{}, midFile);
    }
  }

  void extend(const Lane& lane, const File& file, Guesses guesses, bool midFile) {
    assert(placed_ < lane.sectors.size());
    next_.clear();
    Candidate child;
    for (const Candidate& parent : beam_) {
      for (size_t place = 0; place < lane.sectors.size(); ++place) {
        if ((parent.taken >> place & 1) != 0) continue;
        const int sector = lane.sectors[place];
        const int64_t bound =
            next_.size() < thoroughness_.width ? INT64_MAX : next_[worst_].cost - parent.cost;
        if (midFile && leastStepCosts_[parent.places[placed_ - 1]][place] >= bound) continue;
        const int64_t cost =
            read(parent.reading, child.reading, file, {lane.track, sector}, bound) +
            (guesses.mayMistake(sector) ? kHangCost : 0);
        if (cost >= bound) continue;
        child.cost = parent.cost + cost;
        child.taken = parent.taken | Places{1} << place;
        child.places = parent.places;
        child.places[placed_] = static_cast<uint8_t>(place);
        keep(child);
      }
    }
    // With the best first, the next round finds a tight bound early.
    sortBy(next_, [](const Candidate& candidate) { return candidate.cost; });
    std::swap(beam_, next_);
    ++placed_;
  }

  /// Two candidates that have the same sectors behind them and end on the same one are rivals.
  void keep(const Candidate& child) {
    const auto rival = std::find_if(next_.begin(), next_.end(), [&](const Candidate& other) {
      return other.taken == child.taken && other.reading.last == child.reading.last;
    });
    if (rival != next_.end()) {
      if (child.cost >= rival->cost) return;
      *rival = child;
    } else if (next_.size() < thoroughness_.width) {
      next_.push_back(child);
    } else {
      next_[worst_] = child;
    }
    if (next_.size() < thoroughness_.width) return;
    worst_ = 0;
    for (size_t at = 1; at < thoroughness_.width; ++at) {
      if (next_[at].cost >= next_[worst_].cost) worst_ = at;
    }
  }

  const Volume& volume_;
  const Objective& objective_;
  Thoroughness thoroughness_;
  std::array<std::array<int64_t, kMostSectorsOnLane>, kMostSectorsOnLane> leastStepCosts_{};
  std::vector<Candidate> beam_;
  std::vector<Candidate> next_;
  size_t worst_ = 0;
  size_t placed_ = 0;
};

Reading beginReading(const Objective& objective, const File& file) {
  Reading reading;
  Progress* progress = reading.progress.data();
  for (const Objective::Scenario& scenario : objective.scenarios()) {
    *progress++ = scenario.searches[file.directory][file.directoryBlock];
  }
  return reading;
}

}  // namespace

void orderSectors(Draft& draft, const Objective& objective, std::vector<LaneShare> shares) {
  std::vector<Route> routes;
  for (const File* file : draft.files) routes.push_back({file, beginReading(objective, *file)});
  LaneSearch search(draft.volume, objective);

  for (LaneShare& share : shares) {
    // Long pieces choose first: they need an unbroken round of sectors.
    sortBy(share.pieces, [](const Piece& piece) { return -piece.blocks; });
    // A drive that buffers whole tracks takes any order, so they simply ascend.
    const std::vector<int> order =
        objective.scenarios().empty() ? share.lane.sectors : search.bestOrder(share, routes);
    auto sector = order.begin();
    for (const Piece& piece : share.pieces) {
      Route& route = routes[piece.file];
      route.guesses = {};
      for (int block = 0; block < piece.blocks; ++block) {
        const BlockAddress address{share.lane.track, *sector++};
        search.read(route.reading, route.reading, *route.file, address);
        if (objective.mindsGuesses() && !route.file->pace) route.guesses.take(address.sector);
        draft.placement[route.file->blocks[route.placed++]] = draft.volume.geometry.index(address);
      }
    }
  }
}

}  // namespace cbm_defrag
