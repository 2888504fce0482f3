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

/// Drafts a layout for a measured drive.
Draft optimise(const Volume& volume, const Survey& survey, const Pins& pins,
               const Options& options) {
  Draft draft = startDraft(volume, survey, pins, options);
  const Objective objective(draft, options.loader);
  orderSectors(draft, objective, shareOutTracks(draft, objective));
  return draft;
}

Pins withTimedFilesPinned(const Survey& survey, Pins pins) {
  for (const File& file : survey.files) {
    if (file.reader != Reader::Loader) continue;
    for (const BlockIndex block : file.blocks) pins[block] = Pin::Referenced;
  }
  return pins;
}

}  // namespace

bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model) {
  const std::span<const LoaderModel> all = loadersFor(drive);
  const bool applies = std::any_of(all.begin(), all.end(),
                                   [&](const LoaderModel& other) { return other.loader == asked; });
  return applies ? model.loader == asked : model.usual;
}

Placement fastest(const Volume& volume, const Survey& survey, const Pins& pins,
                  const Options& options) {
  if (volume.format.drive == Drive::Unmeasured) {
    Draft draft = startDraft(volume, survey, pins, options);
    placeInRuns(draft);
    const Comparison result = compare(draft, options.loader);
    const bool better = result.addedFragments < 0 ||
                        (result.addedFragments == 0 && result.paced <= 1 - kWorthwhilePacedGain);
    if (better) return std::move(draft.placement);
    // Directory blocks count for nothing above, so they get a chance of their own.
    if (!options.reinterleaveDirectory) return everythingInPlace(volume.geometry.blockCount());
    Pins filesStay = pins;
    for (const File* file : draft.files) {
      for (const BlockIndex block : file->blocks) filesStay[block] = Pin::Referenced;
    }
    return startDraft(volume, survey, filesStay, options).placement;
  }

  Draft all = optimise(volume, survey, pins, options);
  const Comparison result = compare(all, options.loader);
  if (result.gains() && result.loadTime <= 1) return std::move(all.placement);
  if (result.gains()) {
    // GEOS files would gain at the cost of the others, so try again and leave those alone.
    Draft geos = optimise(volume, survey, withTimedFilesPinned(survey, pins), options);
    const Comparison second = compare(geos, options.loader);
    if (second.gains() && second.loadTime <= 1) return std::move(geos.placement);
  }
  return everythingInPlace(volume.geometry.blockCount());
}

}  // namespace cbm_defrag
