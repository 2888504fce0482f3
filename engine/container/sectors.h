#pragma once

// How DOS records a sector: sync, header, gap, sync, data block, gap.

#include <optional>

#include "gcr.h"
#include "surface.h"

namespace cbm_defrag {

inline constexpr size_t kSectorSize = 256;

/// What reading a sector came to: the drive's job code, which a D64's error table holds too.
enum class SectorStatus : uint8_t {
  Good = 0x01,
  NoHeader = 0x02,        // DOS error 20
  NoSync = 0x03,          // 21
  NoData = 0x04,          // 22
  DataChecksum = 0x05,    // 23
  HeaderChecksum = 0x09,  // 27
  WrongId = 0x0B,         // 29
};

inline constexpr uint8_t kHeaderMark = 0x08;
inline constexpr uint8_t kDataMark = 0x07;

/// The drive takes this many ones in a row for a sync. DOS writes kWrittenSyncBits.
inline constexpr size_t kShortestSyncBits = 10;
inline constexpr size_t kWrittenSyncBits = 40;
/// Mark, checksum, sector, track and ID.
inline constexpr size_t kHeaderBits = 6 * kGcrBitsPerByte;
/// Mark, block and checksum.
inline constexpr size_t kDataBits = (kSectorSize + 2) * kGcrBitsPerByte;
/// Two "off bytes" round a header or a data block up to whole groups. They hold no data.
inline constexpr size_t kOffBits = 2 * kGcrBitsPerByte;

struct Sync {
  /// Of the first bit after it, within the track.
  size_t end = 0;
  size_t length = 0;
};

/// In the order in which they pass the head. A track of nothing but ones has none: it never ends.
std::vector<Sync> findSyncs(const BitTrack& track);

struct SectorHeader {
  int track = 0;
  int sector = 0;
  DiskId id{};
  bool checksumMatches = false;
};

/// The header that starts at `at`, if one does.
std::optional<SectorHeader> readHeader(const BitTrack& track, size_t at);

/// Good, NoData or DataChecksum. `block` gets whatever stands there, even so.
SectorStatus readData(const BitTrack& track, size_t at, std::span<uint8_t, kSectorSize> block);

/// Writes kDataBits bits, and so leaves the sync before and the off bytes after as they are.
void writeData(BitTrack& track, size_t at, Bytes block);

}  // namespace cbm_defrag
