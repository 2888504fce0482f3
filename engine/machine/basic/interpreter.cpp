#include "interpreter.h"

namespace cbm_defrag::machine {

using namespace basic;
using Value = Evaluator::Value;

namespace {

// A line is a link, a number, its text and a 0. The program ends with a link to page 0.
constexpr int kLineHeader = 4;
constexpr int kLongestLine = 255;
constexpr int kTabWidth = 10;
// In cycles.
constexpr int kStatementTime = 200;
constexpr int kNextTime = 700;
constexpr int kByteTime = 12;
constexpr int kLineTime = 40;

}  // namespace

void Interpreter::rewind() {
  const uint16_t before = computer_.word(ProgramStart) - 1;
  evaluator.moveTo(before);
  computer_.setWord(DataPointer, before);
  depth_ = 0;
}

void Interpreter::clear() {
  evaluator.clear();
  computer_.ram[kernal::OpenFiles] = 0;
  files_.clearChannels();
  computer_.setWord(StringsStart, computer_.word(MemoryEnd));
  computer_.setWord(ArraysStart, computer_.word(ProgramEnd));
  computer_.setWord(ArraysEnd, computer_.word(ProgramEnd));
  computer_.setWord(DataPointer, computer_.word(ProgramStart) - 1);
  depth_ = 0;
}

void Interpreter::erase() {
  computer_.setWord(computer_.word(ProgramStart), 0);
  computer_.setWord(ProgramEnd, computer_.word(ProgramStart) + 2);
  rewind();
  clear();
}

void Interpreter::relink() {
  const auto& ram = computer_.ram;
  constexpr unsigned kLastLine = 0xFFFF - kLongestLine - kLineHeader;
  for (unsigned line = computer_.word(ProgramStart); line < kLastLine && ram[line + 1] != 0;) {
    unsigned end = line + kLineHeader + 1;
    while (ram[end] != 0 && end < line + kLongestLine) ++end;
    computer_.clock += kLineTime + (end - line) * kByteTime;
    computer_.setWord(line, end + 1);
    line = end + 1;
  }
}

bool Interpreter::advance() {
  const uint16_t at = evaluator.position();
  if (computer_.ram[at] != 0) {
    if (computer_.ram[at] != ':') evaluator.failed = true;
    return true;
  }
  if (computer_.word(at + 1) < 0x100) return false;
  computer_.setWord(LineNumber, computer_.word(at + 3));
  evaluator.moveTo(at + kLineHeader);
  return true;
}

void Interpreter::goTo(unsigned line) {
  // Links may run in a circle.
  constexpr int kMostLines = 8'000;
  uint16_t at = computer_.word(ProgramStart);
  for (int count = 0; count < kMostLines && computer_.word(at) >= 0x100; ++count) {
    computer_.clock += kLineTime;
    if (computer_.word(at + 2) == line) return evaluator.moveTo(at - 1);
    at = computer_.word(at);
  }
  evaluator.failed = true;
}

/// To the end of the line, or to `stop` outside quotes.
void Interpreter::skipTo(uint8_t stop) {
  bool quoted = false;
  for (int count = 0; count < kLongestLine && (quoted || evaluator.peek() != stop); ++count) {
    const uint8_t character = evaluator.take();
    if (character == 0) break;
    if (character == '"') quoted = !quoted;
  }
}

void Interpreter::check(kernal::Error error) {
  if (error != kernal::NoError) evaluator.failed = true;
}

Interpreter::Sequel Interpreter::statement() {
  computer_.clock += kStatementTime;
  if (evaluator.atEnd()) return Sequel::Next;
  const uint16_t start = evaluator.position();
  const Sequel sequel = control(evaluator.peek() < End ? uint8_t{Let} : evaluator.take());
  if (sequel == Sequel::Again) evaluator.moveTo(start);
  return sequel;
}

Interpreter::Sequel Interpreter::control(uint8_t token) {
  // clang-format off
  switch (token) {
    case Let:     let(); break;
    case For:     loop(); break;
    case Next:    next(); break;
    case Go:      evaluator.expect(To); [[fallthrough]];
    case Goto:
    case Gosub:   jump(token, evaluator.lineNumber()); break;
    case Return:  returnFromSubroutine(); break;
    case On:      on(); break;
    case Def:     define(); [[fallthrough]];
    case Data:
    case Dim:
    case Save:
    case Verify:  skipTo(':'); break;
    case Rem:     skipTo(0); break;
    case Read:    read(); break;
    case Restore: computer_.setWord(DataPointer, computer_.word(ProgramStart) - 1); break;
    case Clr:     clear(); break;
    case Wait:    return wait();
    case New:     erase(); [[fallthrough]];
    case End:
    case Stop:
    case List:
    case Cont:    return Sequel::End;
    case Sys:     computer_.setWord(LineNumberFound, evaluator.integer(0xFFFF)); return Sequel::Sys;
    case Poke: {
      const int address = evaluator.integer(0xFFFF);
      evaluator.expect(',');
      const int value = evaluator.integer();
      if (!evaluator.failed) computer_.write(address, value);
      break;
    }
    case Run:
      computer_.ram[kernal::Messages] = 0;
      clear();
      if (evaluator.atEnd()) rewind(); else goTo(evaluator.lineNumber());
      break;
    case If:
      if (const Value value = evaluator.expression(); value.number == 0 && value.length <= 0) {
        skipTo(0);
      } else if (evaluator.accept(Then) && evaluator.peek() >= '0' && evaluator.peek() <= '9') {
        goTo(evaluator.lineNumber());
      } else {
        return Sequel::Then;
      }
      break;
    default: return inputOutput(token);
  }
  // clang-format on
  return Sequel::Next;
}

Interpreter::Sequel Interpreter::inputOutput(uint8_t token) {
  switch (token) {
    case Load:
      describeFile(false);
      return Sequel::Load;
    case Open:
      describeFile(true);
      if (!evaluator.failed) check(files_.open());
      break;
    case Close:
      files_.close(evaluator.integer());
      break;
    case Cmd:
    case PrintFile:
      check(files_.selectOutput(evaluator.integer()));
      evaluator.accept(',');
      [[fallthrough]];
    case Print:
      printList();
      if (token == PrintFile) files_.clearChannels();
      break;
    case InputFile:
    case Input:
      return input(token == InputFile);
    case Get:
      get();
      break;
    default:
      evaluator.failed = true;
  }
  return Sequel::Next;
}

Evaluator::Key Interpreter::let() {
  const Evaluator::Key variable = evaluator.variable();
  evaluator.expect(Equal);
  evaluator.assign(variable, evaluator.expression());
  return variable;
}

void Interpreter::push(Frame frame) {
  if (depth_ == frames_.size()) evaluator.failed = true;
  if (!evaluator.failed) frames_[depth_++] = frame;
}

void Interpreter::loop() {
  const Evaluator::Key variable = let();
  evaluator.expect(To);
  const double limit = evaluator.number();
  const double step = evaluator.accept(Step) ? evaluator.number() : 1;
  // A loop that was left by GOTO ends when its variable is used for another.
  for (size_t at = depth_; at-- != 0 && frames_[at].variable != 0;) {
    if (frames_[at].variable == variable) depth_ = at;
  }
  push({variable, limit, step, evaluator.position()});
}

void Interpreter::next() {
  do {
    computer_.clock += kNextTime;
    const Evaluator::Key named = evaluator.atEnd() ? 0 : evaluator.variable();
    const auto top = [this] { return depth_ == 0 ? 0 : frames_[depth_ - 1].variable; };
    while (named != 0 && top() != 0 && top() != named) --depth_;
    if (top() == 0) evaluator.failed = true;
    if (evaluator.failed) return;
    const Frame& frame = frames_[depth_ - 1];
    const double value = evaluator.valueOf(frame.variable).number + frame.step;
    evaluator.assign(frame.variable, {value});
    const bool over =
        frame.step == 0 ? value == frame.limit : (value - frame.limit) * frame.step > 0;
    if (!over) return evaluator.moveTo(frame.position);
    --depth_;
  } while (evaluator.accept(','));
}

void Interpreter::jump(uint8_t token, unsigned line) {
  if (token == Gosub) push({0, 0, 0, evaluator.position()});
  goTo(line);
}

void Interpreter::returnFromSubroutine() {
  while (depth_ != 0) {
    if (frames_[--depth_].variable != 0) continue;
    evaluator.moveTo(frames_[depth_].position);
    return skipTo(':');
  }
  evaluator.failed = true;
}

void Interpreter::on() {
  const int chosen = evaluator.integer();
  const uint8_t token = evaluator.take();
  for (int place = 1; place <= chosen; ++place) {
    const unsigned line = evaluator.lineNumber();
    if (place == chosen) return jump(token, line);
    if (!evaluator.accept(',')) break;
  }
  skipTo(':');
}

void Interpreter::define() {
  evaluator.expect(Fn);
  const Evaluator::Key key = evaluator.take() << 16 | Evaluator::kFunctionKey;
  skipTo('(');
  evaluator.assign(key, {evaluator.position() + 1.0});
}

Interpreter::Sequel Interpreter::wait() {
  const int address = evaluator.integer(0xFFFF);
  evaluator.expect(',');
  const int mask = evaluator.integer();
  const int inverted = evaluator.accept(',') ? evaluator.integer() : 0;
  return ((computer_.read(address) ^ inverted) & mask) == 0 ? Sequel::Again : Sequel::Next;
}

void Interpreter::describeFile(bool numbered) {
  auto& ram = computer_.ram;
  ram[kernal::NameLength] = ram[kernal::Secondary] = 0;
  ram[kernal::FileNumber] = ram[kernal::Device] = 1;
  const auto name = [&] {
    const Value text = evaluator.text();
    uint16_t address = text.start;
    if (text.start >= ram.size()) {
      address = computer_.word(StringsStart) - text.length;
      for (int at = 0; at < text.length; ++at) {
        ram[static_cast<uint16_t>(address + at)] = evaluator.characterOf(text, at);
      }
    }
    ram[kernal::NameLength] = text.length;
    computer_.setWord(kernal::NamePointer, address);
  };
  if (numbered) {
    ram[kernal::FileNumber] = evaluator.integer();
  } else if (!evaluator.atEnd()) {
    name();
  }
  if (evaluator.accept(',')) ram[kernal::Device] = evaluator.integer();
  if (numbered && ram[kernal::Device] >= kernal::kScreen) ram[kernal::Secondary] = 0xFF;
  if (evaluator.accept(',')) ram[kernal::Secondary] = evaluator.integer();
  if (numbered && evaluator.accept(',')) name();
}

void Interpreter::print(Value value) {
  const Value text = value.isText() ? value : evaluator.format(value.number);
  for (int at = 0; at < text.length; ++at) files_.write(evaluator.characterOf(text, at));
}

void Interpreter::printList() {
  constexpr uint8_t kCursorRight = 0x1D;
  bool endsLine = true;
  for (int items = 0; items < kLongestLine && !evaluator.atEnd(); ++items) {
    const int column = computer_.ram[kernal::Column];
    int spaces = 0;
    endsLine = false;
    if (evaluator.accept(',')) {
      spaces = kTabWidth - column % kTabWidth;
    } else if (evaluator.peek() == Tab || evaluator.peek() == Spc) {
      spaces = evaluator.take() == Tab ? -column : 0;
      spaces += evaluator.integer();
      evaluator.expect(')');
    } else if (!evaluator.accept(';')) {
      const Value value = evaluator.expression();
      print(value);
      spaces = value.isText() ? 0 : 1;
      endsLine = true;
    }
    const bool onScreen = computer_.ram[kernal::OutputDevice] == kernal::kScreen;
    for (; spaces > 0; --spaces) files_.write(onScreen ? kCursorRight : ' ');
  }
  if (endsLine) files_.write(kernal::kReturn);
}

void Interpreter::store(Evaluator::Key variable, Value text) {
  evaluator.assign(variable,
                   (variable & Evaluator::kTextKey) != 0 ? text : Value{evaluator.parse(text)});
}

/// From the end of an item to the start of the next.
void Interpreter::findData() {
  if (evaluator.accept(',')) return;
  while (!evaluator.failed) {
    const uint16_t before = evaluator.position();
    skipTo(':');
    if (!advance() || evaluator.position() < before) evaluator.failed = true;
    evaluator.moveTo(evaluator.position() + 1);
    if (evaluator.position() == 0) evaluator.failed = true;
    if (evaluator.accept(Data)) return;
  }
}

void Interpreter::read() {
  do {
    const Evaluator::Key variable = evaluator.variable();
    const uint16_t back = evaluator.position();
    const uint16_t line = computer_.word(LineNumber);
    evaluator.moveTo(computer_.word(DataPointer));
    findData();
    Value item{0, evaluator.position(), 0};
    if (evaluator.peek() == '"') {
      item = evaluator.text();
    } else {
      item.start = evaluator.position();
      while (!evaluator.atEnd() && evaluator.peek() != ',' && item.length < kLongestLine) {
        evaluator.take();
        item.length = static_cast<uint16_t>(evaluator.position() - item.start);
      }
    }
    store(variable, item);
    computer_.setWord(DataPointer, evaluator.position());
    computer_.setWord(LineNumber, line);
    evaluator.moveTo(back);
  } while (!evaluator.failed && evaluator.accept(','));
}

Interpreter::Sequel Interpreter::input(bool fromFile) {
  if (fromFile) {
    check(files_.selectInput(evaluator.integer()));
  } else if (evaluator.peek() == '"') {
    evaluator.text();
  }
  if (!evaluator.accept(';')) evaluator.accept(',');
  if (!files_.canRead()) return Sequel::Again;
  uint8_t character = 0;
  do {
    const Evaluator::Key variable = evaluator.variable();
    Value item = evaluator.emptyText();
    for (int count = 0; count < kLongestLine; ++count) {
      character = files_.read();
      if (character == kernal::kReturn || character == ',') break;
      const bool leading = character == ' ' && item.length == 0;
      if (character != '"' && !leading) evaluator.append(item, character);
    }
    store(variable, item);
  } while (!evaluator.failed && evaluator.accept(','));
  for (int count = 0; count < kLongestLine && character != kernal::kReturn; ++count) {
    character = files_.read();
  }
  if (fromFile) {
    files_.clearChannels();
  } else {
    files_.write(kernal::kReturn);
  }
  return Sequel::Next;
}

void Interpreter::get() {
  const bool fromFile = evaluator.accept('#');
  if (fromFile) {
    check(files_.selectInput(evaluator.integer()));
    evaluator.expect(',');
  }
  do {
    const Evaluator::Key variable = evaluator.variable();
    Value item = evaluator.emptyText();
    if (const uint8_t character = files_.get(); character != 0) evaluator.append(item, character);
    store(variable, item);
  } while (!evaluator.failed && evaluator.accept(','));
  if (fromFile) files_.clearChannels();
}

}  // namespace cbm_defrag::machine
