#pragma once

#include "signs.h"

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

/// Applies the safety rules. A block without a pin may be moved if it is owned, and may receive
/// data if it is not. A file is pinned whole or not at all.
Pins pinBlocks(const VolumeView& view, const Survey& survey, const Signs& signs, Reuse reuse,
               bool precautions = true);
/// The same, for a caller that has not read the signs.
Pins pinBlocks(const VolumeView& view, const Survey& survey, Reuse reuse, bool precautions = true);

/// Keeps a file in place, or for a loop file the one whose blocks it shares. An earlier pin stands.
void pinFile(Pins& pins, const Survey& survey, FileId id, Pin pin);

/// A C128 boot sector and the blocks that it loads by number.
std::vector<BlockIndex> bootBlocks(const VolumeView& view);

/// Whether a BAM block has a read error, or is what a dump writes in place of one.
bool bamIsUnread(const VolumeView& view, const Survey& survey);

/// False when a BAM block is unread or on a track that is not standard, holds something that is no
/// BAM, or may be a file's.
bool bamIsWritable(const VolumeView& view, const Survey& survey);

}  // namespace cbm_defrag
