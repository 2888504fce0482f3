#include "objective.h"

#include <cassert>

#include "../../support/order.h"

namespace cbm_defrag {
namespace {

/// The weight of the stock loader. It divides by any small number of speeds, and is large enough
/// for the other weights to be whole numbers within 1%.
constexpr int64_t kUnitWeight = 120;

/// Each further file on a full lane finds its best sectors taken, and waits about this long in all.
constexpr Micros kCrowdingDelay = kNominalRevolution / 4;

/// About how long the files take at best. It must not depend on where they are now.
int64_t idealTime(const Draft& draft, const LoaderModel& model) {
  // A lane holds 17 to 21 blocks.
  constexpr int64_t kBlocksPerVisit = 20;
  // A sector takes 10 ms to pass, and about as long again goes in waiting for it.
  constexpr Micros kWaitPerBlock = 20'000;
  // The waits within such a visit: 1/2 + 1/3 + ... + 1/21 of `gather`.
  const int64_t perVisit = model.perVisit + model.gather * 8 / 3;
  const int64_t perBlock =
      model.perBlock + (model.technique == Technique::WholeTrack ? 0 : kWaitPerBlock);
  int64_t time = model.startup;
  for (const File* file : draft.files) {
    const auto blocks = static_cast<int64_t>(file->blocks.size());
    time += model.startup + perBlock * blocks + perVisit * (1 + blocks / kBlocksPerVisit);
  }
  return time;
}

}  // namespace

bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model) {
  const bool applies = asked && modelOf(*asked, drive) != nullptr;
  return applies ? model.loader == asked : model.standing == Standing::Balanced;
}

LoaderModel withMargin(LoaderModel model) {
  // The rows tell these times only to within the gap between two interleaves that were measured.
  constexpr Micros kMargin = 1'000;
  // Few rows pin down the time to open a file. They allow it to be longer by about this part.
  constexpr int kOpeningParts = 12;
  if (model.technique == Technique::ReadAhead || model.technique == Technique::WholeTrack)
    return model;
  // In the rows the next read comes about half a turn after two right guesses. This keeps it so.
  constexpr Micros kGuessMargin = 4'000;
  model.perGuess += kGuessMargin;
  model.perBlock += kMargin;
  model.perVisit += kMargin;
  model.open += model.open / kOpeningParts;
  return model;
}

Objective::Objective(const Draft& draft, std::optional<Loader> asked)
    : hopCosts_(draft.volume.geometry.lastTrack() + 1), blockCosts_(hopCosts_.size()) {
  const Drive drive = draft.volume.format.drive;
  const std::span<const LoaderModel> models = loadersFor(drive);
  assert(!models.empty() && models.front().loader == Loader::Kernal);
  // Each loader counts by the share of its own time that it saves.
  const auto weightOf = [&](const LoaderModel& model) {
    return kUnitWeight * idealTime(draft, models.front()) / idealTime(draft, model);
  };
  for (const LoaderModel& model : models) {
    mindsGuesses_ = mindsGuesses_ || model.technique == Technique::Guessing;
    if (!serves(drive, asked, model)) continue;
    const int64_t weight = weightOf(model);
    pacedWeight_ += weight;
    addScenarios(draft, model, weight);
    const Simulator simulator(draft.volume, model);
    for (size_t tracks = 0; tracks < hopCosts_.size(); ++tracks) {
      for (int read = 0; read <= Simulator::kOpeningBlocks; ++read)
        hopCosts_[tracks][read] += weight * simulator.hopCost(static_cast<int>(tracks), read);
    }
  }
  for (size_t tracks = 0; tracks < hopCosts_.size(); ++tracks)
    hopCosts_[tracks][kPaced] = pacedWeight_ * pacedHopCost(static_cast<int>(tracks));
  const Geometry& geometry = draft.volume.geometry;
  for (const Scenario& scenario : scenarios_) {
    if (scenario.simulator.model().technique == Technique::ReadAhead) continue;
    for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track)
      blockCosts_[track] += scenario.weight * scenario.simulator.bestPace(track);
  }
  // Only a loader that is served alone loses enough by crowding to give up visits for it.
  if (scenarios_.size() == 1) crowdingCost_ = scenarios_.front().weight * kCrowdingDelay;
  // A loader that takes sectors in any order leaves the order free to suit the others.
  if (scenarios_.empty()) {
    for (const LoaderModel& model : models) {
      if (model.standing == Standing::Balanced) addScenarios(draft, model, weightOf(model));
    }
  }
  assert(scenarios_.size() <= kMostScenarios);
  sortBy(scenarios_, [](const Scenario& scenario) {
    return scenario.simulator.model().technique == Technique::ReadAhead;
  });
}

void Objective::addScenarios(const Draft& draft, const LoaderModel& model, int64_t weight) {
  const auto speeds = plannedSpeeds(model.technique);
  for (const int rpm : speeds) {
    const Simulator simulator(draft.volume, withMargin(model), {.rpm = rpm});
    scenarios_.push_back(
        {simulator, weight / static_cast<int64_t>(speeds.size()),
         searchDirectories(simulator, draft.volume.geometry, draft.survey, draft.placement)});
  }
}

}  // namespace cbm_defrag
