#pragma once

#include <algorithm>

#include "../../timing/measure.h"
#include "../draft.h"

namespace cbm_defrag {

/// Whether `fastest` counts this loader's time, given the one that was asked for.
bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model);

/// What the search minimises: a weighted sum of load times, on drives a little off their speed.
class Objective {
 public:
  /// One loader on one drive that the layout must suit.
  struct Scenario {
    Simulator simulator;
    int64_t weight;
    SearchResults searches;
  };
  static constexpr size_t kMostScenarios = 4;

  Objective(const Draft& draft, std::optional<Loader> asked);

  /// The scenarios in which the order within a track matters, the cheapest to work out first.
  const std::vector<Scenario>& scenarios() const { return scenarios_; }
  /// For pacedCost, so that GEOS files can compete with the others for the same sectors.
  int64_t geosWeight() const { return geosWeight_; }

  /// The average cost of going `tracks` to another lane, `blocksRead` into a file.
  int64_t hopCost(Reader reader, int tracks, int blocksRead) const {
    const int stage = reader == Reader::Geos ? kStages : std::min(blocksRead, kStages - 1);
    return hopCosts_[tracks][stage];
  }

 private:
  static constexpr int kStages = 3;

  void addScenarios(const Draft& draft, const LoaderModel& model, int64_t weight);

  std::vector<Scenario> scenarios_;
  int64_t geosWeight_ = 0;
  std::vector<std::array<int64_t, kStages + 1>> hopCosts_;
};

}  // namespace cbm_defrag
