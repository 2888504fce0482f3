// The 6522: ports, both timers, and their interrupts.
//
// Left out: the shift register, handshaking, pulse counting, and timer output on port B.

#pragma once

#include "cpu.h"

namespace cbm_defrag::machine {

class Via {
 public:
  enum Register : uint8_t {
    PortB,
    PortA,
    DirectionB,
    DirectionA,
    Timer1Low,
    Timer1High,
    Latch1Low,
    Latch1High,
    Timer2Low,
    Timer2High,
    Auxiliary = 11,
    Peripheral,
    Flags,
    Enabled,
    QuietPortA,
  };
  static constexpr uint8_t kEdgeFlag = 0x02;
  static constexpr uint8_t kTimer2Flag = 0x20;
  static constexpr uint8_t kTimer1Flag = 0x40;

  /// `outside` is what the board puts on the port, if a port is read.
  uint8_t read(unsigned index, Cycle now, uint8_t outside = 0xFF);
  void write(unsigned index, uint8_t value, Cycle now);

  /// What was last written.
  uint8_t operator[](Register index) const { return registers_[index]; }
  /// What the chip puts on a port. Inputs float high.
  uint8_t pins(Register port) const { return registers_[port] | ~registers_[port + DirectionB]; }
  /// The active edge has come on CA1.
  void signalEdge() { flags_ |= kEdgeFlag; }
  Cycle interruptAt() const;

 private:
  void catchUp(Cycle now);

  std::array<uint8_t, 16> registers_{};
  uint8_t flags_ = 0;
  uint8_t enabled_ = 0;
  /// The flags that the timers will set when they next pass 0.
  uint8_t armed_ = 0;
  Cycle timer1At_ = 0;
  Cycle timer2At_ = 0;
};

}  // namespace cbm_defrag::machine
