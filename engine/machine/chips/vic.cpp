#include "vic.h"

#include <algorithm>
#include <bit>

namespace cbm_defrag::machine {
namespace {

constexpr int kCyclesPerFrame = Vic::kCyclesPerLine * Vic::kLines;
constexpr int kFirstTextLine = 0x30;
constexpr int kLastTextLine = 0xF7;
constexpr uint8_t kScreenOn = 0x10;
constexpr int kSpriteHeight = 21;

// Cycles of a line, from 0. The chip asks for the bus three cycles before it takes it.
constexpr int kBadLineFrom = 11;
constexpr int kSpritesFrom = 54;
constexpr int kWarning = 3;
/// A stall that is missed by more fell into a long firmware routine, whose time includes stalls.
constexpr int kLatestStall = 40;

int lineAt(Cycle time) { return static_cast<int>(time / Vic::kCyclesPerLine % Vic::kLines); }
int cycleAt(Cycle time) { return static_cast<int>(time % Vic::kCyclesPerLine); }

}  // namespace

uint8_t Vic::read(unsigned index, Cycle now) const {
  const uint8_t value = registers_[index];
  switch (index) {
    case Control:
      return (value & 0x7F) | (lineAt(now) >> 1 & 0x80);
    case Raster:
      return lineAt(now);
    case Control2:
      return value | 0xC0;
    case Memory:
      return value | 0x01;
    case Interrupts:
      return 0x70 | (matchAt_ <= now ? 0x01 : 0) | (interruptAt() <= now ? 0x80 : 0);
    case SpriteCollisions:
    case SpriteCollisions + 1:
      return 0;
    default:
      if (index >= Unused) return 0xFF;
      return index >= BorderColour || index == InterruptsOn ? value | 0xF0 : value;
  }
}

Cycle Vic::nextMatch(Cycle now) const {
  const int line = registers_[Raster] | (registers_[Control] & 0x80) << 1;
  if (line >= kLines) return kNever;
  const Cycle match = now - now % kCyclesPerFrame + line * kCyclesPerLine;
  return match > now ? match : match + kCyclesPerFrame;
}

void Vic::write(unsigned index, uint8_t value, Cycle now) {
  const uint8_t changed = registers_[index] ^ value;
  registers_[index] = value;
  if (index == Interrupts && (value & 1) != 0) matchAt_ = nextMatch(now);
  const bool newLine = index == Raster ? changed != 0 : index == Control && changed >= 0x80;
  // Naming the line that is being drawn sets the flag at once.
  if (newLine && matchAt_ > now) matchAt_ = std::max(now + 1, nextMatch(now - cycleAt(now) - 1));
  if ((index == Control || index == SpritesOn) && changed != 0) {
    const bool midLine = cycleAt(now) >= kBadLineFrom && cycleAt(now) < kSpritesFrom - 1;
    planStall(now + 1);
    if (index == Control && (changed & 7) != 0 && midLine && isBadLine(lineAt(now))) {
      stallAt_ = now + 1;
    }
  }
}

bool Vic::isBadLine(int line) const {
  return screenOn_ && line >= kFirstTextLine && line <= kLastTextLine &&
         ((line ^ registers_[Control]) & 7) == 0;
}

void Vic::planStall(Cycle from) {
  const int cycle = cycleAt(from);
  const Cycle lineStart = from - cycle;
  if (cycle > kBadLineFrom && cycle <= kSpritesFrom &&
      (fetchingSprites_ || registers_[SpritesOn] != 0)) {
    stallAt_ = lineStart + kSpritesFrom;
    return;
  }
  stallAt_ = lineStart + kBadLineFrom + (cycle > kBadLineFrom ? kCyclesPerLine : 0);
  if (fetchingSprites_ || registers_[SpritesOn] != 0) return;
  const int line = lineAt(stallAt_);
  const bool inText = line > kFirstTextLine && line <= kLastTextLine;
  stallAt_ += kCyclesPerLine * (inText ? (registers_[Control] - line) & 7
                                       : (kFirstTextLine + kLines - line) % kLines);
}

/// Each sprite takes two cycles, in the order of their numbers, after the warning.
int Vic::spriteCycles(int line) {
  unsigned taken = 0;
  for (unsigned sprite = 0; sprite < spriteLines_.size(); ++sprite) {
    uint8_t& left = spriteLines_[sprite];
    if (left == 0 && registers_[SpriteY + 2 * sprite] == (line & 0xFF) &&
        (registers_[SpritesOn] >> sprite & 1) != 0) {
      left = kSpriteHeight << (registers_[SpritesTall] >> sprite & 1);
    }
    if (left == 0) continue;
    --left;
    taken |= ((1U << (kWarning + 2)) - 1) << 2 * sprite;
  }
  fetchingSprites_ = taken != 0;
  return std::popcount(taken);
}

Cycle Vic::stall(Cycle now) {
  if (now > stallAt_ + kLatestStall) {
    screenOn_ = (registers_[Control] & kScreenOn) != 0;
    planStall(now);
    return now;
  }
  const int line = lineAt(stallAt_);
  const int cycle = cycleAt(stallAt_);
  if (line == kFirstTextLine) screenOn_ = (registers_[Control] & kScreenOn) != 0;
  if (cycle == kSpritesFrom) {
    now += spriteCycles(line);
  } else if (isBadLine(line)) {
    now += kSpritesFrom - cycle;
  }
  planStall(stallAt_ + 1);
  return now;
}

}  // namespace cbm_defrag::machine
