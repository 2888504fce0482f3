#pragma once

#include <memory>

#include "image/image_file.h"
#include "layout/options.h"
#include "plan/plan.h"
#include "report/forecast.h"
#include "report/report.h"
#include "timing/timeline.h"
#include "verify/verify.h"

namespace cbm_defrag {

/// Whether the image can be booted, and saved in another format.
inline bool isOne1541Disk(const Image& image) {
  return image.partitions.empty() && image.volumes.front().format.drive == Drive::Cbm1541;
}

/// A state of a disk: as it now stands, or at either end of its plan.
enum class When : uint8_t { Now, BeforePlan, AfterPlan };

/// A disk image, and the way through the pipeline for it:
///
///     container -> image -> survey -> timing -> machine -> trial -> layout -> plan -> tuning
///     -> verify -> report
///
/// Each stage depends only on those before it.
class Disk {
 public:
  static Result<Disk> load(std::vector<uint8_t> bytes);
  Disk(Disk&& other) noexcept;
  Disk& operator=(Disk&& other) noexcept;
  ~Disk();

  const Image& image() const;
  /// Of the disk as it now stands. `volume` is a position in image().volumes, and must exist.
  VolumeView view(size_t volume) const;
  VolumeReport analyze(size_t volume = 0, Reuse reuse = Reuse::Blank,
                       bool precautions = true) const;
  BlockMap map(size_t volume = 0, Reuse reuse = Reuse::Blank, bool precautions = true) const;

  /// Boots the disk as it now stands, unless that was done before. From then on analyze() and map()
  /// show what it found. The result is valid until a trial of another state.
  const Trial& trial(TrialObserver* observer = nullptr);

  /// Plans from the disk as it now stands. A disk has one plan, which this call replaces in
  /// place: references to it stay valid for as long as the disk lives.
  Result<Plan&> plan(const Options& options = {}, TrialObserver* observer = nullptr);
  /// For the plan, by volume.
  const std::vector<Forecast>& forecasts() const;
  /// The loader's time for all files, had the plan been made with Fastest for it. Nothing if that
  /// could not be `percent` less than after this plan.
  std::optional<int64_t> microsIfPlannedFor(Loader loader, int percent) const;

  /// Loading one file, or all in turn, moment by moment.
  Result<Timeline> timeline(When when, Loader loader, size_t volume = 0,
                            std::optional<FileId> file = std::nullopt) const;
  /// The same for the disk's own loader, as the test drive saw it.
  Result<Timeline> replay(When when);

  /// Compares the disk as it now stands with the bytes that it was loaded from.
  Verification verify() const;
  /// The image as it now stands, if it passes verify(). Later steps change it.
  Result<Bytes> bytes() const;
  /// The same in another format, unless that would lose anything. The next call replaces it.
  Result<Bytes> bytes(SaveFormat format) const;

 private:
  /// Kept on the heap, since the plan points into it and a Disk may be moved.
  struct State;

  Disk();

  std::unique_ptr<State> state_;
};

}  // namespace cbm_defrag
