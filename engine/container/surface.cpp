#include "surface.h"

#include <cassert>

#include "sectors.h"

namespace cbm_defrag {
namespace {

/// How a 1541 fills a track, in GCR bytes.
struct Recording {
  size_t length;
  size_t gap;
};
constexpr std::array<Recording, 4> kRecordingByZone{{{6250, 9}, {6666, 12}, {7142, 17}, {7692, 8}}};
constexpr uint8_t kGapByte = 0x55;
constexpr size_t kHeaderGapBits = size_t{9} * 8;
constexpr uint8_t kHeaderOffByte = 0x0F;

// Positions in a sector, from the start of its first sync.
constexpr size_t kHeaderAt = kWrittenSyncBits;
constexpr size_t kDataAt = kHeaderAt + kHeaderBits + kOffBits + kHeaderGapBits + kWrittenSyncBits;
constexpr size_t kSectorLength = (kDataAt + kDataBits + kOffBits) / 8;

void writeSyncBefore(BitTrack& track, size_t end) {
  for (size_t at = end - kWrittenSyncBits; at < end; at += 8) track.setBits(at, 8, 0xFF);
}

/// Only its second code changes. A first one that opened with a one would lengthen the sync.
void spoilByte(BitTrack& track, size_t at) {
  track.setBits(at, kGcrBitsPerByte,
                encodeGcr(decodeGcr(track.bits(at, kGcrBitsPerByte)).value ^ 1));
}

void recordSector(BitTrack& track, size_t at, SectorHeader header, Bytes block,
                  SectorStatus status) {
  if (status != SectorStatus::NoSync) {
    writeSyncBefore(track, at + kHeaderAt);
    writeSyncBefore(track, at + kDataAt);
  }
  if (status == SectorStatus::WrongId) header.id[0] ^= 0xFF;
  const auto sector = static_cast<uint8_t>(header.sector);
  const auto number = static_cast<uint8_t>(header.track);
  const auto checksum = static_cast<uint8_t>(sector ^ number ^ header.id[0] ^ header.id[1]);
  track.encode(at + kHeaderAt, std::array{kHeaderMark, checksum, sector, number, header.id[1],
                                          header.id[0], kHeaderOffByte, kHeaderOffByte});
  writeData(track, at + kDataAt, block);
  track.encode(at + kDataAt + kDataBits, std::array<uint8_t, 2>{});

  if (status == SectorStatus::NoHeader) spoilByte(track, at + kHeaderAt);
  if (status == SectorStatus::HeaderChecksum) spoilByte(track, at + kHeaderAt + kGcrBitsPerByte);
  if (status == SectorStatus::NoData) spoilByte(track, at + kDataAt);
  if (status == SectorStatus::DataChecksum) {
    spoilByte(track, at + kDataAt + kDataBits - kGcrBitsPerByte);
  }
}

}  // namespace

unsigned BitTrack::bits(size_t at, size_t count) const {
  // Sixteen bits touch three bytes at most.
  unsigned window = 0;
  for (size_t byte = at / 8; byte < at / 8 + 3; ++byte) {
    window = window << 8 | bytes[byte < bytes.size() ? byte : byte % bytes.size()];
  }
  return window >> (24 - at % 8 - count) & ((1U << count) - 1);
}

void BitTrack::setBits(size_t at, size_t count, unsigned value) {
  const size_t spare = 24 - at % 8 - count;
  const unsigned mask = ((1U << count) - 1) << spare;
  for (size_t index = at / 8, shift = 24; shift != 0; ++index) {
    shift -= 8;
    uint8_t& byte = bytes[index < bytes.size() ? index : index % bytes.size()];
    byte = static_cast<uint8_t>((byte & ~(mask >> shift)) | (value << spare & mask) >> shift);
  }
}

bool BitTrack::decode(size_t at, std::span<uint8_t> plain) const {
  bool valid = true;
  // Nearly all the time that a G64 takes is spent here, so each byte is fetched only once.
  size_t index = at / 8 % bytes.size();
  unsigned window = bytes[index];
  size_t held = 8 - at % 8;
  for (uint8_t& byte : plain) {
    for (; held < kGcrBitsPerByte; held += 8) {
      if (++index == bytes.size()) index = 0;
      window = window << 8 | bytes[index];
    }
    held -= kGcrBitsPerByte;
    const DecodedByte decoded = decodeGcr(window >> held);
    byte = decoded.value;
    valid = valid && decoded.valid;
  }
  return valid;
}

void BitTrack::encode(size_t at, Bytes plain) {
  for (const uint8_t byte : plain) {
    setBits(at, kGcrBitsPerByte, encodeGcr(byte));
    at += kGcrBitsPerByte;
  }
}

Surface recordSurface(Bytes blocks, DiskId id, Bytes errors, std::span<const int> trackStarts) {
  assert(blocks.size() <= blocksOnTracks(kMostTracks) * kSectorSize);
  Surface surface;
  size_t block = 0;
  size_t turned = 0;
  for (int number = 1; block * kSectorSize < blocks.size(); ++number) {
    BitTrack& track = surface.track(number);
    track.zone = speedZoneOf(number);
    const auto [length, gap] = kRecordingByZone[track.zone];
    track.bytes.assign(length, kGapByte);
    const int sectors = sectorsOnTrack(number);
    // Formatting starts a track where the last one ended, plus the time to step and settle.
    turned = (turned + sectors * (kSectorLength + gap) - gap + length * 10 / 27) % length;
    const size_t start = number < std::ssize(trackStarts) ? trackStarts[number] : turned;
    for (int sector = 0; sector < sectors; ++sector, ++block) {
      recordSector(track, 8 * (start + sector * (kSectorLength + gap)), {number, sector, id},
                   blocks.subspan(block * kSectorSize, kSectorSize),
                   errors.empty() ? SectorStatus::Good : SectorStatus{errors[block]});
    }
  }
  return surface;
}

}  // namespace cbm_defrag
