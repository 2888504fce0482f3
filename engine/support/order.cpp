#include "order.h"

#include <algorithm>
#include <numeric>

namespace cbm_defrag {

std::vector<size_t> ascendingOrder(const std::vector<int64_t>& keys) {
  std::vector<size_t> order(keys.size());
  std::iota(order.begin(), order.end(), size_t{0});
  std::sort(order.begin(), order.end(),
            [&](size_t a, size_t b) { return keys[a] != keys[b] ? keys[a] < keys[b] : a < b; });
  return order;
}

}  // namespace cbm_defrag
