#pragma once

// Reads a track as DOS would, and judges whether DOS could have written it.

#include <string_view>

#include "sectors.h"
#include "track_notes.h"

namespace cbm_defrag {

struct ScannedSector {
  SectorStatus status = SectorStatus::NoHeader;
  Angle angle = 0;
  /// Where its data block starts on the track.
  size_t dataAt = 0;
  /// As far as it could be read; zeros without a header.
  std::array<uint8_t, kSectorSize> block{};
};

struct TrackScan {
  /// By sector number.
  std::vector<ScannedSector> sectors;
  /// Whether any header names one of these sectors.
  bool formatted = false;
  /// Nothing is recorded but filler.
  bool blank = false;
  /// The other tracks that sound headers name, as those of a track that is wider than usual do.
  std::vector<int> namesTracks;
  /// As in OddTrack. Empty if the track is standard, and any of its blocks may be rewritten.
  std::string_view oddity;
  /// Whether something outside the sectors may have a meaning. Rewriting them does not disturb it.
  bool marked = false;
};

/// What DOS looks for on a track. The second side of a 1571 counts on from 36.
struct TrackName {
  int number = 0;
  int cylinder = 0;
  DiskId id{};
};

TrackScan scanTrack(const BitTrack& track, const TrackName& name);

/// The ID of sector 0, or failing that, of another sector.
std::optional<DiskId> idOnTrack(const BitTrack& track, int number);

}  // namespace cbm_defrag
