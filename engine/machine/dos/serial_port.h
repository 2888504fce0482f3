// The drive's side of Commodore's serial protocol, line by line and bit by bit, so that it serves a
// program's own routines as well as the KERNAL.

#pragma once

#include "dos.h"

namespace cbm_defrag::machine {

class SerialPort {
 public:
  SerialPort(Drive& drive, Controller& controller, Dos& dos)
      : drive_(drive), controller_(controller), dos_(dos) {}

  /// Sets up the bus VIA and the device number.
  void reset();
  bool idle() const { return state_ == State::Idle; }
  /// Takes the next step of the protocol, or waits for the computer to take one.
  void step();

 private:
  enum class State : uint8_t {
    Idle,
    /// Letting go of the bus, since another device is meant.
    Aside,
    // Listening.
    AwaitTalker,
    AwaitFirstBit,
    AcknowledgeLast,
    AwaitBit,
    AwaitBitEnd,
    // Talking.
    Offer,
    AwaitListener,
    AwaitLastNoticed,
    SetBit,
    ShowBit,
    AwaitAcknowledgement,
  };
  enum class Role : uint8_t { None, Listener, Talker };

  void changeAttention();
  void listen(uint8_t low);
  void talk(uint8_t low);
  void receive();
  /// Pulls these lines and lets go of the others. The next step comes `delay` cycles later.
  void go(State next, uint8_t pulled, int delay = 0);

  Drive& drive_;
  Controller& controller_;
  Dos& dos_;
  State state_ = State::Idle;
  Role role_ = Role::None;
  bool attention_ = false;
  bool last_ = false;
  uint8_t byte_ = 0;
  int bits_ = 0;
  Cycle deadline_ = kNever;
};

}  // namespace cbm_defrag::machine
