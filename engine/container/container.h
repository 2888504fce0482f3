#pragma once

// The first stage: files that store their blocks in some code. Each gives them as a plain image
// and takes them back, so that no later stage knows how they are stored.

#include "../support/result.h"
#include "surface.h"
#include "track_notes.h"

namespace cbm_defrag {

/// Transfer protocols pad a file to whole packets, of at most 1 KiB.
inline constexpr size_t kMostStrayBytes = 1023;

/// What a container holds.
struct Unpacked {
  /// A D64, or with two sides a D71. It has an error table if any sector is bad.
  std::vector<uint8_t> image;
  int tracks = 0;
  int sides = 1;
  /// As in Volume.
  std::vector<Angle> sectorAngles;
  std::vector<OddTrack> oddTracks;
  /// The first thing that `image` lacks and a program could depend on, as a clause. Else empty.
  std::string loss;
};

struct Container {
  /// Whether the file seems to be of this kind, be it whole or not.
  bool (*claims)(Bytes file);
  Result<Unpacked> (*unpack)(Bytes file);
  /// `file`, which has unpacked, with the blocks of `image` in place of its own. Null if results
  /// are saved as plain images.
  std::vector<uint8_t> (*store)(Bytes file, Bytes image) = nullptr;
  /// The first side of a file that has unpacked. Null if it records only blocks.
  Surface (*surface)(Bytes file) = nullptr;
};

struct FormatInfo {
  /// Also the file name's extension, but for Zipcode, which has none.
  std::string_view id;
  std::string_view label;
  /// Null for a plain image, which is its own blocks.
  const Container* container = nullptr;
};

/// Every format that opens.
std::span<const FormatInfo> allFormats();

}  // namespace cbm_defrag
