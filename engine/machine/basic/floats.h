// The floating-point routines that machine code and compiled BASIC call. They keep numbers where
// and as BASIC does, and reckon in doubles.
//
// Left out: the rounding byte, most of the ROM's constants, and what Evaluator leaves out.

#pragma once

#include "evaluator.h"

namespace cbm_defrag::machine {

class Floats {
 public:
  Floats(Computer& computer, Evaluator& evaluator);

  /// Runs the routine at `entry`. False if there is none.
  bool call(uint16_t entry);

  double accumulator() const { return unpack(kAccumulator, false); }
  void setAccumulator(double number) { pack(kAccumulator, false, number); }

 private:
  /// Exponent, four bytes of mantissa, and the sign.
  static constexpr uint16_t kAccumulator = 0x61;
  static constexpr uint16_t kArgument = 0x69;

  bool calculate(uint16_t entry);
  bool convert(uint16_t entry);
  /// In memory a number is `packed`: its sign takes the place of the mantissa's top bit.
  double unpack(uint16_t address, bool packed) const;
  void pack(uint16_t address, bool packed, double number);
  void setMantissa(int32_t integer);
  double operand() const { return unpack(computer_.a | computer_.y << 8, true); }

  Computer& computer_;
  Evaluator& evaluator_;
};

}  // namespace cbm_defrag::machine
