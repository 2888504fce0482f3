#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "../image/volume.h"

namespace cbm_defrag {

/// Microseconds. Whole numbers keep native and WebAssembly builds in step.
using Micros = int32_t;

enum class Loader : uint8_t { Kernal, Epyx, Fc3, Ar6, C128 };
inline constexpr std::array<std::string_view, 5> kLoaderNames{"kernal", "epyx", "fc3", "ar6",
                                                              "c128"};

inline std::string_view nameOf(Loader loader) { return kLoaderNames[static_cast<size_t>(loader)]; }

enum class Technique : uint8_t {
  /// Sends one block while the drive's controller looks for the next.
  ReadAhead,
  /// Reads a block, sends it, and then waits for the next to come round.
  BlockByBlock,
  /// Reads a whole track into memory, in whatever order it comes.
  WholeTrack,
};

/// One loader on one drive.
struct LoaderModel {
  Loader loader;
  Technique technique;
  /// Whether it is reported and balanced with the others, or counts only when asked for.
  bool usual = true;
  /// BlockByBlock: it must be ready this many sectors early, to see a header go by.
  int lead = 0;
  /// Once a load: the command, the motor's run-up, the upload of drive code.
  Micros startup = 0;
  /// From one directory block until the next can be read; 0 if the track is read at once.
  Micros search = 0;
  /// From finding the entry until the head sets off.
  Micros open = 0;
  /// Sending one block to the computer.
  Micros perBlock = 0;
  /// BlockByBlock: the first block takes this much longer.
  Micros firstBlockExtra = 0;
  /// Moving the head by one track.
  Micros step = 0;
  /// Each arrival on a track: settling, and for WholeTrack reading it.
  Micros perVisit = 0;
  /// ReadAhead: between two looks at the passing sector headers.
  Micros poll = 0;
  /// ReadAhead: decoding a block, during which nothing is sent.
  Micros decode = 0;
};

/// The loaders that were measured on a drive.
std::span<const LoaderModel> loadersFor(Drive drive);

}  // namespace cbm_defrag
