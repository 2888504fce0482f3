#include "g64_file.h"

#include <algorithm>
#include <cassert>

#include "../support/text.h"

namespace cbm_defrag {
namespace {

// The header is followed by an offset for each half-track, and then by a speed for each.
constexpr size_t kVersion = 0x08;
constexpr size_t kHalfTrackCount = 0x09;
constexpr size_t kTrackRoom = 0x0A;
constexpr size_t kTable = 0x0C;
constexpr size_t kEntrySize = 4;
/// A track opens with its length.
constexpr size_t kLengthSize = 2;

/// A greater speed is the offset of a map, with two bits for each byte of the track.
constexpr size_t kFastestZone = 3;
constexpr size_t kZonesPerMapByte = 4;

constexpr size_t kUsualTrackRoom = 7928;
/// Twice what a revolution holds. It bounds the work that a track table can ask for.
constexpr size_t kLongestTrack = 16384;

struct Extent {
  size_t offset;
  size_t size;
  size_t halfTrack;
};

size_t numberAt(Bytes file, size_t offset, size_t size) {
  size_t value = 0;
  while (size > 0) value = value << 8 | file[offset + --size];
  return value;
}

void setNumber(std::vector<uint8_t>& file, size_t offset, size_t value) {
  for (; value != 0; value >>= 8) file[offset++] = static_cast<uint8_t>(value);
}

void readSpeedMap(Bytes map, BitTrack& track) {
  track.zones.resize(track.bytes.size());
  for (size_t at = 0; at < track.zones.size(); ++at) {
    track.zones[at] = map[at / kZonesPerMapByte] >> (6 - 2 * (at % kZonesPerMapByte)) & 3;
  }
  track.zone = track.zones.front();
}

/// Speed maps may share bytes with each other, since none is ever written.
void markShared(std::vector<G64Track>& tracks, const std::vector<Extent>& extents) {
  for (size_t index = 0; index < tracks.size(); ++index) {
    G64Track& track = tracks[index];
    for (const Extent& other : extents) {
      const bool overlaps = track.offset < other.offset + other.size &&
                            other.offset < track.offset + track.bits.bytes.size();
      if (overlaps && other.halfTrack != index) track.shared = true;
    }
  }
}

}  // namespace

Error unreadableG64(Bytes file, std::string_view why) {
  const std::string_view name = hasAt(file, 0, kG71Signature) ? "G71" : "G64";
  return {"flux-image",
          join({"This is a ", name, " file, but ", why,
                ". Convert it again from the dump that it was made of, or fetch it again."}),
          join({"unreadable ", name, " image"})};
}

Result<std::vector<G64Track>> readG64(Bytes file) {
  constexpr std::string_view kCutShort = "it is cut short, or its table of tracks is wrong";
  constexpr size_t kNoHalfTrack = SIZE_MAX;
  if (file.size() < kTable) return unreadableG64(file, kCutShort);
  if (file[kVersion] != 0) return unreadableG64(file, "its version is unknown");
  std::vector<G64Track> tracks(2 * kHalfTracksPerSide);
  const size_t count = file[kHalfTrackCount];
  if (count > tracks.size()) return unreadableG64(file, "it lists more tracks than a disk has");
  const size_t tableEnd = kTable + 2 * count * kEntrySize;
  const auto holds = [&](size_t offset, size_t size) {
    return offset >= tableEnd && offset <= file.size() && size <= file.size() - offset;
  };
  if (!holds(tableEnd, 0)) return unreadableG64(file, kCutShort);

  std::vector<Extent> extents;
  for (size_t index = 0; index < count; ++index) {
    const size_t start = numberAt(file, kTable + index * kEntrySize, kEntrySize);
    if (start == 0) continue;
    if (!holds(start, kLengthSize)) return unreadableG64(file, kCutShort);
    const size_t length = numberAt(file, start, kLengthSize);
    if (length > kLongestTrack) return unreadableG64(file, "a track is longer than a disk holds");
    const size_t speed = numberAt(file, kTable + (count + index) * kEntrySize, kEntrySize);
    const size_t mapSize = (length + kZonesPerMapByte - 1) / kZonesPerMapByte;
    const bool hasMap = speed > kFastestZone && length != 0;
    if (!holds(start + kLengthSize, length) || (hasMap && !holds(speed, mapSize))) {
      return unreadableG64(file, kCutShort);
    }
    G64Track& track = tracks[index];
    track.offset = start + kLengthSize;
    track.bits.bytes.assign(file.data() + track.offset, file.data() + track.offset + length);
    track.bits.zone = static_cast<int>(speed & kFastestZone);
    extents.push_back({start, kLengthSize + length, index});
    if (!hasMap) continue;
    readSpeedMap(file.subspan(speed, mapSize), track.bits);
    extents.push_back({speed, mapSize, kNoHalfTrack});
  }
  markShared(tracks, extents);
  return tracks;
}

std::vector<uint8_t> writeG64(const Surface& surface) {
  std::vector<uint8_t> file(kTable + 2 * kHalfTracksPerSide * kEntrySize);
  std::copy(kG64Signature.begin(), kG64Signature.end(), file.begin());
  file[kHalfTrackCount] = kHalfTracksPerSide;
  setNumber(file, kTrackRoom, kUsualTrackRoom);
  for (size_t index = 0; index < kHalfTracksPerSide; ++index) {
    const BitTrack& track = surface.halfTracks[index];
    assert(track.zones.empty() && track.bytes.size() <= kUsualTrackRoom);
    if (track.bytes.empty()) continue;
    const size_t start = file.size();
    file.resize(start + kLengthSize + kUsualTrackRoom);
    setNumber(file, kTable + index * kEntrySize, start);
    setNumber(file, kTable + (kHalfTracksPerSide + index) * kEntrySize, track.zone);
    setNumber(file, start, track.bytes.size());
    std::copy(track.bytes.begin(), track.bytes.end(), &file[start + kLengthSize]);
  }
  return file;
}

}  // namespace cbm_defrag
