#pragma once

// What a container of raw GCR knows about a disk, beyond its blocks.

#include <cstdint>
#include <string>
#include <string_view>

namespace cbm_defrag {

/// A place on a track, in 65,536ths of a revolution from the index.
using Angle = uint16_t;
inline constexpr int64_t kAnglesPerTurn = 65536;

/// A track that is not as DOS would have left it, which is how copy protection looks.
struct OddTrack {
  /// As the volume counts. 0 for a half-track, and for a track beyond the volume's last.
  int track = 0;
  /// "20", "34.5", "36 of side two"
  std::string name;
  /// Completes "Track 20 ...": "has a sector twice".
  std::string_view why;
};

}  // namespace cbm_defrag
