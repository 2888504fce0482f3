#include "g64.h"

#include <algorithm>

#include "../support/text.h"
#include "g64_file.h"
#include "track_scan.h"

namespace cbm_defrag {
namespace {

constexpr int kDirectoryTrack = 18;
/// Where the ID stands in 18/0, and where PrologicDOS has it.
constexpr size_t kListedId = blocksOnTracks(kDirectoryTrack - 1) * kSectorSize + 0xA2;
constexpr size_t kListedPrologicId = blocksOnTracks(kDirectoryTrack - 1) * kSectorSize + 0xB6;
/// cc1541 gives this to every disk, so no program can tell a disk by it.
constexpr DiskId kStandInId{'2', 'A'};

int sideOf(size_t halfTrack) { return halfTrack < kHalfTracksPerSide ? 0 : 1; }
int cylinderOf(size_t halfTrack) {
  return static_cast<int>(halfTrack % kHalfTracksPerSide / 2) + 1;
}
bool isHalf(size_t halfTrack) { return halfTrack % 2 != 0; }

std::string nameOf(size_t halfTrack) {
  return join({grouped(cylinderOf(halfTrack)), isHalf(halfTrack) ? ".5" : "",
               sideOf(halfTrack) != 0 ? " of side two" : ""});
}

/// The ID that a drive takes for the disk's: that of 18/0, or failing that, of any sector.
DiskId idOf(const std::vector<G64Track>& tracks) {
  std::optional<DiskId> id;
  for (int step = 0; step < kUsualTracks && !id; ++step) {
    const int number = (kDirectoryTrack - 1 + step) % kUsualTracks + 1;
    id = idOnTrack(tracks[Surface::halfTrackOf(number)].bits, number);
  }
  return id.value_or(DiskId{});
}

/// A file's tracks, and the disk that a drive finds on them.
class GcrDisk {
 public:
  GcrDisk(Bytes file, std::vector<G64Track> tracks)
      : tracks_(std::move(tracks)), scans_(tracks_.size()), id_(idOf(tracks_)) {
    for (size_t index = 0; index < tracks_.size(); ++index) {
      const int cylinder = cylinderOf(index);
      // No header names track 0 by right, so on a half-track each sector counts as another's.
      const int number = isHalf(index) ? 0 : cylinder + sideOf(index) * kUsualTracks;
      scans_[index] = scanTrack(tracks_[index].bits, {number, cylinder, id_});
      if (!scans_[index].formatted || isHalf(index)) continue;
      if (sideOf(index) == 0) cylinders_ = std::max({cylinders_, cylinder, kUsualTracks});
      if (sideOf(index) != 0 && hasAt(file, 0, kG71Signature)) sides_ = 2;
    }
    if (sides_ == 2) cylinders_ = kUsualTracks;
    for (size_t index = 0; index < tracks_.size(); ++index) findRepeats(index);
  }

  bool hasSectors() const { return cylinders_ != 0; }

  Unpacked unpack() const {
    Unpacked unpacked;
    unpacked.tracks = sides_ * cylinders_;
    unpacked.sides = sides_;
    std::vector<uint8_t> errors;
    bool anyBad = false;
    for (size_t index = 0; index < tracks_.size(); ++index) {
      note(index, unpacked);
      if (trackOf(index) == 0) continue;
      for (const ScannedSector& sector : scans_[index].sectors) {
        unpacked.image.insert(unpacked.image.end(), sector.block.begin(), sector.block.end());
        unpacked.sectorAngles.push_back(sector.angle);
        errors.push_back(static_cast<uint8_t>(sector.status));
        anyBad = anyBad || sector.status != SectorStatus::Good;
      }
    }
    if (anyBad) unpacked.image.insert(unpacked.image.end(), errors.begin(), errors.end());
    const auto listedAt = [&](size_t offset) {
      return sameBytes(Bytes(unpacked.image).subspan(offset, id_.size()), id_);
    };
    if (unpacked.loss.empty() && id_ != kStandInId && !listedAt(kListedId) &&
        !listedAt(kListedPrologicId)) {
      unpacked.loss = "its sectors bear another ID than its directory, and a program may check it";
    }
    return unpacked;
  }

  /// Odd tracks are never written. If `image` differs there, the result will not compare equal.
  void store(Bytes image, std::vector<uint8_t>& file) {
    for (size_t index = 0; index < tracks_.size(); ++index) {
      if (trackOf(index) == 0) continue;
      BitTrack& bits = tracks_[index].bits;
      const bool standard = oddityOf(index).empty();
      for (const ScannedSector& sector : scans_[index].sectors) {
        const Bytes block = image.first(kSectorSize);
        image = image.subspan(kSectorSize);
        if (standard && !sameBytes(block, sector.block)) writeData(bits, sector.dataAt, block);
      }
      if (standard) std::copy(bits.bytes.begin(), bits.bytes.end(), &file[tracks_[index].offset]);
    }
  }

 private:
  /// As the volume counts; 0 if it is none of the volume's.
  int trackOf(size_t halfTrack) const {
    const bool inside =
        !isHalf(halfTrack) && sideOf(halfTrack) < sides_ && cylinderOf(halfTrack) <= cylinders_;
    return inside ? cylinderOf(halfTrack) + sideOf(halfTrack) * kUsualTracks : 0;
  }

  /// Sectors that stand on a second track too would differ from there, once they were rewritten.
  void findRepeats(size_t halfTrack) {
    for (const int named : scans_[halfTrack].namesTracks) {
      const int cylinder = named - sideOf(halfTrack) * kUsualTracks;
      if (cylinder < 1 || cylinder > kMostTracks) continue;
      TrackScan& scan =
          scans_[sideOf(halfTrack) * kHalfTracksPerSide + Surface::halfTrackOf(cylinder)];
      if (scan.oddity.empty()) scan.oddity = "has sectors that stand on another track too";
    }
  }

  std::string_view oddityOf(size_t halfTrack) const {
    const TrackScan& scan = scans_[halfTrack];
    if (trackOf(halfTrack) == 0) return scan.blank ? "" : "holds data where DOS has none";
    return tracks_[halfTrack].shared ? "shares its bytes in the file" : scan.oddity;
  }

  void note(size_t halfTrack, Unpacked& unpacked) const {
    std::string_view why = oddityOf(halfTrack);
    if (!why.empty()) unpacked.oddTracks.push_back({trackOf(halfTrack), nameOf(halfTrack), why});
    if (why.empty() && scans_[halfTrack].marked) why = "has marks between its sectors";
    if (!why.empty() && unpacked.loss.empty()) {
      unpacked.loss =
          join({"track ", nameOf(halfTrack), " ", why, ", which may be copy protection"});
    }
  }

  std::vector<G64Track> tracks_;
  std::vector<TrackScan> scans_;
  DiskId id_;
  int cylinders_ = 0;
  int sides_ = 1;
};

Result<Unpacked> unpack(Bytes file) {
  Result<std::vector<G64Track>> tracks = readG64(file);
  if (!tracks) return tracks.error();
  const GcrDisk disk(file, std::move(*tracks));
  if (!disk.hasSectors()) return unreadableG64(file, "it holds no sector that DOS could find");
  return disk.unpack();
}

std::vector<uint8_t> store(Bytes file, Bytes image) {
  std::vector<uint8_t> result(file.begin(), file.end());
  GcrDisk(file, std::move(*readG64(file))).store(image, result);
  return result;
}

Surface surface(Bytes file) {
  Result<std::vector<G64Track>> tracks = readG64(file);
  Surface side;
  for (size_t index = 0; index < kHalfTracksPerSide; ++index) {
    side.halfTracks[index] = std::move((*tracks)[index].bits);
  }
  return side;
}

}  // namespace

const Container kG64{[](Bytes file) { return hasAt(file, 0, kG64Signature); }, unpack, store,
                     surface};
const Container kG71{[](Bytes file) { return hasAt(file, 0, kG71Signature); }, unpack, store,
                     surface};

}  // namespace cbm_defrag
