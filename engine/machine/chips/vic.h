// The PAL 6569, as far as the processor feels it: the raster counter and its interrupt, and the
// cycles that bad lines and sprites take.
//
// Left out: the picture, and with it collisions and the light pen; sprites stretched by tricks; the
// up to three writes that the processor may still finish when the chip asks for the bus.

#pragma once

#include "cpu.h"

namespace cbm_defrag::machine {

class Vic {
 public:
  static constexpr int kCyclesPerLine = 63;
  static constexpr int kLines = 312;

  enum Register : uint8_t {
    SpriteY = 0x01,
    Control = 0x11,
    Raster = 0x12,
    SpritesOn = 0x15,
    Control2 = 0x16,
    SpritesTall = 0x17,
    Memory = 0x18,
    Interrupts = 0x19,
    InterruptsOn = 0x1A,
    SpriteCollisions = 0x1E,
    BorderColour = 0x20,
    Unused = 0x2F,
  };

  uint8_t read(unsigned index, Cycle now) const;
  void write(unsigned index, uint8_t value, Cycle now);

  /// No register changes by itself before the next line.
  static Cycle steadyUntil(Cycle now) { return now - now % kCyclesPerLine + kCyclesPerLine; }
  Cycle interruptAt() const { return (registers_[InterruptsOn] & 1) != 0 ? matchAt_ : kNever; }
  /// When the chip may next want the bus.
  Cycle stallAt() const { return stallAt_; }
  /// To be called once that time has come. Returns when the processor goes on.
  Cycle stall(Cycle now);

 private:
  void planStall(Cycle from);
  Cycle nextMatch(Cycle now) const;
  bool isBadLine(int line) const;
  int spriteCycles(int line);

  std::array<uint8_t, 64> registers_{};
  /// How many more lines each sprite is fetched for.
  std::array<uint8_t, 8> spriteLines_{};
  bool fetchingSprites_ = false;
  /// Whether the screen was on in the first line of this frame's text, which decides for all of it.
  bool screenOn_ = false;
  /// When the raster flag was, or will be, set.
  Cycle matchAt_ = 0;
  Cycle stallAt_ = 0;
};

}  // namespace cbm_defrag::machine
