#include "sectors.h"

#include <cassert>
#include <limits>

#include "../../support/order.h"

namespace cbm_defrag {
namespace {

/// The ways to fill a lane that are kept open. Twice as many take twice as long, and gain next to
/// nothing.
constexpr size_t kBeamWidth = 24;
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

/// One way to fill the first places of a lane.
struct Candidate {
  int64_t cost = 0;
  Places taken = 0;
  std::array<uint8_t, kMostSectorsOnLane> sectors{};
  Reading reading;
};

/// A beam search: keeps the best few ways to place the blocks so far, and tries every next sector.
class LaneSearch {
 public:
  LaneSearch(const Volume& volume, const Objective& objective)
      : volume_(volume), objective_(objective) {}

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

  void begin() {
    beam_.assign(1, {});
    placed_ = 0;
  }

  /// `guesses` are those with which the file leaves the lane before.
  void addPiece(const Lane& lane, const Reading& entry, Guesses guesses, const File& file,
                int blocks) {
    for (Candidate& candidate : beam_) candidate.reading = entry;
    for (int block = 0; block < blocks; ++block)
      extend(lane, file, block == 0 ? guesses : Guesses{});
  }

  const Candidate& best() const { return beam_.front(); }

 private:
  void extend(const Lane& lane, const File& file, Guesses guesses) {
    assert(placed_ < lane.sectors.size());
    next_.clear();
    Candidate child;
    for (const Candidate& parent : beam_) {
      for (size_t place = 0; place < lane.sectors.size(); ++place) {
        if ((parent.taken >> place & 1) != 0) continue;
        const int sector = lane.sectors[place];
        const int64_t bound =
            next_.size() < kBeamWidth ? INT64_MAX : next_[worst_].cost - parent.cost;
        const int64_t cost =
            read(parent.reading, child.reading, file, {lane.track, sector}, bound) +
            (guesses.mayMistake(sector) ? kHangCost : 0);
        if (cost >= bound) continue;
        child.cost = parent.cost + cost;
        child.taken = parent.taken | Places{1} << place;
        child.sectors = parent.sectors;
        child.sectors[placed_] = static_cast<uint8_t>(sector);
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
    } else if (next_.size() < kBeamWidth) {
      next_.push_back(child);
    } else {
      next_[worst_] = child;
    }
    if (next_.size() < kBeamWidth) return;
    worst_ = 0;
    for (size_t at = 1; at < kBeamWidth; ++at) {
      if (next_[at].cost >= next_[worst_].cost) worst_ = at;
    }
  }

  const Volume& volume_;
  const Objective& objective_;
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
  std::vector<Reading> readings;
  for (const File* file : draft.files) readings.push_back(beginReading(objective, *file));
  std::vector<size_t> placed(draft.files.size());
  std::vector<Guesses> guesses(draft.files.size());
  LaneSearch search(draft.volume, objective);

  for (LaneShare& share : shares) {
    const Lane& lane = share.lane;
    std::vector<Piece>& pieces = share.pieces;
    // Long pieces choose first: they need an unbroken round of sectors.
    sortBy(pieces, [](const Piece& piece) { return -piece.blocks; });
    // A drive that buffers whole tracks takes any order, so they simply ascend.
    std::vector<int> order = lane.sectors;
    if (!objective.scenarios().empty()) {
      search.begin();
      for (const Piece& piece : pieces) {
        search.addPiece(lane, readings[piece.file], guesses[piece.file], *draft.files[piece.file],
                        piece.blocks);
      }
      order.assign(search.best().sectors.begin(), search.best().sectors.end());
    }
    auto sector = order.begin();
    for (const Piece& piece : pieces) {
      const int file = piece.file;
      guesses[file] = {};
      for (int block = 0; block < piece.blocks; ++block) {
        const BlockAddress address{lane.track, *sector++};
        search.read(readings[file], readings[file], *draft.files[file], address);
        if (objective.mindsGuesses() && !draft.files[file]->pace)
          guesses[file].take(address.sector);
        draft.placement[draft.files[file]->blocks[placed[file]++]] =
            draft.volume.geometry.index(address);
      }
    }
  }
}

}  // namespace cbm_defrag
