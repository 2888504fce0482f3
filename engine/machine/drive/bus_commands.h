// The bytes that are sent over the serial bus under ATN.

#pragma once

#include <cstdint>

namespace cbm_defrag::machine {

// A device number is added to these,
inline constexpr uint8_t kListen = 0x20;
inline constexpr uint8_t kTalk = 0x40;
// nothing to these,
inline constexpr uint8_t kUnlisten = 0x3F;
inline constexpr uint8_t kUntalk = 0x5F;
// and a channel to these.
inline constexpr uint8_t kSecondary = 0x60;
inline constexpr uint8_t kClose = 0xE0;
inline constexpr uint8_t kOpen = 0xF0;

}  // namespace cbm_defrag::machine
