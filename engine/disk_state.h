// What a Disk holds. disk.cpp looks at it, and disk_plan.cpp plans with it.

#pragma once

#include "disk.h"
#include "inspections.h"
#include "tuning/tuning.h"

namespace cbm_defrag {

/// What plans were allowed to do, and so what verify() must let pass.
struct Leeway {
  Reuse reuse = Reuse::Blank;
  bool precautions = true;
};

/// What a plan was made from, for one volume. The inspection is null if the volume is refused.
struct Basis {
  std::shared_ptr<const Inspection> inspection;
  Pins pins;
  Placement wanted;
};

/// The trial of one state of the disk, and the layouts that were tried on it.
struct TestDrive {
  std::shared_ptr<const Inspection> inspection;
  Trial trial;
  std::optional<Workbench> bench = std::nullopt;
};

struct Disk::State {
  ImageFile file;
  Image& image = file.image();
  /// The file's plain image, as it now stands.
  std::vector<uint8_t> current;
  Inspections inspections;
  std::shared_ptr<TestDrive> testDrive;
  /// Whether reports show the trial's pins: not after a plan that was to do without it.
  bool heedsTrial = false;

  Plan plan;
  Options options;
  std::vector<Basis> bases;
  std::vector<Forecast> forecasts;
  /// The test drive that the plan follows, and the boot of its result. Null if there is none.
  std::shared_ptr<TestDrive> plannedDrive;
  const Attempt* plannedBoot = nullptr;
  /// The most that any earlier plan was allowed, among those that changed the image.
  Leeway earlier;

  VolumeView view(size_t volume) const { return {image.volumes.at(volume), current}; }

  std::shared_ptr<const Inspection> inspect(size_t volume) {
    return inspections.of(volume, view(volume), plan);
  }

  Leeway leewaySoFar() const {
    if (!plan.hasChangedImage()) return earlier;
    return {std::max(earlier.reuse, options.reuse), earlier.precautions && options.precautions};
  }

  void addNestedVolumes();
  /// Null unless the trial is heeded, and is of this volume as it now stands.
  const Trial* trialOf(size_t volume);
  Pins pins(size_t volume, Leeway leeway);

  void planVolume(size_t index, TrialObserver* observer);
  /// Sets the basis's placement, and for a disk with its own loader `plannedBoot` too.
  void place(size_t index, TrialObserver* observer);
  bool isWorthTheRisk(size_t index) const;
};

}  // namespace cbm_defrag
