// The 6526: ports, timers, their interrupts, and the time of day.
//
// Left out: the shift register, the alarm, the CNT and FLAG pins, timer output on port B, and the
// latch that holds the time of day while it is read.

#pragma once

#include "cpu.h"

namespace cbm_defrag::machine {

class Cia {
 public:
  enum Register : uint8_t {
    PortA,
    PortB,
    DirectionA,
    DirectionB,
    TimerA,
    TimerB = 6,
    Tenths = 8,
    Hours = 11,
    Interrupts = 13,
    ControlA,
    ControlB,
  };

  /// The board answers for the ports, from `pins`.
  uint8_t read(unsigned index, Cycle now);
  void write(unsigned index, uint8_t value, Cycle now);

  /// What the chip puts on a port. Inputs float high.
  uint8_t pins(Register port) const { return registers_[port] | ~registers_[port + DirectionA]; }
  Cycle interruptAt() const { return interruptAt_; }

 private:
  struct Timer {
    uint16_t latch = 0xFFFF;
    uint16_t count = 0xFFFF;
    uint8_t control = 0;
    /// `count` holds until then.
    Cycle since = 0;

    bool countsCycles() const;
    /// Returns the number of underflows.
    Cycle countDown(Cycle ticks);
    Cycle underflowAt() const;
  };

  void catchUp(Cycle now);
  void foretell(Cycle now);
  uint8_t timeOfDay(unsigned index, Cycle now) const;

  std::array<uint8_t, 16> registers_{};
  std::array<Timer, 2> timers_;
  uint8_t flags_ = 0;
  uint8_t enabled_ = 0;
  Cycle interruptAt_ = kNever;
  /// The time of day stands still until its tenths are written.
  Cycle daySetAt_ = kNever;
};

}  // namespace cbm_defrag::machine
