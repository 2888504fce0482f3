#include "disk.h"

#include <algorithm>
#include <cassert>

#include "inspections.h"
#include "layout/layout.h"
#include "support/text.h"

namespace cbm_defrag {
namespace {

/// A volume that calls for caution is not touched for less.
constexpr int64_t kLeastGainAtRisk = 1'000'000;

/// What plans were allowed to do, and so what verify() must let pass.
struct Leeway {
  Reuse reuse = Reuse::Blank;
  bool precautions = true;
};

/// What a plan was made from, for one volume. The inspection is null if the plan leaves it out.
struct Basis {
  std::shared_ptr<const Inspection> inspection;
  Pins pins;
  Placement wanted;
};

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

Error withheld(const Verification& verification) {
  return {"verify-failed", "The result differs from the original, so it is withheld. " +
                               verification.problems.front()};
}

}  // namespace

struct Disk::State {
  ImageFile file;
  Image& image = file.image();
  /// The file's plain image, as it now stands.
  std::vector<uint8_t> current;
  Plan plan;
  Inspections inspections;
  Options options;
  std::vector<Basis> bases;
  std::vector<Forecast> forecasts;
  /// The most that any earlier plan was allowed, among those that changed the image.
  Leeway earlier;

  VolumeView view(size_t volume) const {
    assert(volume < image.volumes.size());
    return {image.volumes[volume], current};
  }

  std::shared_ptr<const Inspection> inspect(size_t volume) {
    return inspections.of(volume, view(volume), plan);
  }

  Pins pins(size_t volume, Leeway leeway) {
    const auto inspection = inspect(volume);
    return pinBlocks(view(volume), inspection->survey, inspection->signs, leeway.reuse,
                     leeway.precautions);
  }

  Leeway leewaySoFar() const {
    if (!plan.hasChangedImage()) return earlier;
    return {std::max(earlier.reuse, options.reuse), earlier.precautions && options.precautions};
  }

  void addNestedVolumes();
  void planVolume(size_t index);
  bool isWorthTheRisk(size_t index) const;
};

void Disk::State::addNestedVolumes() {
  std::vector<Volume>& volumes = image.volumes;
  // The list grows as it is read, so partitions within partitions are found too.
  for (size_t parent = 0; parent < volumes.size(); ++parent) {
    if (volumes[parent].format.nesting != Nesting::Partitions) continue;
    const auto inspection = inspect(parent);
    if (inspection->refused) continue;
    for (Volume& nested : nestedVolumes(view(parent), inspection->survey)) {
      nested.parent = parent;
      volumes.push_back(std::move(nested));
    }
  }
}

void Disk::State::planVolume(size_t index) {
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
  basis.wanted = layOut(volume, survey, basis.pins, options);
  if (basis.wanted != asFound) {
    forecast.after = measure(volume, survey, basis.wanted, options.loader);
    forecast.notWorthTheRisk = !isWorthTheRisk(index);
  }
  if (forecast.notWorthTheRisk) {
    basis.wanted = asFound;
    forecast.after = forecast.before;
  }
  forecast.moves = plan.add(index, survey, basis.pins, basis.wanted);
  for (const BlockIndex block : survey.found)
    forecast.blocksMoved += basis.wanted[block] != block ? 1 : 0;
  forecast.kept = keptFiles(survey, basis.pins);
  forecast.unwritableBam = !bamIsWritable(view(index), survey);
  forecast.mayBringOwnLoader = inspection->signs.mayBringOwnLoader();
}

bool Disk::State::isWorthTheRisk(size_t index) const {
  if (options.layout != Layout::Fastest || !options.precautions) return true;
  const Volume& volume = image.volumes[index];
  const auto& [inspection, pins, wanted] = bases[index];
  const Survey& survey = inspection->survey;
  // Without seconds for the drive there is no telling.
  if (volume.format.drive == Drive::Unmeasured) return true;
  const int64_t saved = microsSaved(forecasts[index], volume.format.drive, options);
  return saved >= kLeastGainAtRisk ||
         verdictOf(examine(view(index), survey, inspection->signs, pins)) == Verdict::Safe;
}

Disk::Disk() : state_(std::make_unique<State>()) {}
Disk::Disk(Disk&& other) noexcept = default;
Disk& Disk::operator=(Disk&& other) noexcept = default;
Disk::~Disk() = default;

Result<Disk> Disk::load(std::vector<uint8_t> bytes) {
  Result<ImageFile> file = ImageFile::open(std::move(bytes));
  if (!file) return file.error();
  Disk disk;
  disk.state_->current.assign(file->original().begin(), file->original().end());
  disk.state_->file = std::move(*file);
  disk.state_->addNestedVolumes();
  return disk;
}

const Image& Disk::image() const { return state_->image; }
VolumeView Disk::view(size_t volume) const { return state_->view(volume); }
const std::vector<Forecast>& Disk::forecasts() const { return state_->forecasts; }

VolumeReport Disk::analyze(size_t volume, Reuse reuse, bool precautions) const {
  return reportOn(view(volume), *state_->inspect(volume),
                  state_->pins(volume, {reuse, precautions}));
}

BlockMap Disk::map(size_t volume, Reuse reuse, bool precautions) const {
  return mapOf(view(volume), *state_->inspect(volume), state_->pins(volume, {reuse, precautions}));
}

Result<Plan&> Disk::plan(const Options& options) {
  State& state = *state_;
  const std::vector<Volume>& volumes = state.image.volumes;
  if (const std::optional<Error> error = check(options, volumes)) return *error;
  state.earlier = state.leewaySoFar();
  state.inspections.leave(state.plan);
  state.options = options;
  state.plan = Plan(state.current, volumes);
  state.bases.assign(volumes.size(), {});
  state.forecasts.assign(volumes.size(), {});
  for (size_t index = 0; index < volumes.size(); ++index) state.planVolume(index);
  return state.plan;
}

std::optional<int64_t> Disk::microsIfPlannedFor(Loader loader, int percent) const {
  const State& state = *state_;
  Options options = state.options;
  options.layout = Layout::Fastest;
  options.loader = loader;
  int64_t planned = 0;
  int64_t best = 0;
  for (size_t index = 0; index < state.bases.size(); ++index) {
    const Volume& volume = state.image.volumes[index];
    const auto& [inspection, pins, wanted] = state.bases[index];
    const int64_t micros = state.forecasts[index].after.total.of(loader);
    planned += micros;
    if (micros == 0 || options.volume.value_or(index) != index) {
      best += micros;
      continue;
    }
    const Survey& survey = inspection->survey;
    best += measure(volume, survey, layOut(volume, survey, pins, options), loader).total.of(loader);
  }
  if (100 * best >= (100 - percent) * planned) return std::nullopt;
  return best;
}

Verification Disk::verify() const {
  const Leeway leeway = state_->leewaySoFar();
  return cbm_defrag::verify(state_->file.original(), state_->current, image().volumes, leeway.reuse,
                            leeway.precautions, state_->inspections.originalSigns());
}

Result<Bytes> Disk::bytes() const {
  const Verification verification = verify();
  if (!verification.ok()) return withheld(verification);
  return state_->file.store(state_->current);
}

Result<Bytes> Disk::bytes(SaveFormat format) const {
  const Verification verification = verify();
  if (!verification.ok()) return withheld(verification);
  return state_->file.store(state_->current, format);
}

}  // namespace cbm_defrag
