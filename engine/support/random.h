#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace cbm_defrag {

/// SplitMix64. The standard distributions and std::shuffle differ between libraries, and a seed
/// must give the same disk natively and in WebAssembly.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  /// A number from 0 to `limit` - 1.
  size_t below(size_t limit) { return static_cast<size_t>(((next() >> 32) * limit) >> 32); }

  int between(int low, int high) { return low + static_cast<int>(below(high - low + 1)); }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[below(count)]);
    }
  }

 private:
  uint64_t next() {
    uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
    return mixed ^ (mixed >> 31);
  }

  uint64_t state_;
};

}  // namespace cbm_defrag
