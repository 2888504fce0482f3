#include "order.h"

#include <algorithm>
#include <numeric>

namespace cbm_defrag {

// Merges runs of doubling length, in a fraction of the code of std::stable_sort.
std::vector<size_t> ascendingOrder(const std::vector<int64_t>& keys) {
  const size_t count = keys.size();
  std::vector<size_t> order(count);
  std::vector<size_t> merged(count);
  std::iota(order.begin(), order.end(), size_t{0});
  for (size_t run = 1; run < count; run *= 2) {
    const auto at = [&](size_t place) { return order.data() + std::min(place, count); };
    for (size_t first = 0; first < count; first += 2 * run) {
      std::merge(at(first), at(first + run), at(first + run), at(first + 2 * run), &merged[first],
                 [&](size_t a, size_t b) { return keys[a] < keys[b]; });
    }
    order.swap(merged);
  }
  return order;
}

}  // namespace cbm_defrag
