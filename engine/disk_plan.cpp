// The members of Disk that make a plan, or tell of it.

#include <algorithm>

#include "disk_state.h"
#include "layout/layout.h"
#include "report/replay.h"
#include "support/text.h"

namespace cbm_defrag {
namespace {

/// A volume that calls for caution is not touched for less.
constexpr int64_t kLeastGainAtRisk = 1'000'000;

std::optional<Error> check(const Options& options, const std::vector<Volume>& volumes) {
  if (options.volume && *options.volume >= volumes.size()) {
    return Error{"bad-option",
                 join({"There is no volume ", grouped(*options.volume), ": this image has ",
                       counted(volumes.size(), "volume"), ", counted from 0."})};
  }
  int longestTrack = 0;
  for (const Volume& volume : volumes)
    longestTrack = std::max(longestTrack, volume.format.zones.front().sectors);
  if (options.interleave && (*options.interleave < 1 || *options.interleave >= longestTrack)) {
    return Error{"bad-option", join({"On this disk the interleave must be from 1 to ",
                                     grouped(longestTrack - 1), "."})};
  }
  return std::nullopt;
}

Result<Timeline> timelineFor(const Volume& volume, const Inspection* inspection,
                             const Placement& placement, Loader loader,
                             std::optional<FileId> file) {
  const LoaderModel* model = modelOf(loader, volume.format.drive);
  if (model == nullptr)
    return Error{"bad-option",
                 join({"The loader ", nameOf(loader), " was not measured on this drive."})};
  if (inspection == nullptr || inspection->refused) return emptyTimeline(volume);
  if (file && number(*file) >= inspection->survey.files.size())
    return Error{"bad-option", join({"This volume has no file ", grouped(number(*file)), "."})};
  return timelineOf(volume, inspection->survey, placement, *model, file);
}

Error noOwnLoader() {
  return {"bad-option",
          "The test drive saw no loader of the disk's own, so there is nothing to replay."};
}

}  // namespace

void Disk::State::place(size_t index, TrialObserver* observer) {
  auto& [inspection, pins, wanted] = bases[index];
  const Trial* trial = trialOf(index);
  // Without precautions, files that are read by number are to move though no boot could succeed.
  if (trial == nullptr || trial->outcome != Outcome::OwnLoader ||
      (!options.precautions && !trial->filesByNumber.empty())) {
    wanted = layOut(image.volumes[index], inspection->survey, pins, options);
    return;
  }
  std::optional<Workbench>& bench = testDrive->bench;
  if (!bench) bench.emplace(file, current, inspection->survey, *trial);
  bench->observe(observer);
  const Tuning tuning = tune(*bench, pins, options);
  wanted = tuning.attempt->placement;
  plannedBoot = tuning.attempt;
  forecasts[index].ownLoader = tuning.forecast;
}

bool Disk::State::isWorthTheRisk(size_t index) const {
  if (options.layout != Layout::Fastest || !options.precautions) return true;
  const Volume& volume = image.volumes[index];
  const auto& [inspection, pins, wanted] = bases[index];
  const Survey& survey = inspection->survey;
  const Forecast& forecast = forecasts[index];
  const int64_t saved =
      forecast.ownLoader
          ? microsSavedWithOwnLoader(forecast, survey, plannedDrive->trial, options)
          : microsSaved(forecast.before.total, forecast.after.total, volume.format.drive, options) +
                pacedMicros(volume, survey, everythingInPlace(wanted.blocks().size())) -
                pacedMicros(volume, survey, wanted);
  return saved >= kLeastGainAtRisk ||
         verdictOf(examine(view(index), survey, inspection->signs, pins)) == Verdict::Safe;
}

void Disk::State::planVolume(size_t index, TrialObserver* observer) {
  const Volume& volume = image.volumes[index];
  const auto inspection = inspect(index);
  if (inspection->refused) return;
  const Survey& survey = inspection->survey;
  const Placement asFound = everythingInPlace(volume.geometry.blockCount());
  Forecast& forecast = forecasts[index];
  forecast.after = forecast.before = measure(volume, survey, asFound, options.loader);
  Basis& basis = bases[index];
  basis = {inspection, {}, asFound};
  if (options.volume.value_or(index) != index) return;

  basis.pins = pins(index, {options.reuse, options.precautions});
  place(index, observer);
  if (basis.wanted != asFound) {
    forecast.after = measure(volume, survey, basis.wanted, options.loader);
    forecast.notWorthTheRisk = !isWorthTheRisk(index);
  }
  if (forecast.notWorthTheRisk) {
    basis.wanted = asFound;
    forecast.after = forecast.before;
    if (forecast.ownLoader) {
      plannedBoot = &testDrive->bench->asFound();
      forecast.ownLoader->times = plannedBoot->comparison.files;
      forecast.ownLoader->moved = false;
    }
  }
  forecast.moves = plan.add(index, survey, basis.pins, basis.wanted);
  for (const BlockIndex block : survey.found)
    forecast.blocksMoved += basis.wanted[block] != block ? 1 : 0;
  forecast.kept = keptFiles(survey, basis.pins);
  forecast.unwritableBam = !bamIsWritable(view(index), survey);
  forecast.unreadBam = bamIsUnread(view(index), survey);
  forecast.mayBringOwnLoader = inspection->signs.mayBringOwnLoader();
}

Result<Plan&> Disk::plan(const Options& options, TrialObserver* observer) {
  State& state = *state_;
  const std::vector<Volume>& volumes = state.image.volumes;
  if (const std::optional<Error> error = check(options, volumes)) return *error;
  state.heedsTrial = options.trial.value_or(options.layout == Layout::Fastest);
  if (state.heedsTrial) trial(observer);
  state.plannedDrive = state.heedsTrial ? state.testDrive : nullptr;
  state.plannedBoot = nullptr;
  state.earlier = state.leewaySoFar();
  state.inspections.leave(state.plan);
  state.options = options;
  state.plan = Plan(state.current, volumes);
  state.bases.assign(volumes.size(), {});
  state.forecasts.assign(volumes.size(), {});
  for (size_t index = 0; index < volumes.size(); ++index) state.planVolume(index, observer);
  return state.plan;
}

const std::vector<Forecast>& Disk::forecasts() const { return state_->forecasts; }

std::optional<int64_t> Disk::microsIfPlannedFor(Loader loader, int percent) const {
  const State& state = *state_;
  Options options = state.options;
  options.layout = Layout::Fastest;
  options.loader = loader;
  const auto isThatMuchLess = [&](int64_t time, int64_t than) {
    return 100 * time < (100 - percent) * than;
  };
  int64_t planned = 0;
  int64_t best = 0;
  for (size_t index = 0; index < state.bases.size(); ++index) {
    const Volume& volume = state.image.volumes[index];
    const auto& [inspection, pins, wanted] = state.bases[index];
    const int64_t micros = state.forecasts[index].after.total.of(loader);
    planned += micros;
    if (micros == 0 || options.volume.value_or(index) != index ||
        state.forecasts[index].ownLoader ||
        !isThatMuchLess(leastMicros(volume, inspection->survey, loader), micros)) {
      best += micros;
      continue;
    }
    const Survey& survey = inspection->survey;
    best += measure(volume, survey, layOut(volume, survey, pins, options), loader).total.of(loader);
  }
  if (!isThatMuchLess(best, planned)) return std::nullopt;
  return best;
}

Result<Timeline> Disk::timeline(When when, Loader loader, size_t volume,
                                std::optional<FileId> file) const {
  const Volume& shape = view(volume).volume();
  const Placement inPlace = everythingInPlace(shape.geometry.blockCount());
  if (when == When::Now || state_->bases.empty())
    return timelineFor(shape, state_->inspect(volume).get(), inPlace, loader, file);
  const Basis& basis = state_->bases[volume];
  return timelineFor(shape, basis.inspection.get(),
                     when == When::BeforePlan ? inPlace : basis.wanted, loader, file);
}

Result<Timeline> Disk::replay(When when) {
  const Volume& volume = image().volumes.front();
  if (when == When::Now) {
    const Trial& seen = trial();
    if (!seen.readingTime) return noOwnLoader();
    return replayOf(volume, seen.reading, *seen.readingTime);
  }
  if (state_->plannedBoot == nullptr) return noOwnLoader();
  const Times times = forecasts().front().ownLoader->times;
  return when == When::BeforePlan
             ? replayOf(volume, state_->plannedDrive->trial.reading, times.before)
             : replayOf(volume, state_->plannedBoot->reading, times.after);
}

}  // namespace cbm_defrag
