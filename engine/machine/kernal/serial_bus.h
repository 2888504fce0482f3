// The computer's side of Commodore's serial protocol, line by line. As in the real KERNAL a byte
// goes with interrupts masked, and they are allowed afterwards, whatever they were before.
//
// Left out: NMIs during a byte, and the use of the first CIA's timer B.

#pragma once

#include "../computer/computer.h"
#include "../drive/bus_commands.h"

namespace cbm_defrag::machine {

class SerialBus {
 public:
  explicit SerialBus(Computer& computer) : computer_(computer) {}

  /// LISTEN or TALK. ATN stays low for a secondary address.
  void command(uint8_t byte);
  void sendUnderAttention(uint8_t byte);
  /// Lets go of ATN, and swaps roles with a device that was told to talk.
  void turnAround();
  /// UNLISTEN or UNTALK.
  void dismiss(uint8_t byte);
  void put(uint8_t byte);
  uint8_t get();
  /// Lets go of some lines and pulls others.
  void set(uint8_t release, uint8_t pull);

 private:
  /// Until `line` is low, or high. Without a `patience`, the run is lost if that never comes.
  bool await(uint8_t line, bool low, Cycle patience = kNever);
  void send(uint8_t byte, bool last);
  void fail(uint8_t status);
  void releaseAll();

  Computer& computer_;
};

}  // namespace cbm_defrag::machine
