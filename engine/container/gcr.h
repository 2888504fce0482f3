#pragma once

// Commodore's group code: five bits for four, so that no data looks like a sync or lacks a clock.

#include <cstddef>
#include <cstdint>

namespace cbm_defrag {

inline constexpr size_t kGcrBitsPerByte = 10;

/// The ten bits that stand for a byte. The highest is written first.
unsigned encodeGcr(uint8_t byte);

struct DecodedByte {
  uint8_t value = 0;
  /// False if either half is no code. That half then reads as $F.
  bool valid = false;
};

/// The byte for the low ten bits of `code`.
DecodedByte decodeGcr(unsigned code);

}  // namespace cbm_defrag
