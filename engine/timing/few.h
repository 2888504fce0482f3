#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <initializer_list>

namespace cbm_defrag {

/// A short list that can be a constant. One that is too long does not compile.
template <class T, size_t Most>
class Few {
 public:
  constexpr Few() = default;
  constexpr Few(std::initializer_list<T> items) {
    for (const T& item : items) add(item);
  }

  constexpr void add(const T& item) {
    assert(size_ < Most);
    items_[size_++] = item;
  }

  constexpr size_t size() const { return size_; }
  constexpr const T* begin() const { return items_.data(); }
  constexpr const T* end() const { return items_.data() + size_; }

 private:
  std::array<T, Most> items_{};
  size_t size_ = 0;
};

}  // namespace cbm_defrag
