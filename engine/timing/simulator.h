#pragma once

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
};

/// Follows one loader through a load, block by block.
class Simulator {
 public:
  Simulator(const Volume& volume, const LoaderModel& model, Spin spin = {})
      : model_(model), platter_(volume, spin) {}

  const LoaderModel& model() const { return model_; }
  const Platter& platter() const { return platter_; }

  /// The load has begun, and the first directory block has been read.
  Progress start(BlockAddress directoryBlock) const;
  /// Reads one more directory block, since the name was not found yet.
  void search(Progress& progress, BlockAddress directoryBlock) const;
  /// Reads one more block of the file.
  void read(Progress& progress, BlockAddress block) const;

  /// No block of the track can be read in less.
  Micros leastReadTime(const Progress& progress, int track) const;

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
  Micros readAhead(const Progress& progress, BlockAddress block) const;

  LoaderModel model_;
  Platter platter_;
};

}  // namespace cbm_defrag
