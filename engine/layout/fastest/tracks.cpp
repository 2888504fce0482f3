#include "tracks.h"

#include <cassert>

#include "../../support/order.h"
#include "../../support/random.h"

namespace cbm_defrag {
namespace {

/// Rounds of the local search. With few files it runs out of new things to try sooner. Ten times
/// as many would gain another 0.1%.
constexpr int64_t kRoundsPerFile = 1000;
constexpr int64_t kMostRounds = 3000;
/// At first a change may cost as much as moving the head by this many tracks. That is about half a
/// visit: enough to send a file elsewhere, and too little to split it for nothing.
constexpr int64_t kFirstLimitInSteps = 12;
/// An exchange is about a tenth of the work of packing some files again, so both get equal time.
constexpr int kExchangesPerRound = 10;
/// One file alone would go back to where it was, and many seldom all find a better place.
constexpr int kFewestLifted = 2;
constexpr int kMostLifted = 6;

// How seldom the search takes a turn that is mostly for the worse, but that is the only way to
// some packings: once in so many times.
/// A file may use both sides of the directory, though it would fit on one.
constexpr int kBothSidesOneIn = 4;
/// A file takes its side by chance, and not by cost.
constexpr int kEitherSideOneIn = 3;
/// The kinds of exchange, as a die with this many faces. On the first few a piece goes to a lane
/// that its file visits anyway, which may save a visit. On the last, only a part of it goes.
constexpr int kExchangeKinds = 8;
constexpr int kJoiningKinds = 2;

/// Any number does, as long as it is always the same.
constexpr uint64_t kSeed = 1541;

/// Outward from the directory: first down towards track 1, then up.
std::vector<Lane> findLanes(const Draft& draft) {
  const Geometry& geometry = draft.volume.geometry;
  const Platter platter(draft.volume, {});
  std::vector<Lane> lanes;
  int current = -1;
  for (const BlockIndex block : draft.space.all()) {
    const BlockAddress address = geometry.address(block);
    if (platter.lane(address) != current || lanes.back().sectors.size() == kMostSectorsOnLane) {
      const int offset = geometry.cylinder(address.track) - draft.volume.directoryTrack();
      lanes.push_back({address.track, offset, {}});
      current = platter.lane(address);
    }
    lanes.back().sectors.push_back(address.sector);
  }
  sortBy(lanes, [&](const Lane& lane) {
    return lane.offset <= 0 ? -lane.offset : geometry.lastTrack() + lane.offset;
  });
  return lanes;
}

/// The lanes below `down` on the lower side, and below `up` on the upper.
struct Reach {
  int down = 0;
  int up = 0;
};

/// Counts lanes by their room, to tell how few of them could hold a file.
class RoomTally {
 public:
  void add(int room) {
    assert(room >= 0 && room <= kMostSectorsOnLane);
    ++lanes_[room];
    total_ += room;
  }
  int total() const { return total_; }

  int fewestLanesFor(int blocks) const {
    assert(blocks > 0 && blocks <= total_);
    int used = 0;
    int room = kMostSectorsOnLane;
    for (; lanes_[room] * room < blocks; --room) {
      used += lanes_[room];
      blocks -= lanes_[room] * room;
    }
    return used + (blocks + room - 1) / room;
  }

 private:
  std::array<int, kMostSectorsOnLane + 1> lanes_{};
  int total_ = 0;
};

/// Phases 1 and 2 of fastest.h.
class Search {
 public:
  Search(const Draft& draft, const Objective& objective, std::span<const Lane> lanes)
      : draft_(draft),
        lanes_(lanes),
        laneCount_(static_cast<int>(lanes.size())),
        visitCost_(objective.hopCost(false, 0, 0)),
        stepCost_(objective.hopCost(false, 2, 0) - objective.hopCost(false, 1, 0)),
        packing_(draft, objective, lanes) {}

  const Packing& run() {
    // Small files first: each pays for the way from the directory, however short it is.
    std::vector<int64_t> sizes;
    for (const File* file : draft_.files)
      sizes.push_back(static_cast<int64_t>(file->blocks.size()));
    for (const size_t file : ascendingOrder(sizes)) insert(static_cast<int>(file), false);
    packing_.keepIfWithin(INT64_MAX);

    const int64_t rounds =
        std::min<int64_t>(kRoundsPerFile * static_cast<int64_t>(sizes.size()), kMostRounds);
    for (int64_t left = rounds; left > 0; --left) {
      // It sinks as a square, so that most rounds go to small changes.
      const int64_t limit = stepCost_ * kFirstLimitInSteps * left / rounds * left / rounds;
      reinsertSomeFiles();
      packing_.keepIfWithin(limit);
      for (int exchange = 0; exchange < kExchangesPerRound; ++exchange) {
        exchangePieces();
        packing_.keepIfWithin(limit);
      }
    }
    return packing_;
  }

 private:
  int any(size_t count) { return static_cast<int>(random_.below(count)); }
  bool oneIn(int times) { return any(times) == 0; }
  bool heads() { return oneIn(2); }
  int sizeOf(int file) const { return static_cast<int>(draft_.files[file]->blocks.size()); }

  /// The cheapest reach that holds `blocks`, going outward on one side after all of `start`.
  std::pair<int64_t, Reach> extend(Reach start, Heading heading, int blocks) const {
    RoomTally tally;
    forLanesIn(start, [&](int lane) { tally.add(packing_.room(lane)); });
    std::pair<int64_t, Reach> best{INT64_MAX, start};
    Reach reach = start;
    int& lane = heading == Heading::Down ? reach.down : reach.up;
    const int end = heading == Heading::Down ? packing_.firstUpper() : laneCount_;
    const int fewestPossible = (blocks + kMostSectorsOnLane - 1) / kMostSectorsOnLane;
    while (lane < end) {
      const int room = packing_.room(lane++);
      tally.add(room);
      if (room == 0 || tally.total() < blocks) continue;
      const int visits = tally.fewestLanesFor(blocks);
      const int down = reach.down == 0 ? 0 : -lanes_[reach.down - 1].offset;
      const int up = reach.up == packing_.firstUpper() ? 0 : lanes_[reach.up - 1].offset;
      // The head goes out on the shorter side, comes back, and goes out on the longer.
      const int64_t cost = visitCost_ * visits + stepCost_ * (down + up + std::min(down, up));
      if (cost < best.first) best = {cost, reach};
      if (visits == fewestPossible) break;
    }
    return best;
  }

  template <class Visit>
  void forLanesIn(Reach reach, Visit visit) const {
    for (int lane = 0; lane < reach.down; ++lane) visit(lane);
    for (int lane = packing_.firstUpper(); lane < reach.up; ++lane) visit(lane);
  }

  /// With `roam` it sometimes chooses another than the cheapest.
  Reach chooseReach(int blocks, bool roam) {
    const int upper = packing_.firstUpper();
    Reach belowToo{0, upper};
    Reach aboveToo{0, upper};
    if (roam && oneIn(kBothSidesOneIn)) {
      belowToo.down = any(upper + 1);
      aboveToo.up += any(laneCount_ - upper + 1);
    }
    const auto down = extend(aboveToo, Heading::Down, blocks);
    const auto up = extend(belowToo, Heading::Up, blocks);
    if (down.first == INT64_MAX && up.first == INT64_MAX) {
      const auto both = heads() ? extend({upper, upper}, Heading::Up, blocks)
                                : extend({0, laneCount_}, Heading::Down, blocks);
      return both.first == INT64_MAX ? Reach{upper, laneCount_} : both.second;
    }
    const bool eitherWay =
        roam && down.first != INT64_MAX && up.first != INT64_MAX && oneIn(kEitherSideOneIn);
    return (eitherWay ? heads() : down.first <= up.first) ? down.second : up.second;
  }

  /// Fills the roomiest lanes within reach, and puts the rest where it fits most tightly. Among
  /// equals it takes the furthest, which costs this file nothing and leaves the nearer to others.
  void insert(int file, bool roam) {
    // Less a lane's room, this is still more than any room, so a lane that holds the rest wins.
    constexpr int kHoldsTheRest = 2 * kMostSectorsOnLane + 1;
    const Reach reach = chooseReach(sizeOf(file), roam);
    for (int left = sizeOf(file); left > 0;) {
      int best = 0;
      int bestScore = -1;
      forLanesIn(reach, [&](int lane) {
        const int room = packing_.room(lane);
        const int score = room < left ? room : kHoldsTheRest - room;
        if (score < bestScore) return;
        best = lane;
        bestScore = score;
      });
      const int blocks = std::min(left, packing_.room(best));
      assert(blocks > 0);
      packing_.add({file, best, blocks});
      left -= blocks;
    }
  }

  /// Lifts out a few files, some of them neighbours, and puts them back in another order.
  void reinsertSomeFiles() {
    lifted_.clear();
    int lane = any(lanes_.size());
    for (int count = random_.between(kFewestLifted, kMostLifted); count > 0; --count) {
      const std::vector<Piece>& tenants = packing_.on(lane);
      const int file =
          tenants.empty() ? any(draft_.files.size()) : tenants[any(tenants.size())].file;
      const std::vector<Piece>& route = packing_.of(file);
      if (route.empty()) continue;
      lane = heads() ? route[any(route.size())].lane : any(lanes_.size());
      while (!route.empty()) packing_.add({file, route.back().lane, -route.back().blocks});
      lifted_.push_back(file);
    }
    random_.shuffle(lifted_);
    for (const int file : lifted_) insert(file, true);
  }

  void transfer(Piece piece, int to) {
    packing_.add({piece.file, piece.lane, -piece.blocks});
    packing_.add({piece.file, to, piece.blocks});
  }

  /// Moves a piece to another lane, which gives back what it then has no room for.
  void exchangePieces() {
    const int file = any(draft_.files.size());
    const std::vector<Piece>& route = packing_.of(file);
    Piece piece = route[any(route.size())];
    const int kind = any(kExchangeKinds);
    const int to = kind < kJoiningKinds ? route[any(route.size())].lane : any(lanes_.size());
    if (to == piece.lane) return;
    if (kind == kExchangeKinds - 1) piece.blocks = 1 + any(piece.blocks);
    transfer(piece, to);
    while (packing_.room(to) < 0) {
      const std::vector<Piece>& tenants = packing_.on(to);
      size_t at = random_.below(tenants.size());
      if (tenants[at].file == file) at = (at + 1) % tenants.size();
      Piece evicted = tenants[at];
      if (evicted.file == file || evicted.blocks > packing_.room(piece.lane)) {
        evicted.blocks = -packing_.room(to);
      }
      transfer(evicted, piece.lane);
    }
  }

  const Draft& draft_;
  std::span<const Lane> lanes_;
  int laneCount_;
  int64_t visitCost_;
  int64_t stepCost_;
  Packing packing_;
  std::vector<int> lifted_;
  Random random_{kSeed};
};

}  // namespace

std::vector<LaneShare> shareOutTracks(const Draft& draft, const Objective& objective) {
  const std::vector<Lane> lanes = findLanes(draft);
  Search search(draft, objective, lanes);
  const Packing& packing = search.run();
  // Seldom more than one file is on both sides of the directory, so one heading does for all.
  int64_t savedByGoingUp = 0;
  for (int file = 0; file < static_cast<int>(draft.files.size()); ++file) {
    savedByGoingUp += packing.costOf(file, Heading::Down) - packing.costOf(file, Heading::Up);
  }
  std::vector<LaneShare> shares;
  for (size_t visited = 0; visited < lanes.size(); ++visited) {
    const size_t lane = (visited + (savedByGoingUp > 0 ? packing.firstUpper() : 0)) % lanes.size();
    assert(packing.room(static_cast<int>(lane)) >= 0);
    shares.push_back({lanes[lane], packing.on(static_cast<int>(lane))});
  }
  return shares;
}

}  // namespace cbm_defrag
