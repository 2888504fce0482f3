#pragma once

#include <algorithm>

#include "../../timing/measure.h"
#include "../draft.h"

namespace cbm_defrag {

/// Whether `fastest` counts this loader's time, given the one that was asked for.
bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model);

/// The speeds, in rpm, at which a layout must suit a loader. Drives are set to within 1% of 300.
constexpr Few<int, 3> plannedSpeeds(Technique technique) {
  switch (technique) {
    case Technique::ReadAhead:
      // Its polling beats against the rotation. Only what holds at several speeds is a real gain.
      return {300, 297, 303};
    case Technique::BlockByBlock:
    case Technique::Guessing:
      // Too late by a hair costs a revolution, and a fast drive leaves the least time.
      return {303};
    case Technique::WholeTrack:
      break;
  }
  return {};
}

/// A loader as a layout must allow for it: somewhat slower than it was measured.
LoaderModel withMargin(LoaderModel model);

/// What the search minimises: a weighted sum of load times, on drives a little off their speed.
class Objective {
 public:
  /// One loader on one drive that the layout must suit.
  struct Scenario {
    Simulator simulator;
    int64_t weight;
    SearchResults searches;
  };

  /// Enough for any one loader, and for all that are balanced on any one drive.
  static constexpr size_t kMostScenarios = [] {
    std::array<size_t, kMeasuredDrives> balanced{};
    size_t most = 0;
    for (const LoaderEntry& entry : kLoaderTable) {
      for (const LoaderModel& model : entry.models) {
        const size_t speeds = plannedSpeeds(model.technique).size();
        size_t& together = balanced[static_cast<size_t>(model.drive)];
        if (model.standing == Standing::Balanced) together += speeds;
        most = std::max({most, speeds, together});
      }
    }
    return most;
  }();

  Objective(const Draft& draft, std::optional<Loader> asked);

  /// The scenarios in which the order within a track matters, the cheapest to work out first.
  const std::vector<Scenario>& scenarios() const { return scenarios_; }
  /// For pacedCost, so that files with a pace can compete with the others for the same sectors.
  int64_t pacedWeight() const { return pacedWeight_; }
  /// Whether a Guessing loader may meet the disk, asked for or not.
  bool mindsGuesses() const { return mindsGuesses_; }

  /// The average cost of going `tracks` to another lane, `blocksRead` into a file.
  int64_t hopCost(bool paced, int tracks, int blocksRead) const {
    return hopCosts_[tracks][paced ? kPaced : std::min(blocksRead, Simulator::kOpeningBlocks)];
  }
  /// What a block costs on a track, in the best order. A loader that needs six sectors' time for
  /// one is faster where sectors are shorter.
  int64_t blockCost(int track) const { return blockCosts_[track]; }
  /// What each file after the first costs on a lane that is full. Every place that is left open
  /// gives them more choice, and makes it less.
  int64_t crowdingCost() const { return crowdingCost_; }

 private:
  /// A hop has a cost before each of the opening blocks, one for all later blocks, and this one.
  static constexpr int kPaced = Simulator::kOpeningBlocks + 1;

  void addScenarios(const Draft& draft, const LoaderModel& model, int64_t weight);

  std::vector<Scenario> scenarios_;
  int64_t pacedWeight_ = 0;
  int64_t crowdingCost_ = 0;
  bool mindsGuesses_ = false;
  /// By the tracks moved.
  std::vector<std::array<int64_t, kPaced + 1>> hopCosts_;
  std::vector<int64_t> blockCosts_;
};

}  // namespace cbm_defrag
