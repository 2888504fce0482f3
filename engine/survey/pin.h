#pragma once

#include <string_view>

#include "../image/block.h"

namespace cbm_defrag {

/// Why a block is never moved or written. System and Directory blocks stay in place too, but
/// their BAM rows and their pointers to files are kept up to date.
enum class Pin : uint8_t {
  None,
  System,
  Directory,
  Boot,
  Reserved,
  Partition,
  NoBam,
  BadBlock,
  Damaged,
  Referenced,
  SameFile,
  UnwritableEntry,
  UnwritableBam,
  Orphan,
  Leftover,
  Refused,
  ReadByNumber,
  OwnLoader,
  UnseenLoader,
  StartListed,
  ShadowDirectory,
  GeosBoot,
  Transwarp,
  Unread,
  OddTrack,
};
inline constexpr size_t kPinCount = static_cast<size_t>(Pin::OddTrack) + 1;

struct PinText {
  std::string_view code;
  std::string_view reason;
};
PinText describe(Pin pin);

using Pins = PerBlock<Pin>;

}  // namespace cbm_defrag
