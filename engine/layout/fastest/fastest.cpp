#include "fastest.h"

#include <algorithm>

#include "../../timing/measure.h"
#include "runs.h"
#include "sectors.h"
#include "tracks.h"

namespace cbm_defrag {
namespace {

/// Less than this is within the error of the model, and no reason to touch a disk.
constexpr double kWorthwhileGain = 0.005;
/// Likewise for the rougher yardstick of readers that were not measured.
constexpr double kWorthwhilePacedGain = 0.02;

/// A placement against the disk as found, as after / before.
struct Comparison {
  double loadTime = 1;
  double paced = 1;
  /// The share of all file blocks that `paced` speaks for.
  double pacedShare = 0;

  bool gains() const {
    return (1 - pacedShare) * (1 - loadTime) + pacedShare * (1 - paced) >= kWorthwhileGain;
  }
};

double ratioOf(int64_t after, int64_t before) {
  return static_cast<double>(after) / static_cast<double>(before);
}

/// Measures a draft against the disk as found, by the loaders that are served alone.
Comparison compare(const Draft& draft, std::optional<Loader> asked) {
  const Volume& volume = draft.volume;
  const Survey& survey = draft.survey;
  const Placement asFound = everythingInPlace(volume.geometry.blockCount());
  Comparison comparison;

  double ratios = 0;
  int loaders = 0;
  for (const LoaderModel& model : loadersFor(volume.format.drive)) {
    if (!serves(volume.format.drive, asked, model)) continue;
    const Simulator simulator(volume, model);
    const int64_t before = totalLoadTime(simulator, volume.geometry, survey, asFound);
    if (before == 0) continue;
    ratios += ratioOf(totalLoadTime(simulator, volume.geometry, survey, draft.placement), before);
    ++loaders;
  }
  if (loaders != 0) comparison.loadTime = ratios / loaders;

  int64_t blocks = 0;
  int64_t pacedBlocks = 0;
  for (const File& file : survey.files) {
    blocks += static_cast<int64_t>(file.blocks.size());
    if (isPaced(volume, file)) pacedBlocks += static_cast<int64_t>(file.blocks.size());
  }
  if (pacedBlocks != 0) {
    comparison.paced =
        ratioOf(pacedMicros(volume, survey, draft.placement), pacedMicros(volume, survey, asFound));
    comparison.pacedShare = ratioOf(pacedBlocks, blocks);
  }
  return comparison;
}

/// A placement with how it compares.
struct Proposal {
  Placement placement;
  Comparison result;
};

/// For a measured drive.
Proposal propose(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options) {
  const auto searchFor = [&](std::optional<Loader> loader) {
    Draft draft = startDraft(volume, survey, pins, options);
    placeWithinReach(draft, [&](Draft& part) {
      const Objective objective(part, loader);
      orderSectors(part, objective, shareOutTracks(part, objective));
    });
    const Comparison result = compare(draft, options.loader);
    return Proposal{std::move(draft.placement), result};
  };
  const LoaderModel* model =
      options.loader ? modelOf(*options.loader, volume.format.drive) : nullptr;
  if (model == nullptr || model->technique != Technique::WholeTrack)
    return searchFor(options.loader);
  // A loader that reads whole tracks wants little that the others do not. The search is not
  // exhaustive, so the one for all of them may suit it better by chance.
  Proposal balanced = searchFor(std::nullopt);
  Proposal named = searchFor(options.loader);
  return std::move(named.result.loadTime < balanced.result.loadTime ? named : balanced);
}

enum class Held : uint8_t { AllFiles, FilesWithoutPace };

/// Keeps files where they are.
Pins holding(Held held, const Survey& survey, Pins pins) {
  for (const File& file : survey.files) {
    if (held == Held::FilesWithoutPace && file.pace) continue;
    for (const BlockIndex block : file.blocks) pins[block] = Pin::Referenced;
  }
  return pins;
}

Placement onUnmeasuredDrive(const Volume& volume, const Survey& survey, const Pins& pins,
                            const Options& options) {
  Draft draft = startDraft(volume, survey, pins, options);
  placeWithinReach(draft, placeInRuns);
  const int64_t addedFragments =
      measure(volume, survey, draft.placement).total.fragments -
      measure(volume, survey, everythingInPlace(volume.geometry.blockCount())).total.fragments;
  const bool better =
      addedFragments < 0 ||
      (addedFragments == 0 && compare(draft, options.loader).paced <= 1 - kWorthwhilePacedGain);
  if (better) return std::move(draft.placement);
  // Directory blocks count for nothing above, and still move if that was asked for.
  return startDraft(volume, survey, holding(Held::AllFiles, survey, pins), options).placement;
}

Placement onMeasuredDrive(const Volume& volume, const Survey& survey, const Pins& pins,
                          const Options& options) {
  Proposal proposal = propose(volume, survey, pins, options);
  if (proposal.result.gains() && proposal.result.loadTime > 1) {
    // Files with a pace would gain at the cost of the others, so try again and leave those alone.
    proposal = propose(volume, survey, holding(Held::FilesWithoutPace, survey, pins), options);
  }
  if (proposal.result.gains() && proposal.result.loadTime <= 1)
    return std::move(proposal.placement);
  return everythingInPlace(volume.geometry.blockCount());
}

}  // namespace

Placement fastest(const Volume& volume, const Survey& survey, const Pins& pins,
                  const Options& options) {
  const bool measured = volume.format.drive != Drive::Unmeasured;
  return (measured ? onMeasuredDrive : onUnmeasuredDrive)(volume, survey, pins, options);
}

}  // namespace cbm_defrag
