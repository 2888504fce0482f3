// The KERNAL's logical files and channels, on the keyboard, the screen and the serial bus.
//
// Left out: tape, which is refused, and RS-232, which swallows all.

#pragma once

#include "editor.h"
#include "serial_bus.h"
#include "variables.h"

namespace cbm_defrag::machine {

class Files {
 public:
  explicit Files(Computer& computer) : editor(computer), bus(computer), computer_(computer) {}

  /// The file that SETLFS and SETNAM describe.
  kernal::Error open();
  void close(uint8_t number);
  kernal::Error selectInput(uint8_t number);
  kernal::Error selectOutput(uint8_t number);
  void clearChannels();

  /// False while the keyboard is the input and no line has been entered.
  bool canRead();
  uint8_t read();
  /// As `read`, but from the keyboard it takes a single key, or 0.
  uint8_t get();
  void write(uint8_t character);

  // The parts of OPEN, CLOSE and LOAD, which programs also call by themselves.
  kernal::Error openOnBus();
  void sendName();
  void closeOnBus();
  /// Takes LOAD as far as the file's address.
  kernal::Error beginLoad();
  /// False when the file has ended.
  bool loadByte();
  void saySearching();
  void sayLoading();

  Editor editor;
  SerialBus bus;

 private:
  /// Makes it the present file, and returns its place in the tables; negative if it is not open.
  int find(uint8_t number);
  kernal::Error presence() const;

  Computer& computer_;
};

}  // namespace cbm_defrag::machine
