#pragma once

#include <memory>

#include "../image/image_file.h"
#include "../trial/trial.h"
#include "comparison.h"

namespace cbm_defrag {

/// A layout, and how the disk booted with it.
struct Attempt {
  Placement placement;
  Reading reading;
  /// It was not ended early.
  bool whole = true;
  /// Against the disk as it stands.
  bool receivesTheSame = true;
  Comparison comparison = {};
};

/// Boots copies of one 1541 disk with its blocks elsewhere. It remembers each attempt, so planning
/// again with other options costs only the boots that are new.
class Workbench {
 public:
  /// All of these must outlive it. `current` must not change between calls.
  Workbench(const ImageFile& file, Bytes current, const Survey& survey, const Trial& trial);

  const Volume& volume() const { return file_.image().volumes.front(); }
  const Survey& survey() const { return survey_; }
  const Trial& trial() const { return trial_; }
  const Attempt& asFound() const { return *attempts_.front(); }
  void observe(TrialObserver* observer);

  /// The image as a plan for `placement` would leave it.
  std::vector<uint8_t> imageWith(const Pins& pins, const Placement& placement) const;

  /// Boots for the whole time, or with a `guide` only until it has read what that and the disk as
  /// it stands have.
  const Attempt& attempt(const Pins& pins, Placement placement, const Reading* guide);

 private:
  Script scriptFor(const Placement& placement, const Reading* guide);

  const ImageFile& file_;
  Bytes current_;
  const Survey& survey_;
  const Trial& trial_;
  TrialObserver* observer_ = nullptr;
  int boots_ = 1;
  std::vector<std::unique_ptr<Attempt>> attempts_;
};

}  // namespace cbm_defrag
