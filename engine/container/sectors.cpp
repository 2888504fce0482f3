#include "sectors.h"

#include <bit>
#include <cassert>

namespace cbm_defrag {
namespace {

constexpr size_t kChecksumBit = kDataBits - kGcrBitsPerByte;

uint8_t checksumOf(Bytes bytes) {
  uint8_t sum = 0;
  for (const uint8_t byte : bytes) sum ^= byte;
  return sum;
}

bool hasByte(const BitTrack& track, size_t at, uint8_t byte) {
  return track.bits(at, kGcrBitsPerByte) == encodeGcr(byte);
}

}  // namespace

std::vector<Sync> findSyncs(const BitTrack& track) {
  std::vector<Sync> syncs;
  // The ones at the end of the track belong to a sync that ends after the index.
  size_t ones = 0;
  while (ones < track.bitCount() && track.bit(track.bitCount() - 1 - ones)) ++ones;
  size_t at = 0;
  // A sync is longer than a byte, so it can end only at a byte's first zero.
  for (const uint8_t byte : track.bytes) {
    const size_t leading = std::countl_one(byte);
    ones += leading;
    if (byte != 0xFF) {
      if (ones >= kShortestSyncBits) syncs.push_back({at + leading, ones});
      ones = std::countr_one(byte);
    }
    at += 8;
  }
  return syncs;
}

std::optional<SectorHeader> readHeader(const BitTrack& track, size_t at) {
  std::array<uint8_t, kHeaderBits / kGcrBitsPerByte> bytes{};
  if (!hasByte(track, at, kHeaderMark) || !track.decode(at, bytes)) return std::nullopt;
  const auto [mark, checksum, sector, number, secondOfId, firstOfId] = bytes;
  return SectorHeader{
      number, sector, {firstOfId, secondOfId}, checksum == checksumOf(Bytes(bytes).subspan(2))};
}

SectorStatus readData(const BitTrack& track, size_t at, std::span<uint8_t, kSectorSize> block) {
  const bool valid = track.decode(at + kGcrBitsPerByte, block);
  if (!hasByte(track, at, kDataMark)) return SectorStatus::NoData;
  return valid && hasByte(track, at + kChecksumBit, checksumOf(block)) ? SectorStatus::Good
                                                                       : SectorStatus::DataChecksum;
}

void writeData(BitTrack& track, size_t at, Bytes block) {
  assert(block.size() == kSectorSize);
  track.setBits(at, kGcrBitsPerByte, encodeGcr(kDataMark));
  track.encode(at + kGcrBitsPerByte, block);
  track.setBits(at + kChecksumBit, kGcrBitsPerByte, encodeGcr(checksumOf(block)));
}

}  // namespace cbm_defrag
