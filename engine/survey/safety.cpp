// The safety rules. Layouts and plans touch only what this file leaves unpinned.

#include "safety.h"

#include <algorithm>

#include "dump.h"
#include "refusal.h"

namespace cbm_defrag {
namespace {

bool isBootSector(Block block) { return hasAt(block, 0, "CBM"); }

/// Rules that go by where a block is, whoever owns it.
Pin pinByPlace(const VolumeView& view, const Survey& survey, BlockIndex block) {
  if (view.isBad(block)) return Pin::BadBlock;
  if (view.volume().isOddTrack(view.geometry().track(block))) return Pin::OddTrack;
  if (survey.role[block] == Role::System) return Pin::System;
  if (survey.role[block] == Role::Partition) return Pin::Partition;
  if (!view.volume().bam.covers(view.geometry().track(block))) return Pin::NoBam;
  if (view.volume().reserved.contains(block)) return Pin::Reserved;
  return Pin::None;
}

/// Rules that go by what reaches a block.
Pin pinByReach(const Survey& survey, BlockIndex block) {
  const FileId owner = survey.owner[block];
  const Damage damage = owner == kNoFile ? Damage::None : survey.file(owner).damage;
  if (damage == Damage::Unread) return Pin::Unread;
  if (damage != Damage::None || survey.doubt[block] == Doubt::Damaged) return Pin::Damaged;
  if (survey.doubt[block] == Doubt::None) return Pin::None;
  return survey.role[block] == Role::Directory ? Pin::Directory : Pin::Referenced;
}

Pin pinUnowned(const VolumeView& view, BlockIndex block, Reuse reuse) {
  // A move hands these bytes to the block that it vacates, and on 1/0 they would be booted.
  if (isBootSector(view.read(block))) return Pin::Boot;
  if (reuse == Reuse::Unowned) return Pin::None;
  if (!view.isFree(block)) return Pin::Orphan;
  return reuse == Reuse::Blank && !isBlank(view.read(block)) ? Pin::Leftover : Pin::None;
}

/// Zeros say that all tracks in a BAM block are full, which may be true.
bool mayBeAllZeros(const VolumeView& view, const Survey& survey, BlockIndex bamBlock) {
  const Volume& volume = view.volume();
  if (bamBlock == volume.header()) return false;
  const auto holds = [&](size_t offset) { return offset - volume.offsetOf(bamBlock) < kBlockSize; };
  for (int track = view.geometry().firstTrack(); track <= view.geometry().lastTrack(); ++track) {
    const BamRow& row = volume.bam.rows[track];
    if (!row.count || !holds(row.bitmap) || track == volume.directoryTrack()) continue;
    // Counts in another block bear witness. Without them, the tracks themselves must.
    if (holds(*row.count) ? hasUnusedBlock(view, survey, track) : !view.countMatches(track))
      return false;
  }
  return true;
}

void pinUnlessPinned(Pins& pins, BlockIndex block, Pin pin) {
  if (pins[block] == Pin::None) pins[block] = pin;
}

/// A block cannot move if a pointer to it cannot be rewritten.
void pinWhatPinnedBlocksName(Pins& pins, const Survey& survey) {
  for (const Pointer& pointer : survey.pointers) {
    const Pin holder = pins[pointer.holder];
    const bool writable = holder == Pin::None || holder == Pin::Directory;
    if (writable || survey.role[pointer.holder] != Role::Directory) continue;
    const bool toDirectory = survey.role[pointer.target] == Role::Directory;
    pinUnlessPinned(pins, pointer.target, toDirectory ? Pin::Directory : Pin::UnwritableEntry);
  }
  for (const File& file : survey.files) {
    bool anyPinned = false;
    for (const BlockIndex block : file.blocks) anyPinned = anyPinned || pins[block] != Pin::None;
    if (!anyPinned) continue;
    for (const BlockIndex block : file.blocks) pinUnlessPinned(pins, block, Pin::SameFile);
  }
}

void takePrecautions(Pins& pins, const Survey& survey, const Signs& signs) {
  for (const Hold& hold : signs.holds) {
    for (const FileId id : hold.files) pinFile(pins, survey, id, hold.pin);
    for (const BlockIndex block : hold.blocks) {
      // These two only say that nothing is known of a block.
      const bool unexplained = pins[block] == Pin::Orphan || pins[block] == Pin::Leftover;
      if (unexplained || pins[block] == Pin::None) pins[block] = hold.pin;
    }
  }
}

}  // namespace

std::vector<BlockIndex> bootBlocks(const VolumeView& view) {
  constexpr size_t kExtraBlockCount = 0x06;
  // The KERNAL counts this many sectors to a track on every format.
  constexpr int kSectorsPerTrack = 21;
  std::vector<BlockIndex> blocks;
  const BlockIndex first = view.geometry().index({1, 0});
  if (first == kNoBlock || !isBootSector(view.read(first))) return blocks;
  for (int at = 0; at <= view.read(first)[kExtraBlockCount]; ++at) {
    const BlockAddress address{1 + at / kSectorsPerTrack, at % kSectorsPerTrack};
    const BlockIndex block = view.geometry().index(address);
    if (block != kNoBlock) blocks.push_back(block);
  }
  return blocks;
}

bool bamIsUnread(const VolumeView& view, const Survey& survey) {
  const std::vector<BlockIndex>& blocks = view.volume().bam.blocks;
  return std::any_of(blocks.begin(), blocks.end(), [&](BlockIndex block) {
    return view.isBad(block) || isFiller(view.read(block)) ||
           (isZeroed(view.read(block)) && !mayBeAllZeros(view, survey, block));
  });
}

bool bamIsWritable(const VolumeView& view, const Survey& survey) {
  // A false count is common, and so are stray bits. Both at once, row after row, are other data.
  constexpr int kMostNonsenseRows = 2;
  for (const BlockIndex block : view.volume().bam.blocks) {
    if (survey.doubt[block] == Doubt::Damaged ||
        view.volume().isOddTrack(view.geometry().track(block)))
      return false;
  }
  int nonsense = 0;
  for (int track = view.geometry().firstTrack(); track <= view.geometry().lastTrack(); ++track) {
    if (!view.countMatches(track) && view.hasSpareBits(track)) ++nonsense;
  }
  return nonsense <= kMostNonsenseRows && !bamIsUnread(view, survey) &&
         !view.volume().bam.blocks.empty();
}

void pinFile(Pins& pins, const Survey& survey, FileId id, Pin pin) {
  const std::vector<BlockIndex>& blocks = survey.blocksOf(survey.file(id));
  // A file is pinned whole or not at all, and thousands of loop files may share this one.
  if (blocks.empty() || pins[blocks.front()] != Pin::None) return;
  for (const BlockIndex block : blocks) pins[block] = pin;
}

Pins pinBlocks(const VolumeView& view, const Survey& survey, Reuse reuse, bool precautions) {
  return pinBlocks(view, survey, precautions ? readSigns(view, survey) : Signs{}, reuse,
                   precautions);
}

Pins pinBlocks(const VolumeView& view, const Survey& survey, const Signs& signs, Reuse reuse,
               bool precautions) {
  const Geometry& geometry = view.geometry();
  if (refusalOf(view, survey) != Refusal::None) return Pins(geometry.blockCount(), Pin::Refused);

  Pins pins(geometry.blockCount(), Pin::None);
  for (const BlockIndex block : bootBlocks(view)) {
    if (survey.role[block] != Role::System) pins[block] = Pin::Boot;
  }
  for (const BlockIndex block : geometry.blocks()) {
    pinUnlessPinned(pins, block, pinByPlace(view, survey, block));
    pinUnlessPinned(pins, block, pinByReach(survey, block));
    if (pins[block] == Pin::None && survey.role[block] == Role::Unowned) {
      pins[block] = pinUnowned(view, block, reuse);
    }
  }
  pinUnlessPinned(pins, survey.directories.front().blocks.front(), Pin::Directory);
  pinWhatPinnedBlocksName(pins, survey);
  if (precautions) takePrecautions(pins, survey, signs);
  if (!bamIsWritable(view, survey)) {
    for (const BlockIndex block : geometry.blocks())
      pinUnlessPinned(pins, block, Pin::UnwritableBam);
  }
  return pins;
}

}  // namespace cbm_defrag
