#include "gcr.h"

#include <array>

namespace cbm_defrag {
namespace {

constexpr std::array<uint8_t, 16> kCodes{0x0A, 0x0B, 0x12, 0x13, 0x0E, 0x0F, 0x16, 0x17,
                                         0x09, 0x19, 0x1A, 0x1B, 0x0D, 0x1D, 0x1E, 0x15};
constexpr uint8_t kNoCode = 0xFF;

constexpr std::array<uint8_t, 32> kNibbles = [] {
  std::array<uint8_t, 32> nibbles{};
  for (uint8_t& nibble : nibbles) nibble = kNoCode;
  for (size_t nibble = 0; nibble < kCodes.size(); ++nibble) {
    nibbles[kCodes[nibble]] = static_cast<uint8_t>(nibble);
  }
  return nibbles;
}();

}  // namespace

unsigned encodeGcr(uint8_t byte) { return kCodes[byte >> 4] << 5 | kCodes[byte & 0x0F]; }

DecodedByte decodeGcr(unsigned code) {
  const uint8_t high = kNibbles[code >> 5 & 0x1F];
  const uint8_t low = kNibbles[code & 0x1F];
  return {static_cast<uint8_t>(high << 4 | (low & 0x0F)), high != kNoCode && low != kNoCode};
}

}  // namespace cbm_defrag
