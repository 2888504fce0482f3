#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "../container/track_notes.h"
#include "geometry.h"

namespace cbm_defrag {

/// The drive whose timing applies to a volume.
enum class Drive : uint8_t { Cbm1541, Cbm1571, Cbm1581, Unmeasured };

/// How the drive's SAVE walks the disk.
enum class Allocation : uint8_t { AwayFromDirectory, Ascending };

/// What a directory entry may lead to, besides files.
enum class Nesting : uint8_t { None, Partitions, Subdirectories };

struct Interleave {
  int file = 1;
  int directory = 1;
  int geos = 1;
  /// From this track on GEOS uses one less; 0 for never.
  int geosTightensAt = 0;

  int geosOn(int track) const {
    return geosTightensAt != 0 && track >= geosTightensAt ? geos - 1 : geos;
  }
};

/// What all volumes of one format have in common.
struct Format {
  std::string_view name;
  std::span<const Zone> zones;
  BlockAddress header;
  /// Track 0 where the header's link names it.
  BlockAddress firstDirectoryBlock;
  /// How many sectors of the header's track are kept for the directory.
  int directorySectors;
  uint8_t dosVersion;
  uint8_t nameOffset;
  uint8_t idOffset;
  Drive drive;
  Interleave interleave;
  Allocation allocation = Allocation::AwayFromDirectory;
  Nesting nesting = Nesting::None;
};

/// Where one track's part of the BAM lies, as offsets in the image.
struct BamRow {
  std::optional<size_t> count;
  size_t bitmap = 0;
  /// 0 when no BAM covers the track.
  size_t bitmapSize = 0;
};

struct BamLayout {
  std::vector<BlockIndex> blocks;
  /// By track number.
  std::vector<BamRow> rows;
  bool highBitFirst = false;

  bool covers(int track) const { return rows[track].bitmapSize != 0; }
  size_t byteOf(BlockAddress block) const { return rows[block.track].bitmap + block.sector / 8; }
  uint8_t maskOf(int sector) const {
    return highBitFirst ? 0x80 >> (sector % 8) : 1 << (sector % 8);
  }
};

/// One file system in an image: where its parts are, not what they hold.
struct Volume {
  /// The format, as far as this volume follows it: a partition or a third-party DOS adjusts it.
  Format format;
  Geometry geometry;
  size_t offset = 0;
  std::optional<size_t> errorTable;
  BamLayout bam;
  /// Blocks that the drive gives to no file, whatever the BAM says.
  BlockRange reserved;
  /// The number in a CMD partition table; 0 elsewhere.
  int partition = 0;
  /// For a 1581 partition, the position of the volume that holds it.
  std::optional<size_t> parent;
  /// By block number, where its sector begins: five GCR bytes before the header, where DOS starts
  /// the sync. Empty unless the container records it.
  std::vector<Angle> sectorAngles;
  /// From the rim inward. No block on one can be written, not even its link or a BAM in it.
  std::vector<OddTrack> oddTracks;

  bool isOddTrack(int track) const;
  size_t offsetOf(BlockIndex block) const { return offset + number(block) * kBlockSize; }
  BlockIndex header() const { return geometry.index(format.header); }
  int directoryTrack() const { return format.header.track; }
  BlockRange directoryArea() const {
    return {geometry.index({directoryTrack(), 0}), static_cast<size_t>(format.directorySectors)};
  }
};

/// Reads a volume from the bytes of its image.
class VolumeView {
 public:
  VolumeView(const Volume& volume, Bytes image) : volume_(&volume), image_(image) {}

  const Volume& volume() const { return *volume_; }
  const Geometry& geometry() const { return volume_->geometry; }
  Bytes image() const { return image_; }

  Block read(BlockIndex block) const {
    return image_.subspan(volume_->offsetOf(block)).first<kBlockSize>();
  }
  Block header() const { return read(volume_->header()); }

  /// The block named by the two bytes at `offset`, or kNoBlock.
  BlockIndex follow(BlockIndex block, size_t offset = kLink) const {
    return geometry().index(addressAt(read(block), offset));
  }

  /// False on tracks that no BAM covers.
  bool isFree(BlockIndex block) const {
    const BlockAddress address = geometry().address(block);
    const BamLayout& bam = volume_->bam;
    return bam.covers(address.track) &&
           (image_[bam.byteOf(address)] & bam.maskOf(address.sector)) != 0;
  }
  /// By the bitmap.
  int freeOn(int track) const;
  bool countMatches(int track) const;
  /// Whether the bitmap offers sectors that the track lacks.
  bool hasSpareBits(int track) const;
  /// The figure under a directory listing. It trusts the count bytes, as the drive does.
  int blocksFree() const;

  /// Codes 0 and 1 both mean that the block was read without error.
  bool isBad(BlockIndex block) const {
    return volume_->errorTable && image_[*volume_->errorTable + number(block)] > 1;
  }

 private:
  const Volume* volume_;
  Bytes image_;
};

}  // namespace cbm_defrag
