#pragma once

// The tests' own writers of G64 and Zipcode. They share no table with the engine.

#include <map>

#include "medium.h"

namespace cbm_defrag::test {

/// Bits are strings of '0' and '1', so that a test can cut and splice them anywhere.
std::string gcr(const Buffer& bytes);
std::string gapBits(size_t bytes);
std::string headerBits(int track, int sector, std::string_view id = "ID");

struct RecordedSector {
  std::string sync = std::string(40, '1');
  std::string header;
  std::string headerGap = gapBits(9);
  std::string dataSync = sync;
  /// Mark, block and checksum.
  std::string data;
  std::string offBytes = gcr({0, 0});
  std::string gap = gapBits(8);
};

struct RecordedTrack {
  std::vector<RecordedSector> sectors;
  /// After the sectors.
  std::string tail;
  int zone = 0;
  /// Four zones to a byte. If there are any, they replace `zone`.
  Buffer speedMap;
  /// How many bits from the start are moved to the end.
  size_t turn = 0;

  std::string bits() const;
};

/// A D64 or a D71 as bits, each track turned by an odd number of them.
class Recording {
 public:
  explicit Recording(const Buffer& plain, std::string_view id = "ID");

  /// A second side counts on from 36.
  RecordedTrack& track(int number) { return halfTracks_[entryOf(number)]; }
  RecordedTrack& halfTrackAfter(int number) { return halfTracks_[entryOf(number) + 1]; }
  /// Where the file holds the offset of a track.
  size_t tableEntry(int number) const { return 12 + 4 * entryOf(number); }

  /// A G64, or for two sides a G71.
  Buffer file() const;

 private:
  size_t entryOf(int number) const;

  bool twoSides_;
  std::map<size_t, RecordedTrack> halfTracks_;
};

/// The four or five parts for a D64 of 35 or 40 tracks.
std::vector<Buffer> zipcodeParts(const Buffer& d64);
Buffer joined(const std::vector<Buffer>& parts);

/// One input for each parser and its odd corners, by file name.
std::map<std::string, Buffer> containerSeeds();

}  // namespace cbm_defrag::test
