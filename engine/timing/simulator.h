#pragma once

#include <utility>

#include "guesses.h"
#include "platter.h"

namespace cbm_defrag {

/// A load in progress.
struct Progress {
  int64_t elapsed = 0;
  /// Where in its revolution the disk is.
  Micros phase = 0;
  int16_t cylinder = 0;
  int16_t lane = 0;
  int blocksRead = 0;
  /// WholeTrack: how many of those since the head came to this lane.
  uint8_t blocksInVisit = 0;
  Guesses guesses;
};

/// How the drive got one block, in time since it was done with the one before.
struct Fetch {
  /// The head is free to go for it.
  Micros leave = 0;
  /// The head is on its track.
  Micros arrive = 0;
  /// It has passed the head. 0 if it came from a buffer.
  Micros passed = 0;
  /// The drive is done with it.
  Micros total = 0;
};

/// Follows one loader through a load, block by block.
///
/// From its second block on, a load takes the same time wherever the file's entry was found.
class Simulator {
 public:
  /// The stock loader reads ahead only once both of its buffers are in use. No loader treats the
  /// blocks after these differently from each other.
  static constexpr int kOpeningBlocks = 2;

  Simulator(const Volume& volume, const LoaderModel& model, Spin spin = {})
      : Simulator(Platter(volume, spin), model) {}
  Simulator(Platter platter, const LoaderModel& model)
      : model_(model), platter_(std::move(platter)) {}

  const LoaderModel& model() const { return model_; }
  const Platter& platter() const { return platter_; }

  /// The load has begun, and the first directory block has just passed the head.
  Progress start(BlockAddress directoryBlock) const;
  /// Reads one more directory block, since the name was not found yet.
  Fetch search(Progress& progress, BlockAddress directoryBlock) const;
  /// Reads one more block of the file.
  Fetch read(Progress& progress, BlockAddress block) const;

  /// No block of an evenly spaced track can be read in less.
  Micros leastReadTime(const Progress& progress, int track) const;
  /// The mean time for a block within a long visit to the track, in the best order.
  Micros bestPace(int track) const;

  /// The whole load, once the last block has been sent as well.
  int64_t finish(const Progress& progress) const {
    return progress.elapsed + (model_.technique == Technique::WholeTrack ? 0 : model_.perBlock);
  }

  /// What moving the head by `tracks` to another lane costs on average, `blocksRead` into a file.
  Micros hopCost(int tracks, int blocksRead) const;

 private:
  void advance(Progress& progress, Micros time, BlockAddress block) const;
  Micros seekTime(const Progress& progress, BlockAddress block) const;
  Micros catchBlock(const Progress& progress, Micros ready, BlockAddress block) const;
  Fetch readAhead(const Progress& progress, BlockAddress block) const;
  Fetch readSingly(const Progress& progress, BlockAddress block) const;
  Fetch readGuessing(Progress& progress, BlockAddress block) const;
  Fetch readWithTrack(Progress& progress, BlockAddress block) const;

  LoaderModel model_;
  Platter platter_;
};

}  // namespace cbm_defrag
