#pragma once

#include "../image/block.h"

namespace cbm_defrag {

/// What a loader of the Guessing technique holds in its four buffers, during one visit to a track.
///
/// It reads two blocks of the file, each with the sector behind it. Then it sends those two spares
/// for as long as the file goes on in them, and starts afresh. So the chain 0, 11, 1, 12 takes two
/// reads, and 0, 1, 2 takes two as well. No measured load has it go back from the second spare to
/// the first, or on from a track's last sector to sector 0, so neither counts as a guess.
class Guesses {
 public:
  /// Goes on to the next block on the track. True if it need not be read.
  bool take(int sector) {
    const bool guessed =
        (taken_ == kReads && sector == first_ + 1) || (taken_ >= kReads && sector == second_ + 1);
    if (!guessed && taken_ >= kReads) taken_ = 0;
    if (taken_ == 0) first_ = static_cast<uint8_t>(sector);
    if (taken_ == 1) second_ = static_cast<uint8_t>(sector);
    ++taken_;
    return guessed;
  }

  /// Whether the loader may hang if the file now goes on at this sector of another track. After
  /// one right guess it seems to compare sector numbers alone: both measured loads that never
  /// returned have such a link, and none of the others has.
  bool mayMistake(int sector) const {
    const auto isIn = [&](int read) { return sector == read || sector == read + 1; };
    return taken_ == kReads + 1 && (isIn(first_) || isIn(second_));
  }

 private:
  static constexpr int kReads = 2;

  uint8_t taken_ = 0;
  uint8_t first_ = 0;
  uint8_t second_ = 0;
};

/// Whether a Guessing loader may hang on a file with these blocks.
inline bool mayHang(std::span<const BlockAddress> blocks) {
  Guesses guesses;
  int track = 0;
  for (const BlockAddress block : blocks) {
    if (block.track != track) {
      if (guesses.mayMistake(block.sector)) return true;
      guesses = {};
      track = block.track;
    }
    guesses.take(block.sector);
  }
  return false;
}

}  // namespace cbm_defrag
