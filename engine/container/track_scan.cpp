#include "track_scan.h"

#include <algorithm>

namespace cbm_defrag {
namespace {

/// A code ends in four ones at most. With this many after it, the next data could make a sync.
constexpr size_t kOnesThatMayJoinASync = kShortestSyncBits - 4;
/// Formatters write up to some 10 bytes of sync. Protection that times one needs far more.
constexpr size_t kLongestUsualSyncBits = size_t{32} * 8;
/// DOS writes 42 at most. This bounds the work on a track that is made of them.
constexpr size_t kMostSyncsRead = 512;

/// Formatters fill gaps with a short pattern, which breaks for a moment wherever writing stopped.
bool isFiller(const BitTrack& track, size_t from, size_t to) {
  constexpr size_t kWindow = 16;
  constexpr int kMostBrokenWindows = 4;
  int broken = 0;
  for (size_t at = from; at + kWindow <= to; at += 8) {
    const unsigned bits = track.bits(at, kWindow);
    const auto repeatsAfter = [&](size_t period) {
      return ((bits ^ bits << period) & 0xFFFF) >> period == 0;
    };
    // The same byte over and over, or the same GCR code.
    if (!repeatsAfter(8) && !repeatsAfter(kGcrBitsPerByte)) ++broken;
  }
  return broken <= kMostBrokenWindows;
}

/// DOS writes $00, or in early versions $0F. Bits that are no code are where writing stopped.
bool hasUsualOffBytes(const BitTrack& track, size_t at) {
  std::array<uint8_t, kOffBits / kGcrBitsPerByte> bytes{};
  return !track.decode(at, bytes) || bytes[0] == 0x00 || bytes[0] == 0x0F;
}

/// DOS finds a header by comparing eight GCR bytes, which reach four bits into the off bytes.
bool endsAsDosExpects(const BitTrack& track, size_t header) {
  constexpr size_t kCompared = size_t{8} * 8 - kHeaderBits;
  return track.bits(header + kHeaderBits, kCompared) ==
         encodeGcr(0) >> (kGcrBitsPerByte - kCompared);
}

class Scanner {
 public:
  Scanner(const BitTrack& track, const TrackName& name)
      : track_(track), name_(name), syncs_(findSyncs(track)) {}

  TrackScan run() {
    const int count = sectorsOnTrack(name_.cylinder);
    scan_.sectors.resize(count);
    for (int number = 0; number < count; ++number) {
      scan_.sectors[number].angle = static_cast<Angle>(kAnglesPerTurn * number / count);
      if (syncs_.empty()) scan_.sectors[number].status = SectorStatus::NoSync;
    }
    for (size_t index = 0; index < std::min(syncs_.size(), kMostSyncsRead); ++index)
      readAfterSync(index);
    if (syncs_.size() > kMostSyncsRead) strayData_ = true;
    judge();
    return std::move(scan_);
  }

 private:
  void odd(std::string_view why) {
    if (scan_.oddity.empty()) scan_.oddity = why;
  }

  /// Counts on past the end of the track, so that later is always greater.
  size_t endOfSync(size_t index) const {
    return syncs_[index % syncs_.size()].end + index / syncs_.size() * track_.bitCount();
  }

  /// From the end of a sync to the next one, leaving out the first `used` bits.
  bool hasOnlyFillerAfter(size_t index, size_t used) const {
    return isFiller(track_, endOfSync(index) + used,
                    endOfSync(index + 1) - syncs_[(index + 1) % syncs_.size()].length);
  }

  void readAfterSync(size_t index) {
    const size_t at = endOfSync(index);
    size_t used = 0;
    if (const std::optional<SectorHeader> header = readHeader(track_, at)) {
      readSector(*header, at, endOfSync(index + 1));
      used = kHeaderBits + kOffBits;
    } else if (readHeader(track_, endOfSync(index + syncs_.size() - 1))) {
      used = kDataBits + kOffBits;
    }
    const bool filler = hasOnlyFillerAfter(index, used);
    // Duplicators leave a lone sync in the last gap, so that is no sign by itself.
    if (used == 0 && !filler) strayData_ = true;
    if (!filler || syncs_[index].length > kLongestUsualSyncBits) scan_.marked = true;
  }

  void readSector(const SectorHeader& header, size_t at, size_t dataAt) {
    if (header.track != name_.number || header.sector >= sectorsOnTrack(name_.cylinder)) {
      if (header.track != name_.number && header.checksumMatches) {
        scan_.namesTracks.push_back(header.track);
      }
      odd("has a sector that does not belong there");
      return;
    }
    scan_.formatted = true;
    ScannedSector& sector = scan_.sectors[header.sector];
    if (sector.status != SectorStatus::NoHeader) {
      // Which of the two a drive gets is chance.
      sector.status = SectorStatus::DataChecksum;
      odd("has a sector twice");
      return;
    }
    const auto bits = static_cast<int64_t>(track_.bitCount());
    const auto start = static_cast<int64_t>(at + track_.bitCount() - kWrittenSyncBits);
    sector.angle = static_cast<Angle>(start * kAnglesPerTurn / bits);
    sector.dataAt = dataAt;
    sector.status = readData(track_, dataAt, sector.block);
    if (header.id != name_.id) sector.status = SectorStatus::WrongId;
    if (!header.checksumMatches || !endsAsDosExpects(track_, at))
      sector.status = SectorStatus::HeaderChecksum;
    if (sector.status != SectorStatus::Good) return;

    const size_t end = dataAt + kDataBits;
    if (track_.bits(end, kOnesThatMayJoinASync) == (1U << kOnesThatMayJoinASync) - 1) {
      odd("has a data block that runs into a sync");
    }
    if (!hasUsualOffBytes(track_, end)) scan_.marked = true;
  }

  void judge() {
    for (const ScannedSector& sector : scan_.sectors) {
      if (sector.status == SectorStatus::NoHeader) odd("lacks a sector");
      if (sector.status == SectorStatus::WrongId) odd("has a sector with another ID");
      if (sector.status != SectorStatus::Good) odd("has a sector that cannot be read");
    }
    if (strayData_) odd("holds data outside its sectors");
    bool usualSpeed = track_.zone == speedZoneOf(name_.cylinder);
    for (const uint8_t zone : track_.zones) usualSpeed = usualSpeed && zone == track_.zone;
    if (!usualSpeed) odd("is recorded at another speed");
    if (scan_.formatted) return;
    // An endless sync hangs the drive, and is made on purpose.
    const bool endlessSync = syncs_.empty() && !track_.bytes.empty() && track_.bits(0, 8) == 0xFF;
    scan_.blank = syncs_.empty() && !endlessSync && isFiller(track_, 0, track_.bitCount());
    scan_.oddity = scan_.blank ? "is not formatted" : "holds data that DOS cannot read";
  }

  const BitTrack& track_;
  const TrackName& name_;
  std::vector<Sync> syncs_;
  TrackScan scan_;
  bool strayData_ = false;
};

}  // namespace

TrackScan scanTrack(const BitTrack& track, const TrackName& name) {
  return Scanner(track, name).run();
}

std::optional<DiskId> idOnTrack(const BitTrack& track, int number) {
  std::optional<DiskId> id;
  for (const Sync& sync : findSyncs(track)) {
    const std::optional<SectorHeader> header = readHeader(track, sync.end);
    if (!header || !header->checksumMatches || header->track != number) continue;
    id = header->id;
    if (header->sector == 0) break;
  }
  return id;
}

}  // namespace cbm_defrag
