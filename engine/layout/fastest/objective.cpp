#include "objective.h"

#include "../../support/order.h"

namespace cbm_defrag {
namespace {

/// About how long the files take at best. It must not depend on where they are now.
int64_t idealTime(const Draft& draft, const LoaderModel& model) {
  constexpr int64_t kBlocksPerVisit = 20;
  constexpr Micros kWaitPerBlock = 20'000;
  const int64_t perBlock =
      model.perBlock + (model.technique == Technique::WholeTrack ? 0 : kWaitPerBlock);
  int64_t time = model.startup;
  for (const File* file : draft.files) {
    const auto blocks = static_cast<int64_t>(file->blocks.size());
    time += model.startup + perBlock * blocks + model.perVisit * (1 + blocks / kBlocksPerVisit);
  }
  return time;
}

}  // namespace

bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model) {
  const std::span<const LoaderModel> all = loadersFor(drive);
  const bool applies = std::any_of(all.begin(), all.end(),
                                   [&](const LoaderModel& other) { return other.loader == asked; });
  return applies ? model.loader == asked : model.standing == Standing::Balanced;
}

Objective::Objective(const Draft& draft, std::optional<Loader> asked)
    : hopCosts_(draft.volume.geometry.lastTrack() + 1) {
  const Drive drive = draft.volume.format.drive;
  const std::span<const LoaderModel> models = loadersFor(drive);
  // Each loader counts by the share of its own time that it saves. The first is the slowest.
  const auto weightOf = [&](const LoaderModel& model) {
    constexpr int64_t kUnit = 120;
    return kUnit * idealTime(draft, models.front()) / idealTime(draft, model);
  };
  for (const LoaderModel& model : models) {
    if (!serves(drive, asked, model)) continue;
    const int64_t weight = weightOf(model);
    geosWeight_ += weight;
    addScenarios(draft, model, weight);
    const Simulator simulator(draft.volume, model);
    for (size_t tracks = 0; tracks < hopCosts_.size(); ++tracks) {
      for (int stage = 0; stage < kStages; ++stage) {
        hopCosts_[tracks][stage] += weight * simulator.hopCost(static_cast<int>(tracks), stage);
      }
    }
  }
  for (size_t tracks = 0; tracks < hopCosts_.size(); ++tracks) {
    hopCosts_[tracks][kStages] = geosWeight_ * pacedHopCost(static_cast<int>(tracks));
  }
  // A loader that takes sectors in any order leaves the order free to suit the others.
  if (scenarios_.empty()) {
    for (const LoaderModel& model : models) {
      if (model.standing == Standing::Balanced) addScenarios(draft, model, weightOf(model));
    }
  }
  sortBy(scenarios_, [](const Scenario& scenario) {
    return scenario.simulator.model().technique == Technique::ReadAhead;
  });
}

void Objective::addScenarios(const Draft& draft, const LoaderModel& model, int64_t weight) {
  const auto add = [&](const LoaderModel& cautious, int rpm, int64_t share) {
    const Simulator simulator(draft.volume, cautious, {.rpm = rpm, .skewPercent = std::nullopt});
    scenarios_.push_back(
        {simulator, share,
         searchDirectories(simulator, draft.volume.geometry, draft.survey, draft.placement)});
  };
  if (model.technique == Technique::BlockByBlock) {
    // Too late by a hair costs a revolution, so plan for a fast drive and a slightly slow loader.
    LoaderModel cautious = model;
    cautious.perBlock += 1'000;
    cautious.perVisit += 1'000;
    // Few measurements pin this one down.
    cautious.open += 20'000;
    add(cautious, 303, weight);
  } else if (model.technique == Technique::ReadAhead) {
    // Its polling beats against the rotation. Only what holds at several speeds is a real gain.
    for (const int rpm : {300, 297, 303}) add(model, rpm, weight / 3);
  }
}

}  // namespace cbm_defrag
