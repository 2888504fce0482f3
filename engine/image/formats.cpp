#include "formats.h"

#include <algorithm>
#include <array>
#include <bit>

namespace cbm_defrag {
namespace {

constexpr size_t kDosVersion = 0x02;

constexpr std::array<Zone, 4> kZones1541{{{17, 21}, {24, 19}, {30, 18}, {42, 17}}};
constexpr std::array<Zone, 4> kZones2040{{{17, 21}, {24, 20}, {30, 18}, {35, 17}}};
constexpr std::array<Zone, 4> kZones1571{{{17, 21}, {24, 19}, {30, 18}, {35, 17}}};
constexpr std::array<Zone, 1> kZones1581{{{83, 40}}};
constexpr std::array<Zone, 4> kZones8050{{{39, 29}, {53, 27}, {64, 25}, {77, 23}}};
constexpr std::array<Zone, 1> kZonesNative{{{kMostNativeTracks, 256}}};

constexpr Format kD64{
    .name = "d64",
    .zones = kZones1541,
    .header = {18, 0},
    .firstDirectoryBlock = {18, 1},
    .directorySectors = 19,
    .dosVersion = 'A',
    .nameOffset = 0x90,
    .idOffset = 0xA2,
    .drive = Drive::Cbm1541,
    .interleave = {.file = 10, .directory = 3, .geos = 8, .geosTightensAt = 25},
};

constexpr Format kD67 = [] {
  Format format = kD64;
  format.name = "d67";
  format.zones = kZones2040;
  format.directorySectors = 20;
  format.dosVersion = 1;
  format.drive = Drive::Unmeasured;
  return format;
}();

constexpr Format kD71 = [] {
  Format format = kD64;
  format.name = "d71";
  format.zones = kZones1571;
  format.drive = Drive::Cbm1571;
  format.interleave = {.file = 6, .directory = 3, .geos = 6};
  return format;
}();

constexpr Format kD81{
    .name = "d81",
    .zones = kZones1581,
    .header = {40, 0},
    .firstDirectoryBlock = {40, 3},
    .directorySectors = 40,
    .dosVersion = 'D',
    .nameOffset = 0x04,
    .idOffset = 0x16,
    .drive = Drive::Cbm1581,
    .interleave = {},
    .nesting = Nesting::Partitions,
};

constexpr Format kD80{
    .name = "d80",
    .zones = kZones8050,
    .header = {39, 0},
    .firstDirectoryBlock = {39, 1},
    .directorySectors = 29,
    .dosVersion = 'C',
    .nameOffset = 0x06,
    .idOffset = 0x18,
    .drive = Drive::Unmeasured,
    .interleave = {.file = 6, .directory = 3},
};

constexpr Format kD82 = [] {
  Format format = kD80;
  format.name = "d82";
  format.interleave.file = 5;
  return format;
}();

constexpr Format kDnp{
    .name = "dnp",
    .zones = kZonesNative,
    .header = {1, 1},
    .firstDirectoryBlock = {},
    .directorySectors = 64,
    .dosVersion = 'H',
    .nameOffset = 0x04,
    .idOffset = 0x16,
    .drive = Drive::Unmeasured,
    .interleave = {},
    .allocation = Allocation::Ascending,
    .nesting = Nesting::Subdirectories,
};

Volume withoutBam(const Format& format, size_t offset, int firstTrack, int lastTrack) {
  Volume volume{};
  volume.format = format;
  volume.geometry = Geometry(format.zones, firstTrack, lastTrack);
  volume.offset = offset;
  volume.bam.rows.resize(lastTrack + 1);
  return volume;
}

/// Adds a BAM block and returns its offset in the image.
size_t addBamBlock(Volume& volume, BlockAddress address) {
  volume.bam.blocks.push_back(volume.geometry.index(address));
  return volume.offsetOf(volume.bam.blocks.back());
}

/// Rows of a count byte and its bitmap, back to back from `offset`.
void addRows(Volume& volume, int firstTrack, int lastTrack, size_t offset, size_t bitmapSize) {
  for (int track = firstTrack; track <= lastTrack; ++track, offset += 1 + bitmapSize) {
    if (volume.geometry.hasTrack(track)) volume.bam.rows[track] = {offset, offset + 1, bitmapSize};
  }
}

/// The count of a well-formed row for a track of 17 sectors, or -1.
int extendedRowCount(Bytes header, size_t offset) {
  const Bytes row = header.subspan(offset, 4);
  const int bits = std::popcount(row[1]) + std::popcount(row[2]) + row[3];
  return row[3] <= 1 && row[0] == bits ? bits : -1;
}

/// SpeedDOS and DolphinDOS leave no mark, so five well-formed rows have to do. A sixth beside them
/// means a shifted table (cc1541 before 4.0) or two tables, and then neither can be trusted.
bool hasExtendedBam(Bytes header, size_t offset, bool checkRowBefore) {
  constexpr size_t kSize = 20;
  int free = 0;
  for (size_t row = offset; row < offset + kSize; row += 4) {
    if (extendedRowCount(header, row) < 0) return false;
    free += extendedRowCount(header, row);
  }
  return free > 0 && extendedRowCount(header, offset + kSize) <= 0 &&
         !(checkRowBefore && extendedRowCount(header, offset - 4) > 0);
}

/// A block counts if it has its mark, the DOS version and its complement, or else sane counts.
void addD81Bam(Volume& volume, Bytes image) {
  constexpr size_t kRows = 0x10;
  for (const int sector : {1, 2}) {
    const size_t start = addBamBlock(volume, {volume.directoryTrack(), sector});
    const Bytes block = image.subspan(start, kBlockSize);
    bool sane = true;
    for (size_t row = kRows; row < kBlockSize; row += 6) sane = sane && block[row] <= 40;
    if (sane || (block[kDosVersion] ^ block[kDosVersion + 1]) == 0xFF) {
      addRows(volume, 40 * sector - 39, 40 * sector, start + kRows, 5);
    }
  }
}

/// A 1581 starts its directory where the header's link says. A link that leads nowhere, or into the
/// header and BAM, leaves the usual block: files that other tools find there must stay owned.
bool followHeaderLink(Volume& volume, Bytes image) {
  const BlockIndex linked = VolumeView(volume, image).follow(volume.header());
  const BlockRange system(volume.header(), 1 + volume.bam.blocks.size());
  if (linked == kNoBlock || system.contains(linked)) return false;
  volume.format.firstDirectoryBlock = volume.geometry.address(linked);
  return true;
}

}  // namespace

Volume d64Volume(const Site& site) {
  constexpr size_t kSpeedDos = 0xC0;
  constexpr size_t kDolphinDos = 0xAC;
  constexpr size_t kPrologicDos = 0x90;
  Volume volume = withoutBam(kD64, site.offset, 1, site.tracks);
  const size_t start = addBamBlock(volume, kD64.header);
  const Bytes header = site.image.subspan(start, kBlockSize);
  addRows(volume, 1, 35, start + 4, 3);
  if (header[kDosVersion] == 'P') {
    const bool extended = hasExtendedBam(header, kPrologicDos, false);
    if (extended) addRows(volume, 36, 40, start + kPrologicDos, 3);
    if (extended || hasAt(header, 0xB9, "2P")) {
      volume.format.dosVersion = 'P';
      volume.format.nameOffset = 0xA4;
      volume.format.idOffset = 0xB6;
    }
  } else if (hasExtendedBam(header, kSpeedDos, true)) {
    addRows(volume, 36, 40, start + kSpeedDos, 3);
  } else if (hasExtendedBam(header, kDolphinDos, true)) {
    addRows(volume, 36, 40, start + kDolphinDos, 3);
  }
  return volume;
}

Volume d67Volume(const Site& site) {
  Volume volume = withoutBam(kD67, site.offset, 1, site.tracks);
  addRows(volume, 1, 35, addBamBlock(volume, kD67.header) + 4, 3);
  return volume;
}

Volume d71Volume(const Site& site) {
  constexpr size_t kDoubleSided = 0x03;
  constexpr size_t kSecondSideCounts = 0xDD;
  Volume volume = withoutBam(kD71, site.offset, 1, site.tracks);
  const size_t header = addBamBlock(volume, kD71.header);
  addRows(volume, 1, 35, header + 4, 3);
  if ((site.image[header + kDoubleSided] & 0x80) == 0) return volume;

  const size_t bitmaps = addBamBlock(volume, {53, 0});
  for (size_t row = 0; row < 35; ++row) {
    volume.bam.rows[36 + row] = {header + kSecondSideCounts + row, bitmaps + 3 * row, 3};
  }
  volume.reserved = volume.geometry.blocksOn(53);
  return volume;
}

Volume d81Volume(const Site& site) {
  Volume volume = withoutBam(kD81, site.offset, 1, site.tracks);
  addD81Bam(volume, site.image);
  followHeaderLink(volume, site.image);
  return volume;
}

Volume d80Volume(const Site& site) {
  constexpr int kTracksPerBlock = 50;
  constexpr size_t kFirstTrack = 0x04;
  constexpr size_t kEndTrack = 0x05;
  Volume volume = withoutBam(site.tracks > 77 ? kD82 : kD80, site.offset, 1, site.tracks);
  // An 8050's disk in an 8250's image has two BAM blocks, and files where the others would be.
  BlockAddress next{38, 0};
  for (int first = 1, sector = 0; first <= site.tracks; first += kTracksPerBlock, sector += 3) {
    const BlockAddress address{38, sector};
    const Bytes block =
        site.image.subspan(volume.offsetOf(volume.geometry.index(address)), kBlockSize);
    if (next != address || block[kFirstTrack] != first) break;
    const int last = std::min(first + kTracksPerBlock, int{block[kEndTrack]}) - 1;
    addRows(volume, first, last, addBamBlock(volume, address) + 6, 4);
    next = addressAt(block, kLink);
  }
  return volume;
}

Volume dnpVolume(const Site& site) {
  constexpr size_t kRowSize = 32;
  Volume volume = withoutBam(kDnp, site.offset, 1, site.tracks);
  for (int sector = 2; sector <= 33; ++sector) addBamBlock(volume, {1, sector});
  const size_t start = volume.offsetOf(volume.bam.blocks.front());
  for (int track = 1; track <= site.tracks; ++track) {
    volume.bam.rows[track] = {std::nullopt, start + kRowSize * track, kRowSize};
  }
  volume.bam.highBitFirst = true;
  volume.reserved = {BlockIndex{0}, 1};
  return volume;
}

int nativeTrackCount(Bytes bytes) {
  constexpr size_t kLastTrack = 0x208;
  const bool marked = hasAt(bytes, 0x102, "H") && hasAt(bytes, 0x202, "H\xB7");
  if (!marked || bytes.size() <= kLastTrack) return 0;
  if (bytes[kLastTrack] != 0) return bytes[kLastTrack];
  // Some tools put the count one byte early. That byte is a flag by right, so it must fit the size.
  const uint8_t early = bytes[kLastTrack - 1];
  return early >= bytes.size() / kNativeTrackSize ? early : 0;
}

std::optional<Volume> partitionVolume(const VolumeView& parent, BlockRange extent) {
  constexpr size_t kTrackLength = 40;
  const BlockAddress start = parent.geometry().address(extent.front());
  const int tracks = static_cast<int>(extent.size() / kTrackLength);
  if (start.sector != 0 || extent.size() % kTrackLength != 0 || tracks < 3) return std::nullopt;

  Format format = parent.volume().format;
  format.header = start;
  format.firstDirectoryBlock.track = start.track;
  const Block header = parent.read(extent.front());
  if (header[kDosVersion] != format.dosVersion) return std::nullopt;
  const Volume& outer = parent.volume();
  Volume volume =
      withoutBam(format, outer.offsetOf(extent.front()), start.track, start.track + tracks - 1);
  addD81Bam(volume, parent.image());
  if (!followHeaderLink(volume, parent.image())) return std::nullopt;
  // Any data may open with some link, so an unusual one needs the BAM's mark as well.
  const Block bam = VolumeView(volume, parent.image()).read(volume.bam.blocks.front());
  if (volume.format.firstDirectoryBlock != format.firstDirectoryBlock &&
      !hasAt(bam, kDosVersion, "D\xBB")) {
    return std::nullopt;
  }
  if (outer.errorTable) volume.errorTable = *outer.errorTable + number(extent.front());
  volume.partition = outer.partition;
  return volume;
}

bool looksFormatted(const VolumeView& view) {
  const Format& format = view.volume().format;
  const Block header = view.header();
  return header[kDosVersion] == format.dosVersion ||
         (header[kLink] == format.header.track && view.follow(view.volume().header()) != kNoBlock);
}

}  // namespace cbm_defrag
