#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace cbm_defrag {

/// The indexes of `keys` from the smallest key to the largest, equal keys in their given order.
/// All sorting goes through here: ties fall the same way in every standard library, and the
/// WebAssembly build holds one sort instead of one per call.
std::vector<size_t> ascendingOrder(const std::vector<int64_t>& keys);

template <class T, class Key>
void sortBy(std::vector<T>& items, Key key) {
  std::vector<int64_t> keys;
  keys.reserve(items.size());
  for (const T& item : items) keys.push_back(static_cast<int64_t>(key(item)));
  std::vector<T> sorted;
  sorted.reserve(items.size());
  for (const size_t index : ascendingOrder(keys)) sorted.push_back(std::move(items[index]));
  items = std::move(sorted);
}

}  // namespace cbm_defrag
