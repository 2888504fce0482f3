#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "survey.h"

namespace cbm_defrag {

inline constexpr int kFewestEntries = 3;
/// A 6502 indexes a table with one byte. That also bounds how far apart two lists are.
inline constexpr int kMostEntries = 256;
inline constexpr int kByteValues = 256;

/// Entry i has its track at `first + i * stride` in `data`, and its sector `offset` bytes from
/// there.
struct Table {
  Bytes data;
  int first;
  int stride;
  int offset;

  /// Track 0 outside the data.
  BlockAddress entry(int index) const {
    const int track = first + index * stride;
    const int sector = track + offset;
    if (std::min(track, sector) < 0 || std::max(track, sector) >= static_cast<int>(data.size()))
      return {};
    return {data[track], data[sector]};
  }

  /// How many entries there can be before one's track is another's sector.
  int capacity() const { return offset % stride == 0 ? std::abs(offset / stride) : kMostEntries; }
};

/// Spots the patterns that unused space is filled with, in which no table can begin.
class FillDetector {
 public:
  /// Whether the byte at `at` stood among the same bytes when its value was last asked about.
  bool repeats(Bytes data, size_t at) {
    constexpr size_t kAround = sizeof(uint64_t) / 2;
    if (at < kAround || at + kAround > data.size()) return false;
    uint64_t context = 0;
    std::memcpy(&context, &data[at - kAround], sizeof context);
    return std::exchange(contexts_[data[at]], context) == context;
  }

 private:
  std::array<uint64_t, kByteValues> contexts_{};
};

/// Which file starts where.
class Starts {
 public:
  Starts(const VolumeView& view, const Survey& survey)
      : geometry_(view.geometry()),
        survey_(survey),
        fileAt_(geometry_.blockCount(), kNoFile),
        rank_(survey.files.size()) {
    for (size_t index = 0; index < survey.files.size(); ++index) {
      const BlockAddress start = entryOf(view, survey.files[index]).start();
      if (survey.files[index].blocks.empty() || geometry_.index(start) == kNoBlock) continue;
      fileAt_[geometry_.index(start)] = static_cast<FileId>(index);
      rank_[index] = static_cast<int>(all_.size());
      all_.push_back(start);
      blocks_ += survey.files[index].blocks.size();
      ++onTrack_[start.track];
    }
  }

  const std::vector<BlockAddress>& all() const { return all_; }
  int onTrack(int track) const { return onTrack_[track]; }
  FileId fileAt(BlockAddress address) const {
    const BlockIndex block = geometry_.index(address);
    return block == kNoBlock ? kNoFile : fileAt_[block];
  }
  bool areNeighbours(FileId one, FileId other) const {
    return std::abs(rank_[number(one)] - rank_[number(other)]) == 1;
  }
  /// The number of files, or up to three times that for a short one: those start close together.
  double crowdAround(FileId id) const {
    const size_t ofItsSize = blocks_ / survey_.file(id).blocks.size();
    return static_cast<double>(std::clamp(ofItsSize, all_.size(), 3 * all_.size()));
  }

 private:
  const Geometry& geometry_;
  const Survey& survey_;
  size_t blocks_ = 0;
  PerBlock<FileId> fileAt_;
  /// The order in the directory, among files that have blocks.
  std::vector<int> rank_;
  std::vector<BlockAddress> all_;
  std::array<int, kByteValues> onTrack_{};
};

/// Tells a table of start blocks from chance: how many such matches would this disk show if its
/// files lay anywhere else? That figure depends on the table, the files in it and the disk's data,
/// but not on where other files lie. So a table is still one after a run.
class TableOdds {
 public:
  /// `payloads` is the data of each file, by FileId.
  TableOdds(const Geometry& geometry, const Starts& starts, std::span<const Bytes> payloads)
      : geometry_(geometry),
        starts_(starts),
        payloads_(payloads),
        largest_(std::max(geometry.lastTrack(), geometry.sectors(geometry.firstTrack()) - 1)) {}

  bool isBeyondChance(const Table& table, FileId holder);

 private:
  /// How much of some data could be taken for a table, wherever the files lay.
  struct Noise {
    uint64_t bytes = 0;
    /// Places where three entries' worth of small numbers stand together.
    uint64_t clusters = 0;
    /// Bytes that could be a track.
    uint64_t tracks = 0;
  };

  /// What the bytes around a table say.
  struct Surroundings {
    /// That such data has addresses at all in the table's places.
    double chanceOfAddresses = 1;
    /// How much more often than evenly spread ones those addresses may be starts.
    double bias = 1;
  };

  Noise noiseIn(Bytes data) const;
  Surroundings surroundingsOf(const Table& table, int entries) const;
  /// How many chances the disk's other data has to match as a table of this shape and length does.
  double rivals(const Table& table, int entries, FileId holder);

  const Geometry& geometry_;
  const Starts& starts_;
  std::span<const Bytes> payloads_;
  /// A number up to this is small: it could be a track or a sector.
  int largest_;
  /// By FileId, measured when it is first needed. On most disks that is never.
  std::vector<Noise> noises_;
  Noise total_;
};

}  // namespace cbm_defrag
