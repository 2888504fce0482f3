#include "geometry.h"

#include <algorithm>
#include <cstdlib>

namespace cbm_defrag {

Geometry::Geometry(std::span<const Zone> zones, int firstTrack, int lastTrack)
    : firstTrack_(firstTrack),
      lastTrack_(lastTrack),
      cylinders_(zones.back().lastCylinder),
      starts_(lastTrack + 2) {
  for (int track = firstTrack; track <= lastTrack; ++track) {
    const auto zone = std::find_if(zones.begin(), zones.end(), [&](const Zone& candidate) {
      return cylinder(track) <= candidate.lastCylinder;
    });
    starts_[track + 1] = starts_[track] + zone->sectors;
    trackOf_.resize(starts_[track + 1], static_cast<uint8_t>(track));
  }
}

void Geometry::cutAt(BlockIndex end) {
  trackOf_.resize(number(end));
  lastTrack_ = trackOf_.back();
  starts_[lastTrack_ + 1] = static_cast<uint32_t>(number(end));
}

int Geometry::distance(int from, int to) const { return std::abs(cylinder(from) - cylinder(to)); }

}  // namespace cbm_defrag
