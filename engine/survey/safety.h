#pragma once

#include <string_view>

#include "survey.h"

namespace cbm_defrag {

/// Which blocks that no file owns may receive data. Each level allows more than the one before.
enum class Reuse : uint8_t {
  /// Free in the BAM, and blank.
  Blank,
  /// Free in the BAM, as the drive's SAVE would have it.
  Free,
  /// Any. Orphans are freed, as by the drive's VALIDATE.
  Unowned,
};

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
};
inline constexpr size_t kPinCount = static_cast<size_t>(Pin::Refused) + 1;

struct PinText {
  std::string_view code;
  std::string_view reason;
};
PinText describe(Pin pin);

using Pins = PerBlock<Pin>;

/// Applies the safety rules. A block without a pin may be moved if it is owned, and may receive
/// data if it is not. A file is pinned whole or not at all.
Pins pinBlocks(const VolumeView& view, const Survey& survey, Reuse reuse);

/// A C128 boot sector and the blocks that it loads by number.
std::vector<BlockIndex> bootBlocks(const VolumeView& view);

/// False when a BAM block has a read error or holds something that is no BAM, or may be a file's.
bool bamIsWritable(const VolumeView& view, const Survey& survey);

}  // namespace cbm_defrag
