#pragma once

#include <array>

#include "survey.h"

namespace cbm_defrag {

/// A survey in progress, with the moves that the walkers of all file types share.
class Walk {
 public:
  explicit Walk(const VolumeView& view);

  const VolumeView& view() const { return view_; }
  Survey& result() { return survey_; }
  File& file(FileId id) { return survey_.files[number(id)]; }
  bool isUnowned(BlockIndex block) const {
    return block != kNoBlock && survey_.role[block] == Role::Unowned;
  }
  /// Whether the block exists and could be a file's.
  bool isData(BlockIndex block) const {
    return isUnowned(block) || (block != kNoBlock && survey_.role[block] == Role::File);
  }

  void claim(BlockIndex block, Role role, FileId owner = kNoFile);
  /// Records the pointer at `offset` in `holder`, which must name a block.
  void point(BlockIndex holder, size_t offset);
  /// Adds the chain named at `offset` in `holder` to a file, up to its end or the first damage.
  void claimChain(FileId id, BlockIndex holder, size_t offset);
  /// The first damage found is the one reported.
  void damage(FileId id, Damage damage);

  /// Casts doubt on the chain from `start`, once all owners are known. kNoBlock is ignored.
  void doubtChain(BlockIndex start, Doubt doubt);
  /// True the first time, so that no index block is searched for pointers twice.
  bool firstVisitAsIndex(BlockIndex block);

  Survey finish();

 private:
  void collide(FileId id, BlockIndex block);
  void spreadDoubt(BlockIndex block, Doubt doubt);

  VolumeView view_;
  Survey survey_;
  /// Read in one sweep: chasing links through a large, scattered image misses the cache on each.
  PerBlock<std::array<uint8_t, kLinkSize>> links_;
  PerBlock<Doubt> doubtedFrom_;
  PerBlock<bool> visitedAsIndex_;
};

/// Whether the entry leads to a partition or subdirectory that this format has, not to a chain.
inline bool isContainer(const Volume& volume, const Entry& entry) {
  const Nesting nesting = volume.format.nesting;
  return (nesting == Nesting::Partitions && entry.type() == FileType::Partition) ||
         (nesting == Nesting::Subdirectories && entry.type() == FileType::Directory);
}

/// Finds all directories, with their entries, and claims their blocks.
void walkDirectories(Walk& walk);

/// Claims the extents of the 1581 partitions among the entries.
void walkPartitions(Walk& walk);

/// Adds the side sectors to a REL file whose data chain has been claimed.
void walkSideSectors(Walk& walk, FileId id);

/// Casts doubt on the side sectors named by an entry and on all that they name.
void doubtSideSectors(Walk& walk, BlockIndex first);

}  // namespace cbm_defrag
