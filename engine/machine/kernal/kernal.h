// What stands in the place of the KERNAL: its jump table and vectors, and behind them routines that
// do what the documented ones do, in about their time.
//
// Left out: SAVE writes nothing; STOP does not break a LOAD, so that we see what comes after it.

#pragma once

#include "entries.h"
#include "files.h"

namespace cbm_defrag::machine {

class Kernal {
 public:
  explicit Kernal(Computer& computer);

  /// Runs the routine at the processor's `pc`. False if there is none.
  bool enter();
  /// Goes on at the address in a vector.
  void jumpThrough(uint16_t vector);
  /// For an unknown address in the ROM. True if the file being loaded has led there.
  bool strayFromLoad();
  /// Whether a program has hooked an interrupt, and so may act while BASIC does nothing.
  bool hooked() const;

  Files files;

 private:
  // Each of these is false for an entry that is not its own.
  bool enterInterrupt(uint16_t entry);
  bool enterLoad(uint16_t entry);
  bool callSystem(uint16_t entry);
  bool callEditor(uint16_t entry);
  bool callBus(uint16_t entry);
  bool callFiles(uint16_t entry);

  void fillTables();
  void reset();
  void resetChips();
  void resetVic();
  void resetMemory();
  void moveVectors(uint16_t table, bool reading);
  void countJiffy();
  void exchangeWord(uint16_t address);
  /// Sets the carry and A, as a routine that may fail does.
  void conclude(kernal::Error error);
  void noteLoadEnd();

  Computer& computer_;
};

}  // namespace cbm_defrag::machine
