#include "floats.h"

#include <algorithm>
#include <cmath>

namespace cbm_defrag::machine {

using namespace basic;

namespace {

enum Entry : uint16_t {
  ToRegisters = 0xB1AA,
  ToInteger = 0xB1BF,
  FromInteger = 0xB391,
  FromY = 0xB3A2,
  ToAddress = 0xB7F7,
  AddHalf = 0xB849,
  LoadArgument = 0xBA8C,
  TimesTen = 0xBAE2,
  ByTen = 0xBAFE,
  DivideArgument = 0xBB07,
  LoadAccumulator = 0xBBA2,
  Store = 0xBBD4,
  FromArgument = 0xBBFC,
  ToArgument = 0xBC0C,
  ToArgumentUnrounded = 0xBC0F,
  Round = 0xBC1B,
  SignInA = 0xBC2B,
  FromA = 0xBC3C,
  FromMantissa = 0xBC49,
  Compare = 0xBC5B,
  ToLongInteger = 0xBC9B,
  Format = 0xBDDD,
  FormatFromY = 0xBDDF,
  Negate = 0xBFB4,
};

struct Routine {
  uint16_t entry;
  Token token;
};
/// These take the left operand from memory, and three bytes further on from the argument.
constexpr std::array<Routine, 5> kOperators{
    {{0xB850, Minus}, {0xB867, Plus}, {0xBA28, Times}, {0xBB0F, Divide}, {0xBF78, Power}}};
constexpr std::array<Routine, 7> kFunctions{{{0xBC39, Sgn},
                                             {0xBC58, Abs},
                                             {0xBCCC, Int},
                                             {0xBF71, Sqr},
                                             {0xE097, Rnd},
                                             {0xE264, Cos},
                                             {0xE26B, Sin}}};

struct Constant {
  uint16_t address;
  float number;
};
constexpr std::array<Constant, 4> kConstants{
    {{0xB1A5, -32768}, {0xB9BC, 1}, {0xBAF9, 10}, {0xBF11, 0.5F}}};

constexpr int kMantissaBytes = 4;
/// The exponent of a number whose mantissa, read as an integer, is its value.
constexpr int kIntegerExponent = 0x80 + 8 * kMantissaBytes;
constexpr uint16_t kAddressFound = 0x14;
constexpr uint16_t kDigits = 0x00FF;
constexpr int kAverageTime = 600;

}  // namespace

Floats::Floats(Computer& computer, Evaluator& evaluator)
    : computer_(computer), evaluator_(evaluator) {
  for (const auto& [address, number] : kConstants) {
    pack(kArgument, true, number);
    std::copy_n(&computer.ram[kArgument], kMantissaBytes + 1, computer.rom(address));
  }
}

double Floats::unpack(uint16_t address, bool packed) const {
  uint32_t mantissa = 0;
  for (int at = 1; at <= kMantissaBytes; ++at)
    mantissa = mantissa << 8 | computer_.read(address + at);
  int exponent = computer_.read(address);
  double number = exponent == 0 ? 0 : mantissa | 0x80000000;
  for (; exponent < kIntegerExponent; ++exponent) number /= 2;
  for (; exponent > kIntegerExponent; --exponent) number *= 2;
  return computer_.read(address + (packed ? 1 : kMantissaBytes + 1)) >= 0x80 ? -number : number;
}

void Floats::pack(uint16_t address, bool packed, double number) {
  const bool negative = number < 0;
  number = std::abs(number);
  int exponent = kIntegerExponent;
  for (; number < 0x1p31 && exponent > 0; --exponent) number *= 2;
  for (; number >= 0x1p32 && exponent < 0xFF; ++exponent) number /= 2;
  uint32_t mantissa = number < 0x1p32 ? static_cast<uint32_t>(number) : UINT32_MAX;
  if (packed && !negative) mantissa &= INT32_MAX;
  computer_.write(address, exponent);
  for (int at = kMantissaBytes; at > 0; --at, mantissa >>= 8)
    computer_.write(address + at, mantissa);
  if (!packed) computer_.write(address + kMantissaBytes + 1, negative ? 0xFF : 0);
}

void Floats::setMantissa(int32_t integer) {
  for (int at = kMantissaBytes; at > 0; --at, integer >>= 8)
    computer_.ram[kAccumulator + at] = integer;
  computer_.y = computer_.ram[kAccumulator + kMantissaBytes];
  computer_.a = computer_.ram[kAccumulator + kMantissaBytes - 1];
}

bool Floats::call(uint16_t entry) {
  if (calculate(entry)) {
    computer_.a = computer_.test(computer_.ram[kAccumulator]);
  } else if (!convert(entry)) {
    return false;
  }
  computer_.clock += kAverageTime;
  return true;
}

/// The routines that leave a number in the accumulator.
bool Floats::calculate(uint16_t entry) {
  Computer& cpu = computer_;
  const double right = accumulator();
  std::optional<double> result;
  for (const auto& [start, token] : kOperators) {
    if (entry == start) pack(kArgument, false, operand());
    if (entry != start && entry != start + 3) continue;
    result = evaluator_.arithmetic(token, unpack(kArgument, false), right);
  }
  for (const auto& [start, token] : kFunctions) {
    if (entry == start) result = evaluator_.numberFunction(token, right);
  }
  // clang-format off
  switch (entry) {
    case FromInteger:     result = static_cast<int16_t>(cpu.a << 8 | cpu.y); break;
    case FromY:           result = cpu.y; break;
    case FromA:           result = static_cast<int8_t>(cpu.a); break;
    case FromMantissa:    result = bigEndian({&cpu.ram[kAccumulator + 1], 2}); break;
    case AddHalf:         result = right + 0.5; break;
    case TimesTen:        result = right * 10; break;
    case ByTen:           result = right / 10; break;
    case Negate:          result = -right; break;
    case DivideArgument:  result = evaluator_.arithmetic(Divide, unpack(kArgument, false), operand());
                          break;
    case LoadAccumulator: result = operand(); break;
    case FromArgument:    result = unpack(kArgument, false); break;
    case LoadArgument:    pack(kArgument, false, operand()); return true;
    case ToArgument:
    case ToArgumentUnrounded: pack(kArgument, false, right); return true;
    case Store:           pack(cpu.x | cpu.y << 8, true, right); return true;
    case Round:           return true;
    default: break;
  }
  // clang-format on
  if (result) setAccumulator(*result);
  return result.has_value();
}

bool Floats::convert(uint16_t entry) {
  Computer& cpu = computer_;
  const double number = accumulator();
  switch (entry) {
    case ToRegisters:
    case ToInteger:
    case ToLongInteger:
    case ToAddress:
      setMantissa(evaluator_.whole(number, INT32_MIN, INT32_MAX));
      if (entry == ToAddress) cpu.setWord(kAddressFound, cpu.a << 8 | cpu.y);
      break;
    case SignInA:
    case Compare:
      cpu.a = cpu.test(static_cast<int>(
          evaluator_.numberFunction(Sgn, entry == Compare ? number - operand() : number)));
      break;
    case Format:
      cpu.y = 1;
      [[fallthrough]];
    case FormatFromY: {
      const Evaluator::Value text = evaluator_.format(number);
      for (int at = 0; at <= text.length; ++at) {
        cpu.ram[kDigits + cpu.y + at] = evaluator_.characterOf(text, at);
      }
      cpu.a = 0;
      cpu.y = 1;
      break;
    }
    default:
      return false;
  }
  return true;
}

}  // namespace cbm_defrag::machine
