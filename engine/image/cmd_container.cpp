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

struct PartitionType {
  std::string_view name;
  VolumeMaker make = nullptr;
  int tracks = 0;
  size_t blocks = 0;
};

constexpr std::array<PartitionType, 8> kTypes{{
    {"unknown"},
    {"native", dnpVolume},
    {"1541", d64Volume, 35, 683},
    {"1571", d71Volume, 70, 1366},
    {"1581", d81Volume, 80, 3200},
    {"1581 CP/M"},
    {"print buffer"},
    {"foreign"},
}};

struct Container {
  std::string_view format;
  size_t system;
  size_t table;
  size_t entries;
  /// Where the partitions' room ends: before the error table, if there is one.
  size_t end;
  bool hasErrorTable;

  size_t tableEnd() const { return table + entries * kEntrySize; }
};

bool overlaps(const Partition& partition, size_t start, size_t end) {
  return partition.offset < end && start < partition.offset + partition.size;
}

void fault(Partition& partition, std::string_view why) {
  if (!partition.faulty) partition.leftAlone = why;
  partition.faulty = true;
}

const PartitionType& typeOf(Bytes bytes, const Container& container, int number) {
  const uint8_t code = bytes[container.table + number * kEntrySize + kType];
  return kTypes[code < kTypes.size() ? code : 0];
}

std::vector<Partition> readTable(Bytes bytes, const Container& container) {
  std::vector<Partition> partitions;
  for (size_t number = 1; number < container.entries; ++number) {
    const Bytes entry = bytes.subspan(container.table + number * kEntrySize, kEntrySize);
    if (entry[kType] == 0) continue;
    const uint64_t start = bigEndian(entry.subspan(kStart, 3)) * kUnit;
    const uint64_t end = start + bigEndian(entry.subspan(kSize, 3)) * kUnit;
    Partition& partition = partitions.emplace_back();
    partition.number = static_cast<int>(number);
    partition.name = readableName(entry.subspan(kName, kNameSize));
    partition.type = typeOf(bytes, container, partition.number).name;
    partition.offset = std::min<uint64_t>(start, container.end);
    partition.size = std::min<uint64_t>(end, container.end) - partition.offset;
    if (end > container.end) fault(partition, "it ends past the end of the file");
  }
  return partitions;
}

void faultOverlaps(std::vector<Partition>& partitions, const Container& container) {
  for (Partition& partition : partitions) {
    if (overlaps(partition, container.system, container.tableEnd())) {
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
int trackCount(Bytes content, const PartitionType& type) {
  if (type.tracks != 0) return content.size() >= type.blocks * kBlockSize ? type.tracks : 0;
  const int claimed = nativeTrackCount(content);
  return std::min(static_cast<int>(content.size() / kNativeTrackSize),
                  claimed != 0 ? claimed : kMostNativeTracks);
}

Image open(Bytes bytes, const Container& container) {
  Image image{container.format, {}, {}};
  if (container.tableEnd() > container.end) return image;
  image.partitions = readTable(bytes, container);
  faultOverlaps(image.partitions, container);
  for (Partition& partition : image.partitions) {
    if (partition.faulty) continue;
    const PartitionType& type = typeOf(bytes, container, partition.number);
    if (type.make == nullptr) {
      partition.leftAlone = "it holds no CBM file system";
      continue;
    }
    const int tracks = trackCount(bytes.subspan(partition.offset, partition.size), type);
    if (tracks == 0) {
      fault(partition, "it is too small for its type");
      continue;
    }
    Volume volume = type.make({bytes, partition.offset, tracks});
    volume.partition = partition.number;
    // The layout is a Commodore drive's, but the mechanism is CMD's.
    volume.format.drive = Drive::Unmeasured;
    volume.format.interleave = {.directory = volume.format.interleave.directory};
    if (container.hasErrorTable) volume.errorTable = container.end + partition.offset / kBlockSize;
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
    return open(bytes, {"dhd", system, table, 255, bytes.size(), false});
  }
  return std::nullopt;
}

}  // namespace cbm_defrag
