#include "table_odds.h"

#include <bit>

namespace cbm_defrag {
namespace {

/// A table is believed if chance would give one like it on fewer than this share of disks.
constexpr double kMostChance = 1.0 / 200;
/// Enough to settle the matter.
constexpr int kMostEntriesWeighed = 32;

/// The chance that a column of small numbers goes on with `now`, if there are `values` of them.
double chanceOfNext(int now, int last, int beforeLast, int values) {
  // Data is full of ramps, repeats and zeros, and so are the starts of files saved in a row.
  constexpr double kSameStep = 0.75;
  constexpr double kCloseOrZero = 0.25;
  if (now - last == last - beforeLast) return kSameStep;
  return std::abs(now - last) <= 1 || now == 0 ? kCloseOrZero : 1.0 / values;
}

}  // namespace

bool TableOdds::isBeyondChance(const Table& table, FileId holder) {
  const int tracks = geometry_.lastTrack() - geometry_.firstTrack() + 1;
  const int most = std::min(table.capacity(), kMostEntriesWeighed);
  std::array<FileId, kMostEntriesWeighed> files;
  int count = 0;
  int others = 0;
  double chance = 1;
  // Far from any track or sector, so that the first entries resemble nothing.
  BlockAddress last{-kByteValues, -kByteValues};
  BlockAddress beforeLast = last;
  for (; count < most; ++count) {
    const BlockAddress now = table.entry(count);
    const FileId file = starts_.fileAt(now);
    if (file == kNoFile || std::count(files.begin(), files.begin() + count, file) != 0) break;
    // Any file would have matched, unless this is one of the last one's two neighbours.
    const double choices =
        count != 0 && starts_.areNeighbours(file, files[count - 1]) ? 2 : starts_.crowdAround(file);
    chance *= std::min(
        1.0,
        choices * chanceOfNext(now.track, last.track, beforeLast.track, tracks) *
            chanceOfNext(now.sector, last.sector, beforeLast.sector, geometry_.sectors(now.track)));
    files[count] = file;
    others += file == holder ? 0 : 1;
    beforeLast = last;
    last = now;
  }
  return others >= kFewestEntries && chance <= kMostChance &&
         chance * static_cast<double>(1 + rivals(table, count, holder)) <= kMostChance;
}

TableOdds::Noise TableOdds::noiseIn(Bytes data) const {
  const int largest =
      std::max(geometry_.lastTrack(), geometry_.sectors(geometry_.firstTrack()) - 1);
  constexpr int kClusterSize = 2 * kFewestEntries;
  Noise noise;
  int smallInARow = 0;
  // A bit for each of the last bytes that could be a track.
  unsigned recent = 0;
  for (size_t at = 2; at < data.size(); ++at) {
    smallInARow = data[at] <= largest ? smallInARow + 1 : 0;
    // Entries differ, so runs of one byte or of one pair count for nothing.
    const bool track = geometry_.hasTrack(data[at]) && data[at] != data[at - 2];
    recent = (recent << 1 | (track ? 1 : 0)) % (1 << kClusterSize);
    if (!track) continue;
    ++noise.tracks;
    if (smallInARow >= kClusterSize && std::popcount(recent) > 1) ++noise.clusters;
  }
  return noise;
}

uint64_t TableOdds::rivals(const Table& table, int entries, FileId holder) {
  while (noises_.size() < payloads_.size()) {
    const Noise& noise = noises_.emplace_back(noiseIn(payloads_[noises_.size()]));
    total_ = {total_.clusters + noise.clusters, total_.tracks + noise.tracks};
  }
  // Each file gets an equal share of the false alarms, so that noise in one does not hide a table
  // in another. The table's own bytes are no rivals.
  const auto facing = [&](uint64_t inHolder, uint64_t inAll) {
    const auto beyondOwn = [&](uint64_t count) {
      return count - std::min(count, uint64_t{2} * entries);
    };
    return beyondOwn(std::min(inAll, inHolder * starts_.all().size()));
  };
  const uint64_t clusters = facing(noises_[number(holder)].clusters, total_.clusters);
  const int distance = std::abs(table.offset);
  const bool packed = table.stride == 1 ? distance == entries : table.stride == 2 && distance == 1;
  if (packed) return clusters;
  // Set by real disks: a table with gaps arises this much more often, and from lone bytes too.
  constexpr uint64_t kMoreWithGaps = 32;
  constexpr uint64_t kTracksPerCluster = 16;
  return kMoreWithGaps *
         (clusters + facing(noises_[number(holder)].tracks, total_.tracks) / kTracksPerCluster);
}

}  // namespace cbm_defrag
