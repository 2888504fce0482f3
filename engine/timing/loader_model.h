#pragma once

#include <cstdint>

#include "../image/volume.h"

namespace cbm_defrag {

/// Microseconds. Whole numbers keep native and WebAssembly builds in step.
using Micros = int32_t;

/// A position in the table of loaders. Those that have no name here come from loaderNamed().
enum class Loader : uint8_t { Kernal, Epyx, Fc3, Ar6, C128 };

enum class Technique : uint8_t {
  /// Sends one block while the drive's controller looks for the next.
  ReadAhead,
  /// Reads a block, sends it, and then waits for the next to come round.
  BlockByBlock,
  /// Reads a whole track into memory, in whatever order it comes.
  WholeTrack,
  /// Goes block by block, but takes in the sector behind each block as well. After every second
  /// block on a track it looks whether the file goes on in one of those two.
  Guessing,
};

/// How much a loader counts when nobody asks for it.
enum class Standing : uint8_t {
  /// It gets seconds, and the layout for no loader in particular serves it.
  Balanced,
  /// It gets seconds.
  Reported,
  /// It does not count.
  OnRequest,
};

/// One loader on one drive.
struct LoaderModel {
  /// The table leaves it out, since it follows from the position.
  Loader loader{};
  Technique technique = Technique::BlockByBlock;
  Drive drive = Drive::Cbm1541;
  Standing standing = Standing::Reported;
  /// BlockByBlock, Guessing: it must be ready this many sectors early, to see a header go by.
  int lead = 0;
  /// Once a load: the command, the motor's run-up, the upload of drive code.
  Micros startup = 0;
  /// From one directory block until the next can be read; 0 if the track is read at once.
  Micros search = 0;
  /// From finding the entry until the head sets off.
  Micros open = 0;
  /// Sending one block to the computer.
  Micros perBlock = 0;
  /// BlockByBlock, Guessing: the first block takes this much longer.
  Micros firstBlockExtra = 0;
  /// Moving the head by one track.
  Micros step = 0;
  /// Each arrival on a track: settling, and for WholeTrack reading it.
  Micros perVisit = 0;
  /// ReadAhead: between two looks at the passing sector headers.
  Micros poll = 0;
  /// ReadAhead: decoding a block, during which nothing is sent.
  Micros decode = 0;
  /// WholeTrack: looking through a directory block that is in memory already.
  Micros scan = 0;
  /// WholeTrack, if it sends each block before it reads another: the nearest of n sectors that it
  /// still needs is 1 / (n + 1) of this time away. So the blocks of a short visit cost more.
  Micros gather = 0;
  /// Guessing: sending a block that was guessed right.
  Micros perGuess = 0;
};

}  // namespace cbm_defrag
