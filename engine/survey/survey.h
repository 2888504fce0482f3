#pragma once

// The survey reads a volume as a graph of blocks. It is the last stage that knows file types.

#include <vector>

#include "../image/volume.h"
#include "entry.h"

namespace cbm_defrag {

/// A position in Survey::files.
enum class FileId : uint32_t {};
inline constexpr FileId kNoFile{UINT32_MAX};
constexpr size_t number(FileId file) { return static_cast<size_t>(file); }

enum class Role : uint8_t { Unowned, System, Directory, Partition, File };

/// Two bytes at `offset` in `holder` that name `target`.
struct Pointer {
  BlockIndex holder;
  uint8_t offset;
  BlockIndex target;
};

enum class Damage : uint8_t {
  None,
  Unclosed,
  Loop,
  IllegalLink,
  CrossLink,
  BadBlock,
  SideSectors,
  RecordIndex,
  BadExtent,
  BadHeader,
  /// A block of it is what a dump writes for a sector that it could not read.
  Unread,
};

/// The interleave that a file's reader wants, where that is all that is known of it.
struct Pace {
  int interleave = 1;
  /// From this track on it wants one less; 0 for never.
  int tightensAt = 0;

  int on(int track) const {
    return tightensAt != 0 && track >= tightensAt ? interleave - 1 : interleave;
  }
};

/// A used directory entry and what it owns.
struct File {
  BlockIndex entryBlock = kNoBlock;
  uint8_t entryOffset = 0;
  /// Positions in Survey::directories, and of `entryBlock` in that directory.
  uint32_t directory = 0;
  uint32_t directoryBlock = 0;
  /// In reading order, index blocks beside their data. Empty for art, loop files and containers.
  std::vector<BlockIndex> blocks;
  /// For a loop file, the earlier entry that owns the blocks.
  FileId sameAs = kNoFile;
  /// For a file that LOAD does not read. All files of a volume that have a pace have the same.
  std::optional<Pace> pace;
  /// For listings. What it means for a layout is in `pace`.
  bool geos = false;
  Damage damage = Damage::None;
  /// Of a 1581 partition.
  BlockRange extent;
};

struct Directory {
  /// The entry that leads here; kNoFile for the root and the GEOS border.
  FileId entry = kNoFile;
  /// kNoBlock for the GEOS border, which is a block of entries and no more.
  BlockIndex header = kNoBlock;
  std::vector<BlockIndex> blocks;
  /// The chain loops or has an illegal link.
  bool broken = false;
};

/// Why a block may be more than it seems.
enum class Doubt : uint8_t {
  None,
  /// Something that we cannot rewrite may name it.
  Referenced,
  /// Damage reaches it.
  Damaged,
};

struct Survey {
  PerBlock<Role> role;
  PerBlock<FileId> owner;
  PerBlock<Doubt> doubt;
  /// Every owned block in the order found, which moving blocks does not change.
  std::vector<BlockIndex> found;
  std::vector<Pointer> pointers;
  std::vector<File> files;
  /// The root comes first.
  std::vector<Directory> directories;
  /// Directory blocks that mostly hold nonsense.
  std::vector<BlockIndex> garbled;
  /// There are far more entries than blocks, and the walk gave up.
  bool overrun = false;

  const File& file(FileId id) const { return files[number(id)]; }
  const std::vector<BlockIndex>& blocksOf(const File& entry) const {
    return entry.sameAs == kNoFile ? entry.blocks : file(entry.sameAs).blocks;
  }
};

inline Entry entryOf(const VolumeView& view, const File& file) {
  return {view.read(file.entryBlock), file.entryOffset};
}

bool hasZeroedBlock(const VolumeView& view, const File& file);
/// Whether a block on the track is blank and nothing owns it.
bool hasUnusedBlock(const VolumeView& view, const Survey& survey, int track);

/// Walks the directories and all chains once, in time linear in the size of the volume.
Survey survey(const VolumeView& view);

/// The volumes in the formatted, undamaged 1581 partitions of a volume.
std::vector<Volume> nestedVolumes(const VolumeView& view, const Survey& survey);

}  // namespace cbm_defrag
