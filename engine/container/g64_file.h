#pragma once

// The layout of a G64 or G71 file: a table of half-tracks, and their bits.

#include "../support/result.h"
#include "surface.h"

namespace cbm_defrag {

inline constexpr std::string_view kG64Signature = "GCR-1541";
inline constexpr std::string_view kG71Signature = "GCR-1571";
inline constexpr size_t kHalfTracksPerSide = size_t{2} * kMostTracks;

struct G64Track {
  BitTrack bits;
  /// Where `bits.bytes` stand in the file.
  size_t offset = 0;
  /// Whether some of its bytes serve another track too, or a speed map.
  bool shared = false;
};

/// The half-tracks of two sides, empty where the file has none.
Result<std::vector<G64Track>> readG64(Bytes file);

/// A G64 as VICE writes them. `surface` has no speed maps, and no track longer than a drive writes.
std::vector<uint8_t> writeG64(const Surface& surface);

/// `why` is a clause.
Error unreadableG64(Bytes file, std::string_view why);

}  // namespace cbm_defrag
