#include "platter.h"

namespace cbm_defrag {
namespace {

/// How a 1541 or 1571 fills a track, in GCR bytes.
struct Recording {
  int length;
  int gap;
};
constexpr int kSectorLength = 354;

Recording recordingOf(int sectors) {
  switch (sectors) {
    case 21:
      return {7692, 8};
    case 19:
      return {7142, 17};
    case 18:
      return {6666, 12};
    case 17:
      return {6250, 9};
    default:
      return {sectors * kSectorLength, 0};
  }
}

}  // namespace

Platter::Platter(const Volume& volume, Spin spin)
    : revolution_(60'000'000 / spin.rpm),
      sectorsPerLane_(volume.format.drive == Drive::Cbm1581 ? 20 : 256),
      tracks_(volume.geometry.lastTrack() + 1) {
  const Geometry& geometry = volume.geometry;
  int turned = 0;
  for (int number = geometry.firstTrack(); number <= geometry.lastTrack(); ++number) {
    const int sectors = geometry.sectors(number);
    const auto [length, gap] = recordingOf(sectors);
    // Formatting starts a track where the last one ended, plus the time to step and settle.
    turned = (turned + sectors * (kSectorLength + gap) - gap + length * 10 / 27) % length;
    const int start = spin.skewPercent ? length * (*spin.skewPercent * number % 100) / 100 : turned;
    const auto time = [&, length = length](int64_t bytes) {
      return static_cast<Micros>(bytes * revolution_ / length);
    };
    tracks_[number] = {geometry.cylinder(number), sectors, time(start), time(kSectorLength + gap)};
  }
}

}  // namespace cbm_defrag
