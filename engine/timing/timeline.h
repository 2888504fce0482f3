#pragma once

// A load, moment by moment, for drawing it.

#include "../support/result.h"
#include "measure.h"

namespace cbm_defrag {

/// Plain data. Times count in microseconds from the start of the first load, and places on a track
/// in microseconds of a revolution.
struct Timeline {
  struct Track {
    int track = 0;
    int cylinder = 0;
    int side = 0;
    /// By sector, where it begins: from 0 to below `revolution`.
    std::vector<Micros> starts;
    /// Of one sector.
    Micros length = 0;
  };

  struct Load {
    FileId file = kNoFile;
    int64_t start = 0;
    int64_t end = 0;
    /// The place under the head at `start`.
    Micros angle = 0;
  };

  /// From `done` to the next block's `leave` the drive is busy sending.
  struct Read {
    BlockAddress block;
    /// kNoFile for the directory.
    FileId file = kNoFile;
    /// The head is free to go for the block.
    int64_t leave = 0;
    /// It is on the block's track, and waits.
    int64_t arrive = 0;
    /// The block begins.
    int64_t read = 0;
    /// It has passed.
    int64_t done = 0;
  };

  /// Exactly what measure() gives.
  int64_t micros = 0;
  Micros revolution = kNominalRevolution;
  std::vector<Track> tracks;
  /// Each starts where the one before ends.
  std::vector<Load> loads;
  /// In the order in which the head meets them, which need not be the file's. All times rise.
  std::vector<Read> blocks;
};

/// A full D64 whose 144 entries all load the same chain has under half as many. Only a directory
/// that was made up has more, and it could have thousands of times more.
inline constexpr size_t kMostTimelineBlocks = 250'000;

/// No load yet, but the revolution and the tracks.
Timeline emptyTimeline(const Volume& volume, Spin spin = {});

/// Loads one file, or all in turn, with the blocks at `placement`. Files that are not timed are
/// left out. Fails with "too-large" beyond kMostTimelineBlocks.
Result<Timeline> timelineOf(const Volume& volume, const Survey& survey, const Placement& placement,
                            const LoaderModel& model, std::optional<FileId> file = std::nullopt);

}  // namespace cbm_defrag
