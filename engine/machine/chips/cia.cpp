#include "cia.h"

#include <algorithm>

namespace cbm_defrag::machine {
namespace {

// Bits of a control register.
constexpr uint8_t kStarted = 0x01;
constexpr uint8_t kOneShot = 0x08;
constexpr uint8_t kForceLoad = 0x10;
constexpr uint8_t kCountsPin = 0x20;
constexpr uint8_t kCountsTimerA = 0x40;  // in B
constexpr uint8_t kFiftyHertz = 0x80;    // in A

/// A timer stands for this long after it was started, and a cycle more after it was loaded.
constexpr int kStartDelay = 2;
constexpr int kCyclesPerMainsPeriod = 19'705;

}  // namespace

bool Cia::Timer::countsCycles() const {
  return (control & (kStarted | kCountsPin | kCountsTimerA)) == kStarted;
}

Cycle Cia::Timer::countDown(Cycle ticks) {
  if (ticks <= count) {
    count -= ticks;
    return 0;
  }
  ticks -= count + 1;
  if ((control & kOneShot) != 0) {
    control &= ~kStarted;
    ticks = 0;
  }
  count = latch - ticks % (latch + 1);
  return 1 + ticks / (latch + 1);
}

Cycle Cia::Timer::underflowAt() const { return countsCycles() ? since + count + 1 : kNever; }

void Cia::catchUp(Cycle now) {
  Cycle underflows = 0;
  uint8_t flag = 1;
  for (Timer& timer : timers_) {
    const bool chained = (timer.control & (kStarted | kCountsTimerA)) == (kStarted | kCountsTimerA);
    Cycle ticks = chained ? underflows : 0;
    if (now > timer.since) {
      if (timer.countsCycles()) ticks = now - timer.since;
      timer.since = now;
    }
    underflows = timer.countDown(ticks);
    if (underflows != 0) flags_ |= flag;
    flag = 2;
  }
}

void Cia::foretell(Cycle now) {
  // Once active, the line stays so until the flags are read.
  if (interruptAt_ <= now) return;
  const auto& [first, second] = timers_;
  const Cycle firstAt = first.underflowAt();
  const bool chained = (second.control & (kStarted | kCountsTimerA)) == (kStarted | kCountsTimerA);
  const Cycle secondAt =
      chained ? firstAt + Cycle{second.count} * (first.latch + 1) : second.underflowAt();
  interruptAt_ = (flags_ & enabled_) != 0 ? now + 1 : kNever;
  if ((enabled_ & 1) != 0) interruptAt_ = std::min(interruptAt_, firstAt);
  if ((enabled_ & 2) != 0) interruptAt_ = std::min(interruptAt_, secondAt);
}

uint8_t Cia::timeOfDay(unsigned index, Cycle now) const {
  const int periods = (registers_[ControlA] & kFiftyHertz) != 0 ? 5 : 6;
  auto passed = static_cast<unsigned>(std::max<Cycle>(now - daySetAt_, 0) / kCyclesPerMainsPeriod);
  passed /= periods;
  for (unsigned at = Tenths;; ++at) {
    const unsigned limit = at == Tenths ? 10 : 60;
    passed += registers_[at] - registers_[at] / 16 * 6;
    if (at == index) return passed % limit + passed % limit / 10 * 6;
    passed /= limit;
  }
}

uint8_t Cia::read(unsigned index, Cycle now) {
  catchUp(now);
  if (index >= TimerA && index < Tenths) {
    const Timer& timer = timers_[(index - TimerA) / 2];
    // While it counts cycles, a timer shows its latch twice and never 0.
    const unsigned count = timer.count == 0 && timer.countsCycles() ? timer.latch : timer.count;
    return count >> index % 2 * 8;
  }
  if (index >= Tenths && index < Hours) return timeOfDay(index, now);
  if (index >= ControlA) {
    return (registers_[index] & ~(kStarted | kForceLoad)) |
           (timers_[index - ControlA].control & kStarted);
  }
  if (index != Interrupts) return registers_[index];
  const uint8_t flags = flags_ | (interruptAt_ <= now ? 0x80 : 0);
  flags_ = 0;
  interruptAt_ = kNever;
  foretell(now);
  return flags;
}

void Cia::write(unsigned index, uint8_t value, Cycle now) {
  registers_[index] = value;
  if (index < TimerA) return;
  catchUp(now);
  if (index < Tenths) {
    Timer& timer = timers_[(index - TimerA) / 2];
    timer.latch =
        index % 2 == 0 ? (timer.latch & 0xFF00) | value : (timer.latch & 0xFF) | value << 8;
    if (index % 2 == 1 && (timer.control & kStarted) == 0) timer.count = timer.latch;
  } else if (index == Tenths || index == Hours) {
    daySetAt_ = index == Tenths ? now : kNever;
  } else if (index == Interrupts) {
    enabled_ = value >= 0x80 ? enabled_ | value : enabled_ & ~value;
  } else if (index >= ControlA) {
    Timer& timer = timers_[index - ControlA];
    if ((timer.control & kStarted) == 0) timer.since = now + kStartDelay;
    if ((value & kForceLoad) != 0) {
      timer.count = timer.latch;
      timer.since = now + kStartDelay + 1;
    }
    timer.control = index == ControlA ? value & ~kCountsTimerA : value;
  }
  foretell(now);
}

}  // namespace cbm_defrag::machine
