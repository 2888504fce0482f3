#include "table_odds.h"

#include <bit>

namespace cbm_defrag {
namespace {

/// A table is believed if chance would give one like it on fewer than this share of disks.
constexpr double kMostChance = 1.0 / 250;
/// Plain pairs are the usual form, and in real data the rarest to arise by chance.
constexpr double kMostChanceOfPairs = 1.0 / 100;
/// Enough to settle the matter.
constexpr int kMostEntriesWeighed = 32;

bool isPairs(const Table& table) { return table.stride == 2 && std::abs(table.offset) == 1; }

/// The chance that a column of small numbers goes on with `now`, if there are `values` of them.
double chanceOfNext(int now, int last, int beforeLast, int values) {
  // Data is full of ramps, repeats and zeros, and so are the starts of files saved in a row.
  constexpr double kSameStep = 0.75;
  constexpr double kCloseOrZero = 0.25;
  if (now - last == last - beforeLast) return kSameStep;
  return std::abs(now - last) <= 1 || now == 0 ? kCloseOrZero : 1.0 / values;
}

/// The search tries about a thousand shapes of table. How many are as natural as this one, for each
/// that has no gaps?
double shapesLike(const Table& table, int entries) {
  constexpr double kPadded = 32;
  constexpr double kArbitrary = 256;
  constexpr int kNear = 24;
  const int distance = std::abs(table.offset);
  if (table.stride == 1 ? distance == entries : isPairs(table)) return 1;
  return distance <= kNear || std::has_single_bit(static_cast<unsigned>(distance)) ? kPadded
                                                                                   : kArbitrary;
}

/// The share of the entries just before and after a match that are addresses too. Records that go
/// on have small numbers in the same columns, however few there are between them.
double addressesBeyond(const Geometry& geometry, const Table& table, int entries) {
  constexpr int kEachSide = 3;
  int addresses = 0;
  for (int beyond = 0; beyond < kEachSide; ++beyond) {
    for (const int index : {-1 - beyond, entries + beyond})
      addresses += geometry.index(table.entry(index)) != kNoBlock ? 1 : 0;
  }
  return addresses / (2.0 * kEachSide);
}

}  // namespace

bool TableOdds::isBeyondChance(const Table& table, FileId holder) {
  const int tracks = geometry_.lastTrack() - geometry_.firstTrack() + 1;
  const int most = std::min(table.capacity(), kMostEntriesWeighed);
  const double mostChance = isPairs(table) ? kMostChanceOfPairs : kMostChance;
  std::array<FileId, kMostEntriesWeighed> files;
  int others = 0;
  double chance = 1;
  // Far from any track or sector, so that the first entries resemble nothing.
  BlockAddress last{-kByteValues, -kByteValues};
  BlockAddress beforeLast = last;
  for (int count = 0; count < most; ++count) {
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
    // Any beginning may settle it, so that a file which comes to lie at the end changes nothing.
    if (others < kFewestEntries || chance > mostChance) continue;
    if (chance * (1 + rivals(table, count + 1, holder)) <= mostChance) return true;
  }
  return false;
}

TableOdds::Noise TableOdds::noiseIn(Bytes data) const {
  constexpr int kClusterSize = 2 * kFewestEntries;
  Noise noise{.bytes = data.size()};
  FillDetector fill;
  int smallInARow = 0;
  for (size_t at = 2; at < data.size(); ++at) {
    smallInARow = data[at] <= largest_ ? smallInARow + 1 : 0;
    // Entries differ, so what repeats counts for nothing.
    if (!geometry_.hasTrack(data[at]) || data[at] == data[at - 2] || fill.repeats(data, at))
      continue;
    ++noise.tracks;
    if (smallInARow >= kClusterSize) ++noise.clusters;
  }
  return noise;
}

TableOdds::Surroundings TableOdds::surroundingsOf(const Table& table, int entries) const {
  constexpr int kAround = 32;
  // Small numbers that keep to a quarter of their range, and starts that do the same.
  constexpr double kMostBias = 4;
  constexpr int kLongestByChance = 12;
  const auto isCell = [&](int fromColumn) {
    return fromColumn >= 0 && fromColumn < entries * table.stride && fromColumn % table.stride == 0;
  };
  int bytes = 1;
  int small = 0;
  int zeros = 0;
  for (const int column : {table.first, table.first + table.offset}) {
    const int end =
        std::min(column + entries * table.stride + kAround, static_cast<int>(table.data.size()));
    for (int at = std::max(0, column - kAround); at < end; ++at) {
      if (isCell(at - table.first) || isCell(at - table.first - table.offset)) continue;
      ++bytes;
      if (table.data[at] <= largest_) ++(table.data[at] == 0 ? zeros : small);
    }
  }
  const double inColumns = addressesBeyond(geometry_, table, entries);
  const double ofSmall =
      std::max(static_cast<double>(small) / bytes, static_cast<double>(largest_) / kByteValues);
  const double ofZero = std::max(static_cast<double>(zeros) / bytes, ofSmall);
  Surroundings around;
  for (int index = 0; index < entries; ++index) {
    const double chance =
        std::max(ofSmall * (table.entry(index).sector == 0 ? ofZero : ofSmall), inColumns);
    around.chanceOfAddresses *= chance;
    if (index < kLongestByChance) around.bias *= 1 + (kMostBias - 1) * chance;
  }
  return around;
}

double TableOdds::rivals(const Table& table, int entries, FileId holder) {
  // Set by real disks. A table with gaps can also arise from bytes that stand alone.
  constexpr double kTracksPerCluster = 16;
  constexpr double kPackedShapes = 4;
  while (noises_.size() < payloads_.size()) {
    const Noise& noise = noises_.emplace_back(noiseIn(payloads_[noises_.size()]));
    total_ = {total_.bytes + noise.bytes, total_.clusters + noise.clusters,
              total_.tracks + noise.tracks};
  }
  // Each file gets an equal share of the false alarms, so that noise in one does not hide a table
  // in another. The table's own bytes are no rivals.
  const auto facing = [&](uint64_t Noise::*kind) {
    const auto others = [&](const Noise& noise) {
      return noise.*kind - std::min(noise.*kind, uint64_t{2} * entries);
    };
    return static_cast<double>(
        std::min(others(total_), others(noises_[number(holder)]) * starts_.all().size()));
  };
  const Surroundings around = surroundingsOf(table, entries);
  const double shapes = shapesLike(table, entries);
  const bool packed = shapes == 1;
  // Either the disk has few places that could be a table, or this place is unlike its surroundings.
  const double lookalikes =
      facing(&Noise::clusters) + (packed ? 0 : facing(&Noise::tracks) / kTracksPerCluster);
  const double places = facing(&Noise::bytes) * kPackedShapes * around.chanceOfAddresses;
  return std::min(lookalikes, places) * shapes * around.bias;
}

}  // namespace cbm_defrag
