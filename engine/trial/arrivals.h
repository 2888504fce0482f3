// What arrives in the C64's memory while the drive reads. Links change when blocks move, and
// loaders unpack as they go, so the bytes on the cable cannot be compared. Where they end up can.

#pragma once

#include <vector>

#include "../machine/record.h"

namespace cbm_defrag {

/// A short stretch of memory took on a content, and kept it.
struct Arrival {
  uint16_t stretch;
  uint32_t digest;
  /// How many blocks had been read by then.
  uint32_t reads;
};

/// Compares each look at the memory with the one before.
class MemoryWatch {
 public:
  /// `expected` are the arrivals of another boot, to be ticked off. They must outlive the watch.
  explicit MemoryWatch(std::span<const Arrival> expected);

  void look(Bytes ram, Cycle now, std::span<const BlockRead> reads);
  /// Ends the watch.
  std::vector<Arrival> arrivals(Cycle now);
  /// For each of the expected, whether the memory ever held it.
  const std::vector<uint8_t>& found() const { return found_; }

 private:
  struct Stretch {
    Arrival content{};
    Cycle since = 0;
    bool loaded = false;
    /// Positions in `expected_`.
    std::vector<uint32_t> awaited;
  };

  void keepIfLasting(const Stretch& stretch, Cycle now);

  std::span<const Arrival> expected_;
  std::vector<uint8_t> found_;
  std::vector<uint8_t> memory_;
  std::vector<Stretch> stretches_;
  std::vector<Arrival> arrivals_;
};

}  // namespace cbm_defrag
