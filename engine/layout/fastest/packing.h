#pragma once

#include "objective.h"

namespace cbm_defrag {

/// The longest track of a 1541, which is longer than one side of a 1581's. It sizes the arrays of
/// the search, and a longer track would be cut into several lanes.
inline constexpr int kMostSectorsOnLane = 21;

/// The open places that the head reads in one visit.
struct Lane {
  int track = 0;
  /// In cylinders from the directory, negative towards track 1.
  int offset = 0;
  std::vector<int> sectors;
};

/// Consecutive blocks of one file on one lane. Files count as in Draft::files.
struct Piece {
  int file;
  int lane;
  int blocks;
};

/// Which way a file goes first, if it has pieces on both sides of the directory.
enum class Heading : uint8_t { Down, Up };

/// How many blocks each file has on each lane, and what that costs. Changes can be taken back.
class Packing {
 public:
  /// `lanes` lead outward from the directory: first down towards track 1, then up.
  Packing(const Draft& draft, const Objective& objective, std::span<const Lane> lanes);

  /// The first lane of the upper side.
  int firstUpper() const { return firstUpper_; }
  int room(int lane) const { return room_[lane]; }
  const std::vector<Piece>& on(int lane) const { return byLane_[lane]; }
  /// In lane order.
  const std::vector<Piece>& of(int file) const { return byFile_[file]; }
  int64_t costOf(int file, Heading heading) const;

  /// A negative number of blocks takes them away.
  void add(Piece piece);
  /// Keeps what was added since the last call if the cost rose by `limit` at most, else undoes it.
  void keepIfWithin(int64_t limit);

 private:
  void apply(Piece change);
  int64_t crowdingOn(int lane) const;

  const Draft& draft_;
  const Objective& objective_;
  std::span<const Lane> lanes_;
  int firstUpper_ = 0;
  std::vector<std::vector<Piece>> byLane_;
  std::vector<std::vector<Piece>> byFile_;
  std::vector<int> room_;
  std::vector<int64_t> costs_;
  /// Since the last keepIfWithin().
  std::vector<Piece> changes_;
  int64_t addedCrowding_ = 0;
  std::vector<std::pair<int, int64_t>> oldCosts_;
  std::vector<uint8_t> changed_;
};

}  // namespace cbm_defrag
