#pragma once

#include <memory>

#include "image/image.h"
#include "layout/options.h"
#include "plan/plan.h"
#include "report/report.h"
#include "verify/verify.h"

namespace cbm_defrag {

/// What a plan will do to one volume, known before it runs.
struct Forecast {
  size_t moves = 0;
  /// The blocks that end up somewhere else.
  size_t blocksMoved = 0;
  Measurement before;
  Measurement after;
};

/// A disk image, and the way through the pipeline for it:
///
///     image -> survey -> timing -> layout -> plan -> verify -> report
///
/// Each stage depends only on those before it.
class Disk {
 public:
  static Result<Disk> load(std::vector<uint8_t> bytes);

  const Image& image() const { return state_->image; }
  /// Of the disk as it now stands. `volume` is a position in image().volumes.
  VolumeView view(size_t volume) const { return {image().volumes.at(volume), state_->current}; }
  VolumeReport analyze(size_t volume = 0, Reuse reuse = Reuse::Blank) const {
    return reportOn(view(volume), reuse);
  }

  /// Plans from the disk as it now stands. A disk has one plan, which this call replaces in
  /// place: references to it stay valid for as long as the disk lives.
  Result<Plan&> plan(const Options& options = {});
  /// For the plan, by volume.
  const std::vector<Forecast>& forecasts() const { return state_->forecasts; }

  /// Compares the disk as it now stands with the bytes that it was loaded from.
  Verification verify() const;
  /// The image as it now stands, if it passes verify(). Later steps change it.
  Result<Bytes> bytes() const;

 private:
  /// Kept on the heap, since the plan points into it and a Disk may be moved.
  struct State {
    std::vector<uint8_t> original;
    std::vector<uint8_t> current;
    Image image;
    Plan plan;
    std::vector<Forecast> forecasts;
    Reuse planReuse = Reuse::Blank;
    /// The most that any earlier plan was allowed, among those that changed the image.
    Reuse earlierReuse = Reuse::Blank;
  };

  Disk() = default;
  Reuse reuseSoFar() const;

  std::unique_ptr<State> state_ = std::make_unique<State>();
};

}  // namespace cbm_defrag
