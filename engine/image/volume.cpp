#include "volume.h"

#include <algorithm>
#include <bit>

namespace cbm_defrag {
namespace {

int bitsSet(Bytes image, const BamRow& row) {
  int count = 0;
  for (const uint8_t byte : image.subspan(row.bitmap, row.bitmapSize)) count += std::popcount(byte);
  return count;
}

}  // namespace

bool Volume::isOddTrack(int track) const {
  return std::any_of(oddTracks.begin(), oddTracks.end(),
                     [&](const OddTrack& odd) { return odd.track == track; });
}

int VolumeView::freeOn(int track) const {
  int count = 0;
  for (const BlockIndex block : geometry().blocksOn(track)) count += isFree(block) ? 1 : 0;
  return count;
}

bool VolumeView::countMatches(int track) const {
  const BamRow& row = volume_->bam.rows[track];
  return !row.count || image_[*row.count] == freeOn(track);
}

bool VolumeView::hasSpareBits(int track) const {
  const BamRow& row = volume_->bam.rows[track];
  // A row without a count has a bit for each sector of a whole track, even where the image ends.
  return row.count && bitsSet(image_, row) != freeOn(track);
}

int VolumeView::blocksFree() const {
  const BlockRange directory = volume_->directoryArea();
  int total = 0;
  for (int track = geometry().firstTrack(); track <= geometry().lastTrack(); ++track) {
    const BamRow& row = volume_->bam.rows[track];
    if (row.count) {
      if (track != volume_->directoryTrack()) total += image_[*row.count];
      continue;
    }
    for (const BlockIndex block : geometry().blocksOn(track)) {
      if (isFree(block) && !directory.contains(block)) ++total;
    }
  }
  return total;
}

}  // namespace cbm_defrag
