// BASIC's statements, for the boot programs and menus that lead to a SYS or another LOAD.
//
// Left out: LIST, CONT, SAVE and VERIFY do nothing; STOP on the keyboard breaks no program; only
// LOAD goes through the KERNAL's vectors.

#pragma once

#include "../kernal/kernal.h"
#include "evaluator.h"

namespace cbm_defrag::machine {

namespace basic {

enum Variable : uint16_t {
  LineNumberFound = 0x14,
  /// Of a string that is being worked on.
  Descriptor = 0x19,
  ProgramStart = 0x2B,
  ProgramEnd = 0x2D,
  ArraysStart = 0x2F,
  ArraysEnd = 0x31,
  StringsStart = 0x33,
  MemoryEnd = 0x37,
  LineNumber = 0x39,
  DataPointer = 0x41,
  MoveToEnd = 0x58,
  MoveEnd = 0x5A,
  MoveStart = 0x5F,
  DescriptorPointer = 0x64,
  InputBuffer = 0x0200,
  /// A, X, Y and the flags, for SYS.
  Registers = 0x030C,
};

}  // namespace basic

class Interpreter {
 public:
  /// What must happen after a statement. After `Then` and `Again` the text is at a statement's
  /// start.
  enum class Sequel : uint8_t { Next, Then, Again, End, Sys, Load };

  Interpreter(Computer& computer, Files& files)
      : evaluator(computer), computer_(computer), files_(files) {}

  /// From a statement's end to just before the next. False at the end of the program.
  bool advance();
  Sequel statement();

  /// To the program's start, with no loop or subroutine open.
  void rewind();
  void clear();
  void erase();
  void relink();
  void goTo(unsigned line);
  /// Reads name, device and secondary address for the KERNAL.
  void describeFile(bool numbered);
  void print(Evaluator::Value value);
  bool direct() const { return evaluator.position() >> 8 == basic::InputBuffer >> 8; }

  Evaluator evaluator;

 private:
  /// An open FOR, or with no variable a GOSUB.
  struct Frame {
    Evaluator::Key variable;
    double limit;
    double step;
    uint16_t position;
  };

  Sequel control(uint8_t token);
  Sequel inputOutput(uint8_t token);
  void skipTo(uint8_t stop);
  void push(Frame frame);
  Evaluator::Key let();
  void loop();
  void next();
  void jump(uint8_t token, unsigned line);
  void returnFromSubroutine();
  void on();
  void define();
  Sequel wait();
  void printList();
  void read();
  void findData();
  Sequel input(bool fromFile);
  void get();
  void store(Evaluator::Key variable, Evaluator::Value text);
  void check(kernal::Error error);

  Computer& computer_;
  Files& files_;
  std::array<Frame, 32> frames_{};
  size_t depth_ = 0;
};

}  // namespace cbm_defrag::machine
