#pragma once

// Changes for the fuzzer that get past a container's checksums and into its corners.

#include "container/g64.h"
#include "container/g64_file.h"
#include "container/sectors.h"
#include "support/random.h"

namespace cbm_defrag {

/// Gives a track the offset or the speeds of another, or nearly.
inline void mutateTrackTable(std::span<uint8_t> file, Random& random) {
  constexpr size_t kTable = 12;
  const size_t entries = size_t{2} * file[9];
  const size_t to = kTable + 4 * random.below(entries);
  const size_t from = kTable + 8 * random.below(entries / 2);
  std::memmove(&file[to], &file[from], 4);
  if (random.below(2) == 0) file[to + random.below(2)] = random.below(256);
}

/// Writes a sound header, a sync or a gap, at the places where they matter.
inline void mutateTrack(BitTrack& track, Random& random) {
  const std::vector<Sync> syncs = findSyncs(track);
  if (syncs.empty()) return;
  const size_t at = syncs[random.below(syncs.size())].end;
  const std::optional<SectorHeader> header = readHeader(track, at);
  if (header && random.below(2) == 0) {
    std::array<uint8_t, 6> bytes{};
    track.decode(at, bytes);
    bytes[2 + random.below(4)] = random.below(kMostTracks);
    bytes[1] = bytes[2] ^ bytes[3] ^ bytes[4] ^ bytes[5];
    track.encode(at, bytes);
    return;
  }
  const size_t near =
      std::array{track.bitCount() * 16 - 16, kHeaderBits, kDataBits}[random.below(3)];
  track.setBits(at + near + random.below(24), random.between(1, 16),
                std::array{0xFFFFU, 0x5555U, 0U}[random.below(3)]);
}

/// False if `file` is no G64 or G71 that can be read.
inline bool mutateGcr(std::span<uint8_t> file, Random& random) {
  if (!kG64.claims(file) && !kG71.claims(file)) return false;
  Result<std::vector<G64Track>> tracks = readG64(file);
  if (!tracks || file[9] == 0) return false;
  if (random.below(4) == 0) {
    mutateTrackTable(file, random);
    return true;
  }
  G64Track& track = (*tracks)[random.below(file[9]) & ~size_t{1}];
  mutateTrack(track.bits, random);
  std::copy(track.bits.bytes.begin(), track.bits.bytes.end(), file.data() + track.offset);
  return true;
}

/// Puts a changed plain image into the file that it came from. False for a Zipcode set, whose
/// records blind changes hit often enough.
inline bool putBack(std::span<uint8_t> file, std::string_view format, Bytes plain) {
  const bool gcr = format == "g64" || format == "g71";
  if (!gcr && plain.size() != file.size()) return false;
  const std::vector<uint8_t> stored =
      gcr ? kG64.store(file, plain) : std::vector<uint8_t>(plain.begin(), plain.end());
  std::copy(stored.begin(), stored.end(), file.begin());
  return true;
}

}  // namespace cbm_defrag
