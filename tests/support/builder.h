#pragma once

#include <memory>
#include <string_view>

#include "medium.h"
#include "support/random.h"

namespace cbm_defrag::test {

using Chain = std::vector<BlockAddress>;

inline constexpr uint8_t kDel = 0x80;
inline constexpr uint8_t kSeq = 0x81;
inline constexpr uint8_t kPrg = 0x82;
inline constexpr uint8_t kUsr = 0x83;
inline constexpr uint8_t kSplat = 0x02;

struct BuiltFile {
  /// The offset of the directory entry in the image.
  size_t entry = 0;
  Chain data;
  /// Side sectors, or the info block and the record index.
  Chain index;
};

/// Writes disks for tests. Unless told where, it scatters blocks at random.
class Builder {
 public:
  explicit Builder(Kind kind = Kind::D64, uint32_t seed = 1, int nativeTracks = 4);

  const Medium& medium() const { return medium_; }
  Buffer& bytes() { return *bytes_; }
  uint8_t* at(BlockAddress block) { return bytes().data() + medium_.offset(block); }
  /// Outside the directory's area.
  int room() const { return static_cast<int>(pool_->size()); }

  BuiltFile file(std::string_view name, int blocks, uint8_t type = kPrg);
  BuiltFile fileAt(std::string_view name, const Chain& blocks, uint8_t type = kPrg);
  /// An entry alone: art, or a loop file.
  size_t entry(std::string_view name, uint8_t type, BlockAddress start, int blocks = 0);
  BuiltFile rel(std::string_view name, int blocks);
  BuiltFile geos(std::string_view name, int blocks);
  /// A record of 0 blocks is an empty one.
  BuiltFile vlir(std::string_view name, const std::vector<int>& records);

  /// Signs the disk as GEOS's, and returns a builder whose entries go into the border block.
  Builder geosBorder();
  /// Returns a builder for the new subdirectory.
  Builder subdirectory(std::string_view name);
  Builder partition(std::string_view name, int track, int tracks);
  BlockAddress directoryHeader() const { return header_; }

  /// A block of data that no file owns: a leftover if it is free, else an orphan.
  BlockAddress stray(bool allocated);
  /// Takes up all room with one file, and the directory's area with orphans.
  void fillUp();

  void setFree(BlockAddress block, bool free);
  void link(BlockAddress from, BlockAddress to, size_t offset = 0);
  void write(size_t offset, std::string_view text);
  void setError(BlockAddress block, uint8_t code);

 private:
  void format();
  BlockAddress take();
  Chain take(int blocks);
  void fill(BlockAddress block);
  void writeChain(const Chain& blocks);
  void growDirectory();
  BuiltFile geosEntry(std::string_view name, BlockAddress start, bool vlir);

  Medium medium_;
  std::shared_ptr<Buffer> bytes_;
  std::shared_ptr<Chain> pool_ = std::make_shared<Chain>();
  Random random_;
  BlockAddress header_;
  BlockAddress directory_;
  int slot_ = 0;
};

}  // namespace cbm_defrag::test
