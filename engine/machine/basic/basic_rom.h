// What stands in the place of the BASIC ROM: the prompt, and the addresses at which machine code
// starts a program, reads its parameters or prints.
//
// Left out: editing a program, and the routines for variables and strings.

#pragma once

#include "floats.h"
#include "interpreter.h"

namespace cbm_defrag::machine {

class BasicRom {
 public:
  /// Starts BASIC, as after power-on.
  BasicRom(Computer& computer, Kernal& kernal);

  /// Runs the routine at the processor's `pc`. False if there is none.
  bool enter();
  /// Whether it waits for a command.
  bool atPrompt() const;
  /// Whether the last command or program ended in an error.
  bool failed() const { return failed_; }

 private:
  bool enterMainLoop(uint16_t entry);
  bool enterStatement(uint16_t entry);
  bool callProgram(uint16_t entry);
  bool callText(uint16_t entry);
  bool callOutput(uint16_t entry);
  void restoreVectors();
  void resetMemory();
  void readCommand();
  void execute();
  void afterLoad();
  void resetStack();
  void moveBlock();
  void noteString();
  void printString();

  Computer& computer_;
  Kernal& kernal_;
  Interpreter interpreter_;
  Floats floats_{computer_, interpreter_.evaluator};
  bool failed_ = false;
};

}  // namespace cbm_defrag::machine
