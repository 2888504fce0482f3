#include "skew.h"

#include "objective.h"

namespace cbm_defrag {
namespace {

/// The angles tried for each track. They lie 5 ms apart, which is half a sector.
constexpr int kTurnsTried = 40;
/// Times are compared in millionths of the time as found, so that each loader counts alike.
constexpr int64_t kWhole = 1'000'000;

/// Prices the ways to turn the tracks.
class Judge {
 public:
  Judge(const Volume& volume, const Survey& survey, std::optional<Loader> asked)
      : volume_(volume),
        survey_(survey),
        inPlace_(everythingInPlace(volume.geometry.blockCount())) {
    const Drive drive = volume.format.drive;
    // A loader that reads whole tracks leaves the skew free to suit the others.
    const LoaderModel* named = asked ? modelOf(*asked, drive) : nullptr;
    if (named != nullptr && named->technique == Technique::WholeTrack) asked.reset();
    for (const LoaderModel& model : loadersFor(drive)) {
      if (!serves(drive, asked, model) || model.technique == Technique::WholeTrack) continue;
      const int64_t asFound = timeOf(model, {});
      if (asFound != 0) served_.push_back({model, asFound});
    }
  }

  /// What a layout would be judged by: with the margins, and at the speeds that it must suit.
  int64_t costOf(std::span<const int> starts) const {
    int64_t cost = 0;
    for (const auto& [model, asFound] : served_) {
      const auto speeds = plannedSpeeds(model.technique);
      for (const int rpm : speeds) {
        const int64_t time = timeOf(withMargin(model), {.rpm = rpm, .trackStarts = starts});
        cost += kWhole * time / asFound / static_cast<int64_t>(speeds.size());
      }
    }
    return cost;
  }

  bool slowsAny(std::span<const int> starts) const {
    return std::any_of(served_.begin(), served_.end(), [&](const Served& served) {
      return timeOf(served.model, {.trackStarts = starts}) > served.asFound;
    });
  }

 private:
  struct Served {
    LoaderModel model;
    int64_t asFound;
  };

  int64_t timeOf(const LoaderModel& model, Spin spin) const {
    return totalLoadTime({volume_, model, spin}, volume_.geometry, survey_, inPlace_);
  }

  const Volume& volume_;
  const Survey& survey_;
  Placement inPlace_;
  std::vector<Served> served_;
};

}  // namespace

std::vector<int> trackStartsFor(const Volume& volume, const Survey& survey,
                                std::optional<Loader> loader) {
  const Geometry& geometry = volume.geometry;
  const Platter platter(volume, {});
  std::vector<int> best(geometry.lastTrack() + 1);
  for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track)
    best[track] = platter.track(track).startByte;
  const Judge judge(volume, survey, loader);
  int64_t leastCost = judge.costOf(best);

  // Files lead away from the directory. Turning a track along with all beyond it changes only the
  // wait on the way there, and keeps what has been gained further in.
  for (const int outward : {-1, 1}) {
    for (int from = volume.directoryTrack() + outward; geometry.hasTrack(from); from += outward) {
      const std::vector<int> unturned = best;
      std::vector<int> starts = best;
      for (int turn = 1; turn < kTurnsTried; ++turn) {
        for (int track = from; geometry.hasTrack(track); track += outward) {
          const int bytes = platter.track(track).bytes;
          starts[track] = (unturned[track] + bytes * turn / kTurnsTried) % bytes;
        }
        const int64_t cost = judge.costOf(starts);
        if (cost >= leastCost || judge.slowsAny(starts)) continue;
        leastCost = cost;
        best = starts;
      }
    }
  }
  return best;
}

}  // namespace cbm_defrag
