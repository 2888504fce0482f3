#pragma once

// The tests' own account of each format. It shares no table with the engine, so that a wrong
// offset in one shows up against the other.

#include <optional>
#include <string>
#include <vector>

#include "image/block.h"

namespace cbm_defrag::test {

using Buffer = std::vector<uint8_t>;

enum class Kind {
  D64,
  SpeedDos,
  DolphinDos,
  PrologicDos,
  D64With42Tracks,
  D71,
  D81,
  D80,
  D82,
  Dnp
};
inline constexpr int kKindCount = static_cast<int>(Kind::Dnp) + 1;

/// "speeddos.d64"
std::string fileNameFor(Kind kind);

struct Medium {
  struct Row {
    std::optional<size_t> count;
    size_t bitmap;
  };

  explicit Medium(Kind kind, int nativeTracks = 4);
  /// The file system in a 1581 partition.
  Medium partition(int track, int tracks) const;

  int sectors(int track) const;
  bool has(BlockAddress block) const;
  size_t offset(BlockAddress block) const;
  size_t size() const { return offset({lastTrack + 1, 0}); }
  std::vector<BlockAddress> blocks() const;
  std::vector<BlockAddress> bamBlocks() const;
  bool inDirectoryArea(BlockAddress block) const;

  std::optional<Row> row(int track) const;
  uint8_t mask(int sector) const {
    return kind == Kind::Dnp ? 0x80 >> sector % 8 : 1 << sector % 8;
  }
  bool isFree(const Buffer& bytes, BlockAddress block) const;

  Kind kind;
  int firstTrack = 1;
  int lastTrack = 35;
  BlockAddress header{18, 0};
  BlockAddress directory{18, 1};
};

}  // namespace cbm_defrag::test
