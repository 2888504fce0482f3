// One run of the machine.

#pragma once

#include <string>

#include "../container/surface.h"
#include "arrivals.h"

namespace cbm_defrag {

/// How long a program is watched once it has been loaded: time for an intro or two and a menu.
inline constexpr Cycle kWatchTime = 90 * kCyclesPerSecond;

struct TrialProgress {
  /// 1 for the disk as it stands. The later ones try layouts.
  int boot;
  Cycle now;
  /// When this boot will end at the latest, as far as is known.
  Cycle limit;
  const MachineRecord& record;
  /// The position in the record of the first read that was not reported before.
  size_t firstNew;
};

/// For those who want to watch the test drive.
class TrialObserver {
 public:
  virtual void onProgress(const TrialProgress& progress) = 0;

 protected:
  ~TrialObserver() = default;
};

struct Boot {
  MachineRecord record;
  /// Why the machine rests or is lost.
  std::string reason;
  Cycle end = 0;
  std::vector<Arrival> arrivals;
  /// For each of the Script's `expected`, whether it came.
  std::vector<uint8_t> found;
};

/// What a boot that repeats another one looks out for.
struct Script {
  int number = 1;
  TrialObserver* observer = nullptr;
  std::span<const Arrival> expected = {};
  /// It may end early once drive code has run, all of `awaited` have been read since, and the
  /// disk's own code has read `leastOwnReads` blocks. Without `awaited` it does not.
  std::vector<BlockAddress> awaited = {};
  size_t leastOwnReads = 0;
};

Boot boot(Surface surface, Script script);

}  // namespace cbm_defrag
