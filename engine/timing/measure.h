#pragma once

#include "../survey/survey.h"
#include "simulator.h"

namespace cbm_defrag {

/// What it takes to read a file, or all files of a volume one by one.
struct Effort {
  /// By Loader; 0 where a loader does not apply or was not measured.
  std::array<int64_t, kLoaderNames.size()> micros{};
  /// Stretches that the head reads without a jump.
  int64_t fragments = 0;
  /// In tracks, from the directory on.
  int64_t headTravel = 0;

  int64_t of(Loader loader) const { return micros[static_cast<size_t>(loader)]; }
  Effort& operator+=(const Effort& other);
};

struct Measurement {
  Effort total;
  /// By FileId.
  std::vector<Effort> files;
};

/// Measures a volume as it would be with its blocks moved to `placement`. Damaged files and
/// entries without blocks count for nothing, and files with a pace get no seconds.
Measurement measure(const Volume& volume, const Survey& survey, const Placement& placement,
                    std::optional<Loader> asked = std::nullopt, Spin spin = {});

/// Whether LOAD can read the file, so that it gets seconds.
bool isTimed(const Survey& survey, const File& file);

/// By FileId, how long one loader takes; 0 for files that are not timed. The time is linear in the
/// size of the volume, however many entries share a chain.
std::vector<int64_t> loadTimes(const Simulator& simulator, const Geometry& geometry,
                               const Survey& survey, const Placement& placement);
/// Their sum.
int64_t totalLoadTime(const Simulator& simulator, const Geometry& geometry, const Survey& survey,
                      const Placement& placement);

/// On the low side of what any layout of the files can reach, with the directory as it is. 0 if
/// the loader was not measured on the volume's drive.
int64_t leastMicros(const Volume& volume, const Survey& survey, Loader loader);

/// For each directory and each of its blocks, a load that has just found its entry there.
using SearchResults = std::vector<std::vector<Progress>>;
SearchResults searchDirectories(const Simulator& simulator, const Geometry& geometry,
                                const Survey& survey, const Placement& placement);

/// Whether a file that goes on from one block to the other is still in one run: on the same or a
/// neighbouring track, and for a drive without interleave in the very next block.
bool continuesRun(const Volume& volume, BlockAddress from, BlockAddress to);

/// A yardstick for readers that were not measured, of which only the interleave is known. It
/// ranks layouts and is never shown as a time.
Micros pacedCost(const Geometry& geometry, BlockAddress from, BlockAddress to, int interleave);
Micros pacedHopCost(int tracks);

/// Whether only that yardstick applies to a file: it has a pace, or the drive was not measured.
bool isPaced(const Volume& volume, const File& file);
/// The yardstick over all such files.
int64_t pacedMicros(const Volume& volume, const Survey& survey, const Placement& placement);

}  // namespace cbm_defrag
