#pragma once

#include "../layout/options.h"
#include "../timing/measure.h"
#include "../trial/trial.h"
#include "../tuning/comparison.h"

namespace cbm_defrag {

/// Files that stay where they are for one reason.
struct Kept {
  Pin pin = Pin::None;
  std::vector<FileId> files;
};

/// What a plan will do to one volume, known before it runs.
struct Forecast {
  size_t moves = 0;
  /// The blocks that end up somewhere else.
  size_t blocksMoved = 0;
  Measurement before;
  Measurement after;
  std::vector<Kept> kept;
  /// Nothing can move, since the BAM could not follow.
  bool unwritableBam = false;
  /// The cause of that is a sector that the dump could not read.
  bool unreadBam = false;
  /// Nothing moves, since the volume calls for caution and there is less than a second to gain.
  bool notWorthTheRisk = false;
  /// If so, times for LOAD may say little about the volume.
  bool mayBringOwnLoader = false;
  /// If the test drive saw one.
  std::optional<OwnLoaderForecast> ownLoader;
};

/// The pin that says best why a file stays; None if it may move or has no blocks.
Pin pinOf(const File& file, const Pins& pins);

/// In the order of the pins.
std::vector<Kept> keptFiles(const Survey& survey, const Pins& pins);

/// The most that one of the loaders that the options serve saves on loading each file once.
int64_t microsSaved(const Effort& before, const Effort& after, Drive drive, const Options& options);

/// That for the files that DOS loaded, and for all others at the rate that the own loader gained.
int64_t microsSavedWithOwnLoader(const Forecast& forecast, const Survey& survey, const Trial& trial,
                                 const Options& options);

}  // namespace cbm_defrag
