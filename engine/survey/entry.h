#pragma once

#include "../image/block.h"
#include "../image/petscii.h"

namespace cbm_defrag {

enum class FileType : uint8_t { Del, Seq, Prg, Usr, Rel, Partition, Directory, Unknown };

/// One of the eight slots of a directory block.
class Entry {
 public:
  static constexpr size_t kSize = 32;
  static constexpr size_t kType = 0x02;
  static constexpr size_t kStart = 0x03;
  static constexpr size_t kName = 0x05;
  /// The side sectors of a REL file, or the info block of a GEOS file.
  static constexpr size_t kExtra = 0x15;
  static constexpr size_t kGeosStructure = 0x17;
  static constexpr size_t kGeosType = 0x18;
  /// The new chain, during a save-with-replace.
  static constexpr size_t kReplacement = 0x1C;
  static constexpr size_t kBlockCount = 0x1E;

  Entry(Block block, size_t offset) : bytes_(block.subspan(offset, kSize)) {}

  bool isUsed() const { return bytes_[kType] != 0; }
  FileType type() const { return static_cast<FileType>(bytes_[kType] & 7); }
  bool isClosed() const { return (bytes_[kType] & 0x80) != 0; }
  bool isLocked() const { return (bytes_[kType] & 0x40) != 0; }
  bool isBeingReplaced() const { return (bytes_[kType] & 0x20) != 0; }
  Bytes name() const { return bytes_.subspan(kName, kNameSize); }
  size_t listedBlocks() const { return bytes_[kBlockCount] | bytes_[kBlockCount + 1] << 8; }

  BlockAddress start() const { return addressAt(bytes_, kStart); }
  BlockAddress extra() const { return addressAt(bytes_, kExtra); }
  BlockAddress replacement() const { return addressAt(bytes_, kReplacement); }
  int geosType() const { return type() == FileType::Rel ? 0 : bytes_[kGeosType]; }
  bool claimsVlir() const { return geosType() != 0 && bytes_[kGeosStructure] == 1; }
  /// The Transwarp loader fills the entry with fields of its own, which we cannot keep in step.
  bool isTranswarp() const { return hasAt(bytes_, kExtra, "TW"); }

  /// Lines that only decorate the listing are DEL entries or have no size.
  bool mayBeArt() const { return type() == FileType::Del || listedBlocks() == 0; }

 private:
  Bytes bytes_;
};

}  // namespace cbm_defrag
