#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>

namespace cbm_defrag {

using Bytes = std::span<const uint8_t>;

/// Whether `text` stands at `offset`; false when `bytes` ends first.
inline bool hasAt(Bytes bytes, size_t offset, std::string_view text) {
  return offset <= bytes.size() && text.size() <= bytes.size() - offset &&
         std::memcmp(bytes.data() + offset, text.data(), text.size()) == 0;
}

/// Compares by words, because Emscripten's memcmp goes byte by byte.
inline bool sameBytes(Bytes a, Bytes b) {
  if (a.size() != b.size()) return false;
  size_t at = 0;
  for (; at + sizeof(uint64_t) <= a.size(); at += sizeof(uint64_t)) {
    uint64_t left = 0;
    uint64_t right = 0;
    std::memcpy(&left, a.data() + at, sizeof left);
    std::memcpy(&right, b.data() + at, sizeof right);
    if (left != right) return false;
  }
  for (; at < a.size(); ++at) {
    if (a[at] != b[at]) return false;
  }
  return true;
}

inline uint32_t bigEndian(Bytes bytes) {
  uint32_t value = 0;
  for (const uint8_t byte : bytes) value = value << 8 | byte;
  return value;
}

}  // namespace cbm_defrag
