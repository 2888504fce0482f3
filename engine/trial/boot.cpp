#include "boot.h"

#include <algorithm>

#include "../machine/machine.h"

namespace cbm_defrag {
namespace {

/// The stock loader takes 130 s to fill the memory. A first load that takes longer will not end.
constexpr Cycle kLongestFirstLoad = 180 * kCyclesPerSecond;
/// The memory is looked at this often, and after each block of the disk's own loader.
constexpr Cycle kSlice = kCyclesPerSecond / 4;
constexpr Cycle kBetweenReports = 2 * kCyclesPerSecond;
/// For the last block to be sent and unpacked.
constexpr Cycle kGrace = 3 * kCyclesPerSecond;

/// Ticks off what a script waits for.
class Awaiting {
 public:
  explicit Awaiting(Script& script) : script_(script), open_(script.awaited.empty()) {}

  bool isOver(const MachineRecord& record) {
    for (; seen_ < record.reads.size(); ++seen_) {
      const BlockRead& read = record.reads[seen_];
      if (!record.driveCodeAt || read.ended < *record.driveCodeAt) continue;
      std::erase(script_.awaited, read.block);
      ownReads_ += read.by == ReadBy::OwnCode ? 1 : 0;
    }
    return !open_ && script_.awaited.empty() && ownReads_ >= script_.leastOwnReads;
  }

 private:
  Script& script_;
  bool open_;
  size_t seen_ = 0;
  size_t ownReads_ = 0;
};

}  // namespace

Boot boot(Surface surface, Script script) {
  Machine machine(std::move(surface));
  const MachineRecord& record = machine.record();
  MemoryWatch watch(script.expected);
  Awaiting awaiting(script);
  Cycle earlyEnd = INT64_MAX;
  Cycle nextReport = 0;
  size_t reported = 0;
  for (bool over = false; !over;) {
    const Cycle limit = std::min(
        earlyEnd, record.firstLoadEnd ? *record.firstLoadEnd + kWatchTime : kLongestFirstLoad);
    machine.run(std::min(limit, machine.now() + kSlice), record.driveCodeAt.has_value());
    const Cycle now = machine.now();
    // Without drive code there is nothing to compare, and looking costs time.
    if (record.driveCodeAt) watch.look(machine.ram(), now, record.reads);
    if (awaiting.isOver(record)) earlyEnd = std::min(earlyEnd, now + kGrace);
    over = now >= limit || record.state != MachineState::Running;
    if (script.observer != nullptr && (over || now >= nextReport)) {
      script.observer->onProgress({script.number, now, limit, record, reported});
      reported = record.reads.size();
      nextReport = now + kBetweenReports;
    }
  }
  // A program that rests keeps what it has.
  const Cycle kept = record.state == MachineState::Resting ? kWatchTime : 0;
  return {record, machine.reason(), machine.now(), watch.arrivals(machine.now() + kept),
          watch.found()};
}

}  // namespace cbm_defrag
