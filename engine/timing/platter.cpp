#include "platter.h"

#include <cassert>
#include <climits>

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

/// FORMAT starts a track where the last one ended, plus the time to step and settle. In VICE that
/// is 10/27 of a revolution.
int timeToStep(int length) { return length * 10 / 27; }

/// To the nearest byte, so that a disk has the same times as a D64 and as a G64 made from it.
int byteAt(Angle angle, int length) {
  return static_cast<int>((angle * int64_t{length} + kAnglesPerTurn / 2) / kAnglesPerTurn % length);
}

constexpr Micros kMinute = 60'000'000;

}  // namespace

Platter::Platter(const Volume& volume, Spin spin)
    : revolution_(kMinute / spin.rpm),
      sectorsPerLane_(volume.format.drive == Drive::Cbm1581 ? kSectorsOn1581Side : INT_MAX),
      tracks_(volume.geometry.lastTrack() + 1),
      shifts_(volume.sectorAngles.size()) {
  const Geometry& geometry = volume.geometry;
  assert(shifts_.empty() || shifts_.size() >= geometry.blockCount());
  assert(spin.trackStarts.empty() || spin.trackStarts.size() >= tracks_.size());
  int turned = 0;
  for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track) {
    const int sectors = geometry.sectors(track);
    const Recording recording = recordingOf(sectors);
    const int length = recording.length;
    const int slot = kSectorLength + recording.gap;
    const auto time = [&](int64_t bytes) {
      return static_cast<Micros>(bytes * revolution_ / length);
    };
    const size_t first = number(geometry.blocksOn(track).front());

    turned = (turned + sectors * slot - recording.gap + timeToStep(length)) % length;
    int start = shifts_.empty() ? turned : byteAt(volume.sectorAngles[first], length);
    for (int sector = 0; sector < sectors && !shifts_.empty(); ++sector) {
      const int recorded = byteAt(volume.sectorAngles[first + sector], length);
      shifts_[first + sector] = time((recorded - start - sector * slot + 2 * length) % length);
    }
    if (spin.skewPercent) start = length * (*spin.skewPercent * track % 100) / 100;
    if (!spin.trackStarts.empty()) start = spin.trackStarts[track];
    tracks_[track] = {
        geometry.cylinder(track), sectors, time(start), time(slot), start, length, first};
  }
}

}  // namespace cbm_defrag
