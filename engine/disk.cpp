#include "disk.h"

#include <algorithm>

#include "layout/layout.h"
#include "support/text.h"
#include "survey/refusal.h"

namespace cbm_defrag {
namespace {

void addNestedVolumes(std::vector<Volume>& volumes, Bytes bytes) {
  // The list grows as it is read, so partitions within partitions are found too.
  for (size_t parent = 0; parent < volumes.size(); ++parent) {
    if (volumes[parent].format.nesting != Nesting::Partitions) continue;
    const VolumeView view(volumes[parent], bytes);
    const Survey found = survey(view);
    if (refusalOf(view, found) != Refusal::None) continue;
    for (Volume& nested : nestedVolumes(view, found)) {
      nested.parent = parent;
      volumes.push_back(std::move(nested));
    }
  }
}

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

}  // namespace

Result<Disk> Disk::load(std::vector<uint8_t> bytes) {
  Result<Image> image = recognise(bytes);
  if (!image) return image.error();
  addNestedVolumes(image->volumes, bytes);
  Disk disk;
  disk.state_->image = std::move(*image);
  disk.state_->current = bytes;
  disk.state_->original = std::move(bytes);
  return disk;
}

Result<Plan&> Disk::plan(const Options& options) {
  const std::vector<Volume>& volumes = image().volumes;
  if (const std::optional<Error> error = check(options, volumes)) return *error;
  State& state = *state_;
  state.earlierReuse = reuseSoFar();
  state.planReuse = options.reuse;
  state.plan = Plan(state.current, volumes);
  state.forecasts.assign(volumes.size(), {});

  for (size_t index = 0; index < volumes.size(); ++index) {
    const Volume& volume = volumes[index];
    const Survey found = survey(view(index));
    if (refusalOf(view(index), found) != Refusal::None) continue;
    Forecast& forecast = state.forecasts[index];
    forecast.before =
        measure(volume, found, everythingInPlace(volume.geometry.blockCount()), options.loader);
    if (options.volume.value_or(index) != index) {
      forecast.after = forecast.before;
      continue;
    }
    const Pins pins = pinBlocks(view(index), found, options.reuse);
    const Placement wanted = layOut(volume, found, pins, options);
    forecast.moves = state.plan.add(index, found, pins, wanted);
    forecast.after = measure(volume, found, wanted, options.loader);
    for (const BlockIndex block : found.found)
      forecast.blocksMoved += wanted[block] != block ? 1 : 0;
  }
  return state.plan;
}

Reuse Disk::reuseSoFar() const {
  const State& state = *state_;
  return state.plan.hasChangedImage() ? std::max(state.earlierReuse, state.planReuse)
                                      : state.earlierReuse;
}

Verification Disk::verify() const {
  return cbm_defrag::verify(state_->original, state_->current, image().volumes, reuseSoFar());
}

Result<Bytes> Disk::bytes() const {
  const Verification verification = verify();
  if (verification.ok()) return Bytes(state_->current);
  return Error{"verify-failed", "The result differs from the original, so it is withheld. " +
                                    verification.problems.front()};
}

}  // namespace cbm_defrag
