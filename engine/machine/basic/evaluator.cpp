#include "evaluator.h"

#include <algorithm>
#include <cmath>

#include "../kernal/variables.h"

namespace cbm_defrag::machine {

using namespace basic;
using Value = Evaluator::Value;

namespace {

constexpr uint32_t kOwnStrings = 0x10000;
/// Strings are never freed, so this is far more than a C64 holds.
constexpr size_t kMostStringBytes = 2'000'000;
constexpr size_t kMostVariables = 8'000;
constexpr int kLongestString = 255;
/// About where the real one runs out of stack.
constexpr int kDeepest = 40;
constexpr uint16_t kProgramsFrom = 0x0300;
constexpr double kLargest = 1.7e38;
constexpr double kPi = 3.14159265358979;
constexpr int kFreeBytes = 30'000;

// In cycles.
constexpr int kCharacterTime = 25;
constexpr int kDigitTime = 800;
constexpr int kOperandTime = 200;
constexpr int kOperatorTime = 700;
constexpr int kSeriesTime = 25'000;
/// Functions that call each other could reckon for years.
constexpr int kLongestStatement = 60'000'000;

enum Precedence { Lowest, OrLevel, AndLevel, NotLevel, Comparing, Adding, Scaling, Sign, Raising };
/// From Plus to Less.
constexpr std::array<uint8_t, 10> kPrecedence{Adding,   Adding,  Scaling,   Scaling,   Raising,
                                              AndLevel, OrLevel, Comparing, Comparing, Comparing};

bool isDigit(uint8_t character) { return character >= '0' && character <= '9'; }
bool isLetter(uint8_t character) { return character >= 'A' && character <= 'Z'; }

constexpr Evaluator::Key keyOf(char first, char second) { return first << 16 | second << 8; }

/// By its series, so that every build gets the same bits.
double sine(double angle) {
  angle -= 2 * kPi * std::floor(angle / (2 * kPi) + 0.5);
  double sum = 0;
  double term = angle;
  for (int power = 2; power < 26; power += 2) {
    sum += term;
    term *= -angle * angle / (power * (power + 1));
  }
  return sum;
}

}  // namespace

uint8_t Evaluator::peek() {
  uint16_t at = position();
  // The first two bytes of memory could be spaces too.
  while (computer_.ram[at] == ' ' && at != 0xFFFF) {
    ++at;
    computer_.clock += kCharacterTime;
  }
  moveTo(at);
  return computer_.ram[at];
}

uint8_t Evaluator::take() {
  const uint8_t character = peek();
  if (character != 0) moveTo(position() + 1);
  computer_.clock += kCharacterTime;
  return character;
}

bool Evaluator::accept(uint8_t character) { return peek() == character && take() != 0; }

void Evaluator::expect(uint8_t character) {
  if (!accept(character)) failed = true;
}

bool Evaluator::atEnd() { return peek() == 0 || peek() == ':' || failed; }

void Evaluator::lack() {
  failed = true;
  computer_.drive.record.end(MachineState::Lost,
                             "the program needs more BASIC than the machine has");
}

unsigned Evaluator::lineNumber() {
  unsigned line = 0;
  for (int digits = 0; digits < kLongestString && isDigit(peek()); ++digits) {
    line = line * 10 + take() - '0';
  }
  return line;
}

void Evaluator::clear() {
  variables_.clear();
  strings_.clear();
}

Value Evaluator::valueOf(Key key) {
  const auto& ram = computer_.ram;
  if (key == keyOf('S', 'T')) return {1.0 * static_cast<int8_t>(ram[kernal::Status])};
  if (key == keyOf('T', 'I')) return {1.0 * bigEndian({&ram[kernal::Jiffies], 3})};
  for (const Variable& variable : variables_) {
    if (variable.key == key) return variable.value;
    ++computer_.clock;
  }
  return {0, 0, (key & kTextKey) != 0 ? 0 : -1};
}

void Evaluator::assign(Key key, Value value) {
  if (value.isText() != ((key & kTextKey) != 0)) failed = true;
  if (failed) return;
  if ((key & kIntegerKey) != 0) value.number = whole(value.number, INT16_MIN, INT16_MAX);
  if (key == (keyOf('T', 'I') | kTextKey)) std::fill_n(&computer_.ram[kernal::Jiffies], 3, 0);
  for (Variable& variable : variables_) {
    ++computer_.clock;
    if (variable.key != key) continue;
    variable.value = value;
    return;
  }
  if (variables_.size() == kMostVariables) return lack();
  variables_.push_back({key, value});
}

uint8_t Evaluator::characterOf(Value text, int index) const {
  if (index >= text.length) return 0;
  const uint32_t at = text.start + index;
  if (text.start < kOwnStrings) return computer_.ram[at % kOwnStrings];
  return at - kOwnStrings < strings_.size() ? strings_[at - kOwnStrings] : 0;
}

Value Evaluator::emptyText() {
  return {0, static_cast<uint32_t>(kOwnStrings + strings_.size()), 0};
}

void Evaluator::append(Value& text, uint8_t character) {
  if (strings_.size() == kMostStringBytes) lack();
  if (text.length == kLongestString) failed = true;
  if (failed) return;
  strings_ += static_cast<char>(character);
  ++text.length;
  computer_.clock += kCharacterTime;
}

Value Evaluator::join(Value left, Value right) {
  Value both = emptyText();
  for (const Value& part : {left, right}) {
    for (int at = 0; at < part.length; ++at) append(both, characterOf(part, at));
  }
  return both;
}

/// Without an exponent, and with four decimals at most.
Value Evaluator::format(double number) {
  constexpr uint64_t kUnit = 10'000;
  constexpr double kLargestShown = 1e14;
  Value text = emptyText();
  append(text, number < 0 ? '-' : ' ');
  auto rest =
      static_cast<uint64_t>(std::floor(std::min(std::abs(number), kLargestShown) * kUnit + 0.5));
  uint64_t place = kUnit;
  while (place <= rest / 10) place *= 10;
  for (; place >= kUnit || rest != 0; place /= 10) {
    if (place == kUnit / 10) append(text, '.');
    append(text, '0' + rest / place);
    rest %= place;
    computer_.clock += kDigitTime;
  }
  return text;
}

double Evaluator::parseAt(Value text, int& index) const {
  double number = 0;
  double scale = 0;
  for (;; ++index) {
    const uint8_t character = characterOf(text, index);
    if (isDigit(character)) {
      number = number * 10 + (character - '0');
      scale *= 10;
      computer_.clock += kDigitTime;
    } else if (character == '.' && scale == 0) {
      scale = 1;
    } else if (character != ' ') {
      break;
    }
  }
  if (scale != 0) number /= scale;
  if (characterOf(text, index) != 'E') return number;
  const uint8_t sign = characterOf(text, ++index);
  const bool shrinks = sign == '-' || sign == Minus;
  if (shrinks || sign == '+' || sign == Plus) ++index;
  int exponent = 0;
  while (isDigit(characterOf(text, index)))
    exponent = exponent % 10 * 10 + characterOf(text, index++) - '0';
  while (exponent-- != 0) number = shrinks ? number / 10 : number * 10;
  return number;
}

double Evaluator::parse(Value text) const {
  int index = 0;
  while (characterOf(text, index) == ' ') ++index;
  const uint8_t sign = characterOf(text, index);
  if (sign == '-' || sign == '+') ++index;
  const double number = std::min(parseAt(text, index), kLargest);
  return sign == '-' ? -number : number;
}

int Evaluator::whole(double number, int least, int most) {
  if (number >= least && number < most + 1.0) return static_cast<int>(std::floor(number));
  failed = true;
  return 0;
}

Value Evaluator::literal() {
  const bool quoted = accept('"');
  const Value rest{0, position(), kLongestString};
  int length = 0;
  if (!quoted) {
    const double number = parseAt(rest, length);
    if (length == 0) failed = true;
    moveTo(rest.start + length);
    return {number};
  }
  while (characterOf(rest, length) != 0 && characterOf(rest, length) != '"') ++length;
  moveTo(rest.start + length);
  accept('"');
  const Value text{0, rest.start, length};
  // The next line that is typed overwrites this one.
  return rest.start < kProgramsFrom ? join(text, {}) : text;
}

double Evaluator::arithmetic(uint8_t token, double left, double right) {
  if (token == Plus) return left + right;
  if (token == Minus) return left - right;
  if (token == Times) return left * right;
  if (token == Divide) return right == 0 ? 2 * kLargest : left / right;
  if (token == Power) {
    constexpr int kHighestPower = 127;
    if (right != std::floor(right) || right < 0) lack();
    double product = 1;
    for (int count = whole(right, 0, kHighestPower); count != 0; --count) product *= left;
    return product;
  }
  const int first = whole(left, INT16_MIN, INT16_MAX);
  const int second = whole(right, INT16_MIN, INT16_MAX);
  return token == And ? first & second : first | second;
}

/// 0 for greater, 1 for equal and 2 for less, like the tokens.
int Evaluator::compare(Value left, Value right) const {
  double difference = left.number - right.number;
  for (int at = 0; at < std::min(left.length, right.length) && difference == 0; ++at) {
    difference = characterOf(left, at) - characterOf(right, at);
  }
  if (difference == 0) difference = left.length - right.length;
  return (difference <= 0 ? 1 : 0) + (difference < 0 ? 1 : 0);
}

double Evaluator::numberFunction(uint8_t token, double number) {
  if (token >= Sqr && token <= Atn && token != Rnd) computer_.clock += kSeriesTime;
  // clang-format off
  switch (token) {
    case Sgn:  return 1 - compare({number}, {0});
    case Int:  return std::floor(number);
    case Abs:  return std::abs(number);
    case Fre:  return kFreeBytes;
    case Pos:  return computer_.ram[kernal::Column];
    case Sqr:  return std::sqrt(std::abs(number));
    case Rnd:  return (random_ = random_ * 1'664'525 + 1'013'904'223) / 0x1p32;
    case Cos:  return sine(number + kPi / 2);
    case Sin:  return sine(number);
    case Tan:  return arithmetic(Divide, sine(number), sine(number + kPi / 2));
    case Peek: return computer_.read(whole(number, 0, 0xFFFF));
    default:   lack(); return 0;
  }
  // clang-format on
}

// An expression holds expressions. `operation` bounds the depth.
// NOLINTBEGIN(misc-no-recursion)

Value Evaluator::expression() { return operation(Lowest); }

double Evaluator::number() {
  const Value value = expression();
  if (value.isText()) failed = true;
  return value.number;
}

int Evaluator::integer(int most) { return whole(number(), 0, most); }

Value Evaluator::text() {
  const Value value = expression();
  if (value.isText()) return value;
  failed = true;
  return emptyText();
}

Value Evaluator::operation(int precedence) {
  if (depth_ == kDeepest || computer_.clock > computer_.until + kLongestStatement) failed = true;
  if (failed) return {};
  ++depth_;
  Value left = operand();
  for (uint8_t token = peek();
       !failed && token >= Plus && token <= Less && kPrecedence[token - Plus] > precedence;
       token = peek()) {
    unsigned relations = 0;
    for (int count = 0; count < 3 && peek() >= Greater && peek() <= Less; ++count) {
      relations |= 1U << (take() + 3U - Greater) % 3;
    }
    if (relations == 0) take();
    const Value right = operation(kPrecedence[token - Plus]);
    computer_.clock += kOperatorTime;
    if (left.isText() != right.isText()) failed = true;
    if (relations != 0) {
      left = {-1.0 * (relations >> compare(left, right) & 1)};
    } else if (left.isText() && token == Plus) {
      left = join(left, right);
    } else {
      left = {arithmetic(token, left.number, right.number)};
    }
  }
  // Also catches what is no number.
  if (!(std::abs(left.number) <= kLargest)) failed = true;
  --depth_;
  return failed ? Value{} : left;
}

Value Evaluator::operand() {
  computer_.clock += kOperandTime;
  const uint8_t token = peek();
  if (isLetter(token)) return valueOf(variable());
  if (token < End && token != '(') return literal();
  take();
  if (token == Pi) return {kPi};
  if (token == Plus) return operation(Sign);
  if (token == Minus) return {-operation(Sign).number};
  if (token == Not) return {-1.0 - whole(operation(NotLevel).number, INT16_MIN, INT16_MAX)};
  if (token == Fn) return userFunction();
  if (token != '(') expect('(');
  const Value value = token == '(' ? expression() : function(token);
  expect(')');
  return value;
}

Evaluator::Key Evaluator::variable() {
  if (!isLetter(peek())) failed = true;
  Key key = take() << 16;
  for (int count = 0; count < kLongestString && (isLetter(peek()) || isDigit(peek())); ++count) {
    const uint8_t character = take();
    if (count == 0) key |= character << 8;
  }
  if (accept('$')) key |= kTextKey;
  if (accept('%')) key |= kIntegerKey;
  if (!accept('(')) return key;
  constexpr int kNameBits = 24;
  constexpr Key kLargestSubscript = INT16_MAX;
  Key place = 0;
  do {
    place = place * (kLargestSubscript + 2) + integer(kLargestSubscript) + 1;
  } while (!failed && accept(','));
  expect(')');
  return key | place << kNameBits;
}

/// DEF keeps, under the function's letter, the address of its parameter.
Value Evaluator::userFunction() {
  const Key key = take() << 16 | kFunctionKey;
  for (int count = 0; count < kLongestString && !atEnd() && take() != '(';) ++count;
  const Value argument = expression();
  expect(')');
  const uint16_t back = position();
  moveTo(whole(valueOf(key).number, 1, 0xFFFF));
  const Key parameter = variable();
  const Value before = valueOf(parameter);
  assign(parameter, argument);
  expect(')');
  expect(Equal);
  const Value result = expression();
  assign(parameter, before);
  moveTo(back);
  return result;
}

Value Evaluator::function(uint8_t token) {
  if (token < Sgn || token > Mid) failed = true;
  if (failed) return {};
  if (token == Str) return format(number());
  if (token == Chr) {
    const int character = integer();
    Value text = emptyText();
    append(text, character);
    return text;
  }
  if (token < Len) return {numberFunction(token, expression().number)};
  return textFunction(token, text());
}

Value Evaluator::textFunction(uint8_t token, Value text) {
  if (token == Len) return {1.0 * text.length};
  if (token == Val) return {parse(text)};
  if (token == Asc) return {1.0 * characterOf(text, 0)};
  expect(',');
  int count = integer();
  int skipped = token == Right ? text.length - count : 0;
  if (token == Mid) {
    skipped = count - 1;
    count = accept(',') ? integer() : kLongestString;
  }
  skipped = std::clamp(skipped, 0, text.length);
  return {0, text.start + skipped, std::min(count, text.length - skipped)};
}

// NOLINTEND(misc-no-recursion)

}  // namespace cbm_defrag::machine
