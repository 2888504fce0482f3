#pragma once

// One side of a 1541 disk as the head meets it: bits, not blocks.

#include <array>
#include <vector>

#include "../support/bytes.h"

namespace cbm_defrag {

inline constexpr int kUsualTracks = 35;
/// As far as the head can go.
inline constexpr int kMostTracks = 42;

/// The speed that DOS uses on a track: 3, the densest, at the rim, down to 0.
constexpr int speedZoneOf(int track) {
  return (track <= 17 ? 1 : 0) + (track <= 24 ? 1 : 0) + (track <= 30 ? 1 : 0);
}

constexpr int sectorsOnTrack(int track) {
  return std::array{17, 18, 19, 21}[static_cast<size_t>(speedZoneOf(track))];
}

/// How many blocks lie on tracks 1 to `tracks`.
constexpr size_t blocksOnTracks(int tracks) {
  size_t blocks = 0;
  for (int track = 1; track <= tracks; ++track) blocks += sectorsOnTrack(track);
  return blocks;
}

/// A circle of bits. Positions count bits from the index, and go round past the end.
struct BitTrack {
  /// Highest bit first. Empty where nothing is recorded; no position may then be asked for.
  std::vector<uint8_t> bytes;
  /// At 300 rpm a bit takes (16 - zone) / 4 microseconds.
  int zone = 0;
  /// Where the speed changes along the track: the zone of each of `bytes`, the first of which is
  /// `zone`. Otherwise empty.
  std::vector<uint8_t> zones;

  size_t bitCount() const { return bytes.size() * 8; }
  bool bit(size_t at) const { return (bytes[at / 8 % bytes.size()] >> (7 - at % 8) & 1) != 0; }
  int zoneAt(size_t at) const { return zones.empty() ? zone : zones[at / 8 % zones.size()]; }

  /// Up to 16 bits, the first of them highest.
  unsigned bits(size_t at, size_t count) const;
  void setBits(size_t at, size_t count, unsigned value);

  /// Decodes GCR until `plain` is full. False if it met bits that are no code.
  bool decode(size_t at, std::span<uint8_t> plain) const;
  void encode(size_t at, Bytes plain);
};

struct Surface {
  /// Track 1, track 1.5, track 2 and so on.
  std::array<BitTrack, size_t{2} * kMostTracks> halfTracks;

  static constexpr size_t halfTrackOf(int track) { return 2 * static_cast<size_t>(track - 1); }
  const BitTrack& track(int number) const { return halfTracks[halfTrackOf(number)]; }
  BitTrack& track(int number) { return halfTracks[halfTrackOf(number)]; }
};

/// The two characters given to FORMAT, in the order of the directory listing.
using DiskId = std::array<uint8_t, 2>;

/// The disk that a D64 stands for. `blocks` are whole tracks, 42 at most. `errors` is empty, or
/// has a code for each block: those for DOS errors 20 to 23, 27 and 29 are recorded as such damage.
/// `trackStarts` says by track number where sector 0 begins, in GCR bytes from the index. Tracks
/// that it leaves out lie as in VICE.
Surface recordSurface(Bytes blocks, DiskId id, Bytes errors = {},
                      std::span<const int> trackStarts = {});

}  // namespace cbm_defrag
