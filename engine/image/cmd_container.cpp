#include "cmd_container.h"

#include <algorithm>
#include <array>

#include "formats.h"
#include "petscii.h"

namespace cbm_defrag {
namespace {

// Offsets in the system partition.
constexpr size_t kSignature = 0x5F0;
constexpr size_t kHardDiskTableBlock = 0x5E6;
constexpr size_t kFloppyTable = 0x800;
constexpr size_t kHardDiskTable = 0x10000;

// Offsets in an entry of the partition table.
constexpr size_t kEntrySize = 32;
constexpr size_t kType = 0x02;
constexpr size_t kName = 0x05;
constexpr size_t kStart = 0x15;
constexpr size_t kSize = 0x1D;
constexpr uint64_t kUnit = 512;

constexpr std::string_view kPastTheEnd = "it ends past the end of the file";

struct PartitionType {
  std::string_view name;
  VolumeMaker make = nullptr;
  int tracks = 0;
  size_t blocks = 0;
  /// Up to the end of the last track that holds a header or a BAM; on a native one, of their area.
  size_t systemBlocks = 0;
};

constexpr std::array<PartitionType, 8> kTypes{{
    {"unknown"},
    {"native", dnpVolume, 0, 0, 64},
    {"1541", d64Volume, 35, 683, 376},
    {"1571", d71Volume, 70, 1366, 1059},
    {"1581", d81Volume, 80, 3200, 1600},
    {"1581 CP/M"},
    {"print buffer"},
    {"foreign"},
}};

struct Medium {
  std::string_view format;
  size_t system;
  size_t table;
  size_t entries;
  /// Where the partitions' room ends: before the error table, if there is one.
  size_t end;
  bool hasErrorTable;
  /// VICE lets the file grow as blocks are written, so it may end inside a partition.
  bool grows = false;

  size_t tableEnd() const { return table + entries * kEntrySize; }
};

bool overlaps(const Partition& partition, size_t start, size_t end) {
  return partition.offset < end && start < partition.offset + partition.size;
}

void fault(Partition& partition, std::string_view why) {
  if (!partition.faulty) partition.leftAlone = why;
  partition.faulty = true;
}

Bytes entryOf(Bytes bytes, const Medium& medium, size_t number) {
  return bytes.subspan(medium.table + number * kEntrySize, kEntrySize);
}

const PartitionType& typeOf(Bytes entry) {
  return kTypes[entry[kType] < kTypes.size() ? entry[kType] : 0];
}

uint64_t statedSize(Bytes entry) { return bigEndian(entry.subspan(kSize, 3)) * kUnit; }

std::vector<Partition> readTable(Bytes bytes, const Medium& medium) {
  std::vector<Partition> partitions;
  for (size_t number = 1; number < medium.entries; ++number) {
    const Bytes entry = entryOf(bytes, medium, number);
    if (entry[kType] == 0) continue;
    const uint64_t start = bigEndian(entry.subspan(kStart, 3)) * kUnit;
    const uint64_t end = start + statedSize(entry);
    Partition& partition = partitions.emplace_back();
    partition.number = static_cast<int>(number);
    partition.name = readableName(entry.subspan(kName, kNameSize));
    const PartitionType& type = typeOf(entry);
    partition.type = type.name;
    partition.offset = std::min<uint64_t>(start, medium.end);
    partition.size = std::min<uint64_t>(end, medium.end) - partition.offset;
    const bool mayBeShort =
        medium.grows && type.make != nullptr && partition.size >= type.systemBlocks * kBlockSize;
    if (end > medium.end && !mayBeShort) fault(partition, kPastTheEnd);
  }
  return partitions;
}

void faultOverlaps(std::vector<Partition>& partitions, const Medium& medium) {
  for (Partition& partition : partitions) {
    if (overlaps(partition, medium.system, medium.tableEnd())) {
      fault(partition, "it overlaps the system partition");
    }
    for (const Partition& other : partitions) {
      if (&other != &partition && overlaps(partition, other.offset, other.offset + other.size)) {
        fault(partition, "it overlaps partition " + std::to_string(other.number));
      }
    }
  }
}

/// 0 when the partition is too small for its type.
int trackCount(Bytes content, const PartitionType& type, uint64_t size) {
  if (type.tracks != 0) return size >= type.blocks * kBlockSize ? type.tracks : 0;
  const int claimed = nativeTrackCount(content);
  return std::min(static_cast<int>(size / kNativeTrackSize),
                  claimed != 0 ? claimed : kMostNativeTracks);
}

/// Shrinks a volume to the blocks that the file holds. False if one that it lacks is in use: then
/// the file did not stop growing there, but was cut short.
bool shrinkToFit(Volume& volume, Bytes bytes, size_t blocks) {
  Geometry& geometry = volume.geometry;
  if (blocks >= geometry.blockCount()) return true;
  for (const BlockIndex block : BlockRange(blockNumbered(blocks), geometry.blockCount() - blocks)) {
    if (!VolumeView(volume, bytes).isFree(block)) return false;
  }
  const BlockAddress firstMissing = geometry.address(blockNumbered(blocks));
  geometry.cutAt(blockNumbered(blocks));
  // The count of half a track could not be kept right.
  if (volume.bam.rows[firstMissing.track].count) volume.bam.rows[firstMissing.track] = {};
  volume.bam.rows.resize(geometry.lastTrack() + 1);
  return true;
}

Image open(Bytes bytes, const Medium& medium) {
  Image image{medium.format, {}, {}};
  if (medium.tableEnd() > medium.end) return image;
  image.partitions = readTable(bytes, medium);
  faultOverlaps(image.partitions, medium);
  for (Partition& partition : image.partitions) {
    if (partition.faulty) continue;
    const Bytes entry = entryOf(bytes, medium, partition.number);
    const PartitionType& type = typeOf(entry);
    if (type.make == nullptr) {
      partition.leftAlone = "it holds no CBM file system";
      continue;
    }
    const int tracks =
        trackCount(bytes.subspan(partition.offset, partition.size), type, statedSize(entry));
    if (tracks == 0) {
      fault(partition, "it is too small for its type");
      continue;
    }
    Volume volume = type.make({bytes, partition.offset, tracks});
    if (!shrinkToFit(volume, bytes, partition.size / kBlockSize)) {
      fault(partition, kPastTheEnd);
      continue;
    }
    volume.partition = partition.number;
    // The layout is a Commodore drive's, but the mechanism is CMD's.
    volume.format.drive = Drive::Unmeasured;
    volume.format.interleave = {.directory = volume.format.interleave.directory};
    if (medium.hasErrorTable) volume.errorTable = medium.end + partition.offset / kBlockSize;
    image.volumes.push_back(std::move(volume));
  }
  return image;
}

}  // namespace

std::optional<Image> cmdFloppy(Bytes bytes) {
  struct Density {
    std::string_view format;
    size_t blocks;
    size_t system;
  };
  constexpr std::array<Density, 3> kDensities{
      {{"d4m", 12960, 0x320000}, {"d2m", 6480, 0x190000}, {"d1m", 3240, 0xC8000}}};
  for (const auto& [format, blocks, system] : kDensities) {
    const size_t end = blocks * kBlockSize;
    const bool fits = bytes.size() >= end && bytes.size() < end + kNativeTrackSize;
    if (fits && hasAt(bytes, system + kSignature, "CMD FD SERIES")) {
      const bool hasErrorTable = bytes.size() >= end + blocks;
      return open(bytes, {format, system, system + kFloppyTable, 32, end, hasErrorTable});
    }
  }
  return std::nullopt;
}

std::optional<Image> cmdHardDisk(Bytes bytes) {
  for (size_t system = 0; system < bytes.size(); system += kNativeTrackSize) {
    if (!hasAt(bytes, system + kSignature, "CMD HD  ")) continue;
    const size_t stated = bigEndian(bytes.subspan(system + kHardDiskTableBlock, 2)) * kBlockSize;
    const size_t table = system + (stated != 0 ? stated : kHardDiskTable);
    return open(bytes, {"dhd", system, table, 255, bytes.size(), false, true});
  }
  return std::nullopt;
}

}  // namespace cbm_defrag
