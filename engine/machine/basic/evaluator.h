// BASIC's program text, variables and expressions. Numbers are doubles, and variables are kept
// outside the computer's memory.
//
// Left out: USR, LOG, EXP, ATN and powers that are not whole, which end the run; arrays have no
// bounds.

#pragma once

#include <string>
#include <vector>

#include "../computer/computer.h"
#include "tokens.h"

namespace cbm_defrag::machine {

class Evaluator {
 public:
  /// In the computer's memory, where programs expect it: the address of the character at hand.
  static constexpr uint16_t kTextPointer = 0x7A;

  struct Value {
    double number = 0;
    /// A string's characters are in the computer's memory if this is an address, or else our own.
    uint32_t start = 0;
    /// Negative for a number.
    int length = -1;

    bool isText() const { return length >= 0; }
  };
  /// A name with its type and its subscripts.
  using Key = uint64_t;
  static constexpr Key kTextKey = 1;
  static constexpr Key kIntegerKey = 2;
  static constexpr Key kFunctionKey = 4;

  explicit Evaluator(Computer& computer) : computer_(computer) {}

  // The text. Spaces are skipped.
  uint16_t position() const { return computer_.word(kTextPointer); }
  void moveTo(unsigned place) { computer_.setWord(kTextPointer, place); }
  uint8_t peek();
  uint8_t take();
  bool accept(uint8_t character);
  void expect(uint8_t character);
  bool atEnd();

  Value expression();
  double number();
  /// A number from 0 to `most`.
  int integer(int most = 0xFF);
  int whole(double number, int least, int most);
  Value text();
  Key variable();
  unsigned lineNumber();

  double numberFunction(uint8_t token, double number);
  double arithmetic(uint8_t token, double left, double right);

  Value valueOf(Key key);
  void assign(Key key, Value value);
  void clear();

  uint8_t characterOf(Value text, int index) const;
  /// A new string is made by appending to an empty one, before any other is begun.
  Value emptyText();
  void append(Value& text, uint8_t character);
  Value format(double number);
  double parse(Value text) const;

  /// Set by any error. All goes on harmlessly until the statement is over.
  bool failed = false;
  void lack();

 private:
  struct Variable {
    Key key;
    Value value;
  };

  Value operation(int precedence);
  Value operand();
  Value literal();
  Value userFunction();
  Value function(uint8_t token);
  Value textFunction(uint8_t token, Value text);

  int compare(Value left, Value right) const;
  Value join(Value left, Value right);
  /// Reads a number at `index`, and moves that past it.
  double parseAt(Value text, int& index) const;

  Computer& computer_;
  std::vector<Variable> variables_;
  std::string strings_;
  int depth_ = 0;
  uint32_t random_ = 1;
};

}  // namespace cbm_defrag::machine
