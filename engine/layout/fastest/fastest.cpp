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

/// The cost of the files that have no load time, and how many blocks they have.
struct PacedTotal {
  double cost = 0;
  size_t blocks = 0;
};

PacedTotal pacedTotal(const Volume& volume, const Survey& survey, const Placement& placement) {
  const bool measured = volume.format.drive != Drive::Unmeasured;
  const Interleave& interleave = volume.format.interleave;
  PacedTotal total;
  const auto add = [&](std::span<const BlockIndex> blocks, auto interleaveOn) {
    BlockAddress from{volume.directoryTrack(), 0};
    for (const BlockIndex block : blocks) {
      const BlockAddress to = volume.geometry.address(placement[block]);
      total.cost += pacedCost(volume.geometry, from, to, interleaveOn(to.track));
      from = to;
    }
    total.blocks += blocks.size();
  };
  for (const File& file : survey.files) {
    if (measured && file.reader != Reader::Geos) continue;
    // The DOS itself goes one sector short whenever it wraps round, so that cannot be too tight.
    add(file.blocks, [&](int track) {
      return measured ? interleave.geosOn(track) : std::max(1, interleave.file - 1);
    });
  }
  return total;
}

/// A placement against the disk as found, as after / before.
struct Comparison {
  double loadTime = 1;
  double paced = 1;
  /// The share of all file blocks that `paced` speaks for.
  double pacedShare = 0;
  int64_t addedFragments = 0;

  bool gains() const {
    return (1 - pacedShare) * (1 - loadTime) + pacedShare * (1 - paced) >= kWorthwhileGain;
  }
};

Comparison compare(const Draft& draft, std::optional<Loader> asked) {
  const Volume& volume = draft.volume;
  const Placement asFound = everythingInPlace(volume.geometry.blockCount());
  const Effort before = measure(volume, draft.survey, asFound, asked).total;
  const Effort after = measure(volume, draft.survey, draft.placement, asked).total;
  Comparison comparison;
  comparison.addedFragments = after.fragments - before.fragments;

  double ratios = 0;
  int loaders = 0;
  for (const LoaderModel& model : loadersFor(volume.format.drive)) {
    if (!serves(volume.format.drive, asked, model) || before.of(model.loader) == 0) continue;
    ratios +=
        static_cast<double>(after.of(model.loader)) / static_cast<double>(before.of(model.loader));
    ++loaders;
  }
  if (loaders != 0) comparison.loadTime = ratios / loaders;

  const PacedTotal paced = pacedTotal(volume, draft.survey, asFound);
  if (paced.blocks != 0) {
    size_t blocks = 0;
    for (const File& file : draft.survey.files) blocks += file.blocks.size();
    comparison.paced = pacedTotal(volume, draft.survey, draft.placement).cost / paced.cost;
    comparison.pacedShare = static_cast<double>(paced.blocks) / static_cast<double>(blocks);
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
    const Objective objective(draft, loader);
    orderSectors(draft, objective, shareOutTracks(draft, objective));
    const Comparison result = compare(draft, options.loader);
    return Proposal{std::move(draft.placement), result};
  };
  Proposal balanced = searchFor(std::nullopt);
  if (!options.loader) return balanced;
  // The search is not exhaustive, and a loader that is asked for must not do worse than unasked.
  Proposal named = searchFor(options.loader);
  return std::move(named.result.loadTime < balanced.result.loadTime ? named : balanced);
}

/// Keeps the files of one reader, or of all, where they are.
Pins holdingFiles(const Survey& survey, Pins pins, std::optional<Reader> reader) {
  for (const File& file : survey.files) {
    if (reader && file.reader != reader) continue;
    for (const BlockIndex block : file.blocks) pins[block] = Pin::Referenced;
  }
  return pins;
}

Placement onUnmeasuredDrive(const Volume& volume, const Survey& survey, const Pins& pins,
                            const Options& options) {
  Draft draft = startDraft(volume, survey, pins, options);
  placeInRuns(draft);
  const Comparison result = compare(draft, options.loader);
  const bool better = result.addedFragments < 0 ||
                      (result.addedFragments == 0 && result.paced <= 1 - kWorthwhilePacedGain);
  if (better) return std::move(draft.placement);
  // Directory blocks count for nothing above, and still move if that was asked for.
  return startDraft(volume, survey, holdingFiles(survey, pins, std::nullopt), options).placement;
}

Placement onMeasuredDrive(const Volume& volume, const Survey& survey, const Pins& pins,
                          const Options& options) {
  Proposal proposal = propose(volume, survey, pins, options);
  if (proposal.result.gains() && proposal.result.loadTime > 1) {
    // GEOS files would gain at the cost of the others, so try again and leave those alone.
    proposal = propose(volume, survey, holdingFiles(survey, pins, Reader::Loader), options);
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
