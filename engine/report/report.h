#pragma once

// Plain data about a volume, for programs and people.

#include "../timing/measure.h"
#include "inspection.h"

namespace cbm_defrag {

struct FileReport {
  std::string name;
  /// "prg", "seq", "usr", "rel", "del", "cbm", "dir" or "???".
  std::string_view type;
  /// The line that LOAD"$",8 gives, in PETSCII.
  std::string listing;
  /// The subdirectory that lists it; kNoFile in the root.
  FileId parent = kNoFile;
  /// For a loop file, the entry whose blocks it shares.
  FileId sameAs = kNoFile;
  BlockAddress start;
  /// As counted along the chains, and as the entry claims.
  size_t blocks = 0;
  size_t listedBlocks = 0;
  bool closed = true;
  bool locked = false;
  bool geos = false;
  Damage damage = Damage::None;
  Pin pin = Pin::None;
  Effort effort;
};

struct VolumeReport {
  std::string name;
  std::string id;
  /// The first line of the listing, in PETSCII.
  std::string listing;
  Verdict verdict = Verdict::Safe;
  std::vector<Finding> findings;
  int blocksFree = 0;
  /// By FileId.
  std::vector<FileReport> files;
  /// How many blocks have each Pin.
  std::array<size_t, kPinCount> pinned{};
  Effort effort;
};

VolumeReport reportOn(const VolumeView& view, const Inspection& inspection, const Pins& pins,
                      bool precautions);

/// What each block is, for drawing.
struct BlockMap {
  PerBlock<Role> role;
  PerBlock<Pin> pin;
  PerBlock<FileId> owner;
  /// A file's blocks count from 0 in reading order, and so do all directory blocks together.
  PerBlock<uint32_t> order;
};

BlockMap mapOf(const VolumeView& view, const Inspection& inspection, Pins pins);
/// The same, for a caller that has only the bytes.
BlockMap mapOf(const VolumeView& view, Reuse reuse);

}  // namespace cbm_defrag
