// Loaders that are known to read from places which no pointer names.

#include <array>

#include "geos.h"
#include "holding.h"
#include "reach.h"

namespace cbm_defrag {
namespace {

/// Where the boot loaders of GEOS 64 and GEOS 128 begin to read chains.
constexpr std::array<BlockAddress, 6> kGeosBootChains{
    {{19, 13}, {20, 15}, {20, 17}, {19, 12}, {23, 6}, {24, 4}}};

// A Transwarp entry has these fields in place of GEOS's.
constexpr size_t kTranswarpChecksum = 0x17;
constexpr size_t kTranswarpTrack = 0x18;

/// An entry that is scrambled with a key fails its checksum, a sum with end-around carry.
bool isReadable(Bytes entry) {
  constexpr int kAllOnes = 0xFF;
  int sum = 0;
  for (size_t at = kTranswarpChecksum; at <= Entry::kBlockCount; ++at) sum += entry[at];
  return sum % kAllOnes == 0;
}

bool isFullOfOrphans(const VolumeView& view, const Survey& survey, int track) {
  bool full = true;
  for (const BlockIndex block : view.geometry().blocksOn(track)) {
    full = full && survey.role[block] == Role::Unowned && !isBlank(view.read(block));
  }
  return full;
}

}  // namespace

void holdGeosBoot(const VolumeView& view, const Survey& survey, Holding& holding) {
  if (!isGeosBootDisk(view, survey)) return;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    if (isGeosSystemFile(view, survey.files[index])) holding.addFile(static_cast<FileId>(index));
  }
  if (!has1541Tracks(view.volume())) return;
  for (const BlockAddress start : kGeosBootChains) holding.addChain(view.geometry().index(start));
}

void holdTranswarpTracks(const VolumeView& view, const Survey& survey, Holding& holding) {
  const Geometry& geometry = view.geometry();
  const auto holdTrack = [&](int track) {
    for (const BlockIndex block : geometry.blocksOn(track)) holding.addBlock(block);
  };
  bool anyScrambled = false;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    if (!entryOf(view, file).isTranswarp() || !has1541Tracks(view.volume())) continue;
    holding.addFile(static_cast<FileId>(index));
    const Bytes entry = view.read(file.entryBlock).subspan(file.entryOffset, Entry::kSize);
    anyScrambled = anyScrambled || !isReadable(entry);
    // The file fills whole tracks, away from the directory.
    int track = entry[kTranswarpTrack];
    const int step = track < view.volume().directoryTrack() ? -1 : 1;
    for (int left = entry[Entry::kBlockCount]; left > 0 && geometry.hasTrack(track);
         track += step) {
      holdTrack(track);
      left -= geometry.sectors(track);
    }
  }
  for (int track = geometry.firstTrack(); anyScrambled && track <= geometry.lastTrack(); ++track) {
    if (isFullOfOrphans(view, survey, track)) holdTrack(track);
  }
}

}  // namespace cbm_defrag
