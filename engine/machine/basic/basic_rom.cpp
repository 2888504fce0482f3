#include "basic_rom.h"

#include <utility>

namespace cbm_defrag::machine {

using namespace basic;
using Sequel = Interpreter::Sequel;

namespace {

enum Entry : uint16_t {
  // These two are in RAM.
  NextCharacter = 0x0073,
  SameCharacter = 0x0079,
  MoveBlock = 0xA3BF,
  RaiseError = 0xA437,
  HandleError = 0xA43A,
  Ready = 0xA474,
  ReadyAfterReturn = 0xA47B,
  Prompt = 0xA480,
  PromptBehindVector = 0xA483,
  RelinkAndPrompt = 0xA52A,
  Relink = 0xA533,
  AwaitLine = 0xA560,
  Tokenize = 0xA57C,
  NewCommand = 0xA642,
  Erase = 0xA644,
  RewindAndClear = 0xA659,
  ClearCommand = 0xA65E,
  Clear = 0xA660,
  ClearKeepingFiles = 0xA663,
  ResetStack = 0xA67A,
  Rewind = 0xA68E,
  ListToken = 0xA71A,
  NextStatement = 0xA7AE,
  NextStatementUnbroken = 0xA7B1,
  Statement = 0xA7E4,
  StatementAtHand = 0xA7E7,
  AfterStatement = 0xA7EA,
  RunCommand = 0xA871,
  GoToLine = 0xA8A3,
  GoToLineFromStart = 0xA8BC,
  ReadLineNumber = 0xA96B,
  PrintReturn = 0xAAD7,
  PrintString = 0xAB1E,
  PrintNotedString = 0xAB21,
  PrintSpace = 0xAB3F,
  PrintCharacter = 0xAB47,
  ReadNumber = 0xAD8A,
  ReadExpression = 0xAD9E,
  Operand = 0xAE86,
  ExpectComma = 0xAEFD,
  NoteString = 0xB487,
  ReadNextByte = 0xB79B,
  ReadByte = 0xB79E,
  ReadAddressAndByte = 0xB7EB,
  ReadByteAfterComma = 0xB7F1,
  PrintInteger = 0xBDCD,
  PrintNumber = 0xBDD7,
  AfterSys = 0xE147,
  CallLoad = 0xE175,
  AfterLoad = 0xE178,
  ResumeAfterLoad = 0xE1B5,
  ReadFileParameters = 0xE1D4,
  ReadByteParameter = 0xE200,
  WarmStart = 0xE37B,
  WarmStartTail = 0xE386,
  ErrorOrReady = 0xE38B,
  ColdStart = 0xE394,
  ColdStartKeepingVectors = 0xE397,
  ColdStartKeepingMemory = 0xE39A,
  ColdStartSilently = 0xE39D,
  ResetMemory = 0xE3BF,
  Greet = 0xE422,
  GreetWithText = 0xE42D,
  GreetBriefly = 0xE430,
  RestoreVectors = 0xE453,
};

enum Vector : uint16_t { ErrorVector = 0x0300, PromptVector = 0x0302, StatementVector = 0x0308 };
constexpr std::array<uint16_t, 6> kVectors{ErrorOrReady, PromptBehindVector, Tokenize,
                                           ListToken,    Statement,          Operand};

constexpr uint8_t kStackAtStart = 0xFB;
constexpr uint8_t kStackAfterClear = 0xFA;
constexpr uint8_t kSyntaxError = 11;
constexpr uint8_t kNoErrorCode = 0x80;
constexpr int kLongestCommand = 88;
constexpr int kCallTime = 30;
constexpr int kMoveTime = 16;

/// The token of the keyword that `text` begins with, which may end early in a shifted letter.
uint8_t takeKeyword(const uint8_t*& text) {
  uint8_t token = End;
  for (size_t start = 0; start < kKeywords.size();
       start = kKeywords.find(' ', start) + 1, ++token) {
    size_t length = 0;
    while (text[length] == static_cast<uint8_t>(kKeywords[start + length]) && text[length] != ' ')
      ++length;
    const bool shortened = text[length] == (kKeywords[start + length] | 0x80) && length != 0;
    if (kKeywords[start + length] != ' ' && !shortened) continue;
    text += length + (shortened ? 1 : 0);
    return token;
  }
  const uint8_t character = *text++;
  return character == '?' ? uint8_t{Print} : character;
}

}  // namespace

BasicRom::BasicRom(Computer& computer, Kernal& kernal)
    : computer_(computer), kernal_(kernal), interpreter_(computer, kernal.files) {
  uint8_t* vector = computer.rom(Computer::kBasicStart);
  for (const unsigned target : {ColdStart, WarmStart}) {
    *vector++ = target;
    *vector++ = target >> 8;
  }
  computer.pc = ColdStart;
}

bool BasicRom::atPrompt() const {
  return computer_.pc == AwaitLine && computer_.ram[kernal::KeysWaiting] == 0;
}

void BasicRom::restoreVectors() {
  for (size_t at = 0; at < kVectors.size(); ++at)
    computer_.setWord(ErrorVector + 2 * at, kVectors[at]);
}

void BasicRom::resetMemory() {
  computer_.ram[NextCharacter] = computer_.ram[SameCharacter] = kTrap;
  const uint16_t bottom = computer_.word(kernal::MemoryBottom);
  computer_.ram[bottom] = 0;
  computer_.setWord(ProgramStart, bottom + 1);
  computer_.setWord(MemoryEnd, computer_.word(kernal::MemoryTop));
  computer_.setWord(StringsStart, computer_.word(kernal::MemoryTop));
}

/// Keeps the caller's return address.
void BasicRom::resetStack() {
  computer_.returnFromCall();
  computer_.s = kStackAfterClear;
  computer_.call(computer_.pc, computer_.pc);
}

/// From the top down, so that a block can move up onto itself.
void BasicRom::moveBlock() {
  uint16_t to = computer_.word(MoveToEnd);
  for (uint16_t from = computer_.word(MoveEnd);
       from != computer_.word(MoveStart) && to > MoveStart + 2;) {
    computer_.write(--to, computer_.read(--from));
    computer_.clock += kMoveTime;
  }
}

/// Describes the string at A and Y by its length and address.
void BasicRom::noteString() {
  const uint16_t start = computer_.a | computer_.y << 8;
  uint8_t length = 0;
  while (length != 0xFF && computer_.read(start + length) != 0) ++length;
  computer_.ram[Descriptor] = length;
  computer_.setWord(Descriptor + 1, start);
  computer_.setWord(DescriptorPointer, Descriptor);
}

void BasicRom::printString() {
  const uint16_t descriptor = computer_.word(DescriptorPointer);
  const uint16_t start = computer_.word(descriptor + 1);
  const int length = computer_.ram[descriptor];
  for (int at = 0; at < length; ++at) kernal_.files.write(computer_.read(start + at));
}

void BasicRom::readCommand() {
  Files& files = kernal_.files;
  std::array<uint8_t, kLongestCommand + 1> line{};
  for (int length = 0; length < kLongestCommand; ++length) {
    const uint8_t character = files.read();
    if (character == kernal::kReturn) break;
    line[length] = character;
  }
  files.write(kernal::kReturn);
  uint8_t* out = &computer_.ram[InputBuffer];
  bool quoted = false;
  for (const uint8_t* text = line.data(); *text != 0;) {
    if (*text == '"') quoted = !quoted;
    *out++ = quoted ? *text++ : takeKeyword(text);
  }
  out[0] = out[2] = 0;
  computer_.ram[LineNumber + 1] = 0xFF;
  Evaluator& text = interpreter_.evaluator;
  text.moveTo(InputBuffer);
  const bool command = text.peek() > '9';
  text.moveTo(InputBuffer - 1);
  if (command) failed_ = false;
  kernal_.jumpThrough(command ? StatementVector : PromptVector);
}

void BasicRom::execute() {
  Computer& cpu = computer_;
  const bool runs = interpreter_.evaluator.peek() == Run;
  const Sequel sequel = interpreter_.statement();
  if (runs) cpu.s = kStackAfterClear;
  if (interpreter_.evaluator.failed) return;
  switch (sequel) {
    case Sequel::Next:
      cpu.pc = NextStatement;
      break;
    case Sequel::Then:
    case Sequel::Again:
      cpu.pc = StatementAtHand;
      break;
    case Sequel::End:
      cpu.pc = Ready;
      break;
    case Sequel::Sys:
      cpu.call(0, AfterStatement);
      cpu.call(cpu.word(LineNumberFound), AfterSys);
      cpu.a = cpu.ram[Registers];
      cpu.x = cpu.ram[Registers + 1];
      cpu.y = cpu.ram[Registers + 2];
      cpu.setStatus(cpu.ram[Registers + 3]);
      break;
    case Sequel::Load:
      cpu.call(CallLoad, AfterStatement);
      cpu.a = 0;
      cpu.x = cpu.ram[ProgramStart];
      cpu.y = cpu.ram[ProgramStart + 1];
  }
}

/// A program that loads another is replaced by it, and keeps its variables.
void BasicRom::afterLoad() {
  Computer& cpu = computer_;
  if (cpu.carry) {
    interpreter_.evaluator.failed = true;
  } else if (interpreter_.direct()) {
    cpu.setWord(ProgramEnd, cpu.x | cpu.y << 8);
    interpreter_.rewind();
    interpreter_.clear();
    interpreter_.relink();
    cpu.s = kStackAfterClear;
    cpu.call(kernal::CloseAllCall, Ready);
  } else {
    cpu.pc = ResumeAfterLoad;
  }
}

bool BasicRom::enter() {
  const uint16_t entry = computer_.pc;
  if (!enterStatement(entry) && !enterMainLoop(entry)) {
    if (!callProgram(entry) && !callText(entry) && !callOutput(entry) && !floats_.call(entry)) {
      return false;
    }
    computer_.clock += kCallTime;
    computer_.returnFromCall();
  }
  if (std::exchange(interpreter_.evaluator.failed, false)) {
    computer_.x = kSyntaxError;
    kernal_.jumpThrough(ErrorVector);
  }
  return true;
}

bool BasicRom::enterStatement(uint16_t entry) {
  Computer& cpu = computer_;
  Evaluator& text = interpreter_.evaluator;
  switch (entry) {
    case AfterStatement:
    case NextStatement:
    case NextStatementUnbroken:
      text.peek();
      cpu.pc = Ready;
      if (interpreter_.advance()) kernal_.jumpThrough(StatementVector);
      break;
    case Statement:
      text.moveTo(text.position() + 1);
      [[fallthrough]];
    case StatementAtHand:
      execute();
      break;
    case AfterSys:
      cpu.ram[Registers] = cpu.a;
      cpu.ram[Registers + 1] = cpu.x;
      cpu.ram[Registers + 2] = cpu.y;
      cpu.ram[Registers + 3] = cpu.status();
      cpu.returnFromCall();
      break;
    case CallLoad:
      cpu.call(kernal::LoadCall, AfterLoad);
      break;
    case AfterLoad:
      afterLoad();
      break;
    case ResumeAfterLoad:
      interpreter_.rewind();
      interpreter_.relink();
      cpu.s = kStackAfterClear;
      cpu.pc = NextStatement;
      break;
    default:
      return false;
  }
  return true;
}

bool BasicRom::enterMainLoop(uint16_t entry) {
  Computer& cpu = computer_;
  switch (entry) {
    case ColdStart:
      restoreVectors();
      [[fallthrough]];
    case ColdStartKeepingVectors:
      resetMemory();
      [[fallthrough]];
    case ColdStartKeepingMemory:
      interpreter_.erase();
      [[fallthrough]];
    case ColdStartSilently:
    case WarmStart:
      kernal_.files.clearChannels();
      cpu.s = entry == WarmStart ? kStackAfterClear : kStackAtStart;
      cpu.masked = false;
      [[fallthrough]];
    case WarmStartTail:
      cpu.x = kNoErrorCode;
      [[fallthrough]];
    case RaiseError:
      kernal_.jumpThrough(ErrorVector);
      break;
    case ErrorOrReady:
    case HandleError:
      if (cpu.x < kNoErrorCode) {
        failed_ = true;
        kernal_.files.clearChannels();
        kernal_.files.editor.print("\r?ERROR");
        cpu.s = kStackAfterClear;
      }
      [[fallthrough]];
    case Ready:
      // A file may have hooked the output vector to start itself.
      cpu.a = kernal::kReturn;
      cpu.call(kernal::WriteCall, ReadyAfterReturn);
      break;
    case ReadyAfterReturn:
      kernal_.files.editor.print("READY.\r");
      cpu.ram[kernal::Messages] = 0x80;
      kernal_.jumpThrough(PromptVector);
      break;
    case RelinkAndPrompt:
      interpreter_.rewind();
      interpreter_.clear();
      interpreter_.relink();
      [[fallthrough]];
    case Prompt:
      kernal_.jumpThrough(PromptVector);
      break;
    case PromptBehindVector:
    case AwaitLine:
      cpu.pc = AwaitLine;
      cpu.masked = false;
      if (kernal_.files.canRead()) {
        readCommand();
      } else {
        cpu.doze();
      }
      break;
    default:
      return false;
  }
  return true;
}

// clang-format off
bool BasicRom::callProgram(uint16_t entry) {
  switch (entry) {
    case Greet:
    case GreetWithText:
    case GreetBriefly:
    case NewCommand:
    case Erase:             interpreter_.erase(); resetStack(); break;
    case RunCommand:        computer_.ram[kernal::Messages] = 0; [[fallthrough]];
    case RewindAndClear:    interpreter_.rewind(); [[fallthrough]];
    case ClearCommand:
    case Clear:
    case ClearKeepingFiles: interpreter_.clear(); [[fallthrough]];
    case ResetStack:        resetStack(); break;
    case Rewind:            interpreter_.rewind(); break;
    case Relink:            interpreter_.relink(); break;
    case MoveBlock:         moveBlock(); break;
    case GoToLineFromStart:
    case GoToLine:          interpreter_.goTo(computer_.word(LineNumberFound)); break;
    case ResetMemory:       resetMemory(); break;
    
    case RestoreVectors:    restoreVectors(); break;
    default: return false;
  }
  return true;
}

bool BasicRom::callText(uint16_t entry) {
  Computer& cpu = computer_;
  Evaluator& text = interpreter_.evaluator;
  switch (entry) {
    case NextCharacter:      text.moveTo(text.position() + 1); break;
    case SameCharacter:      break;
    case ExpectComma:        text.expect(','); break;
    case ReadLineNumber:     cpu.setWord(LineNumberFound, text.lineNumber()); break;
    case ReadNumber:
    case ReadExpression:     floats_.setAccumulator(text.number()); break;
    case ReadAddressAndByte: cpu.setWord(LineNumberFound, text.integer(0xFFFF)); [[fallthrough]];
    case ReadByteAfterComma:
    case ReadByteParameter:
    case ReadNextByte:       text.take(); [[fallthrough]];
    case ReadByte:           cpu.x = text.integer(); break;
    case ReadFileParameters: interpreter_.describeFile(false); break;
    default: return false;
  }
  // They all end by fetching the character at hand: Z at a statement's end, no carry for a digit.
  cpu.a = text.peek();
  cpu.test(cpu.a == ':' ? 0 : cpu.a);
  cpu.carry = cpu.a < '0' || cpu.a > '9';
  return true;
}

bool BasicRom::callOutput(uint16_t entry) {
  Computer& cpu = computer_;
  switch (entry) {
    case PrintSpace:       kernal_.files.write(' '); break;
    case PrintReturn:      cpu.a = kernal::kReturn; [[fallthrough]];
    case PrintCharacter:   kernal_.files.write(cpu.a); break;
    case PrintInteger:     { const auto text = interpreter_.evaluator.format(cpu.x | cpu.a << 8);
                             interpreter_.print({0, text.start + 1, text.length - 1}); break; }
    case PrintNumber:      interpreter_.print({floats_.accumulator()}); break;
    case NoteString:       noteString(); break;
    case PrintString:      noteString(); [[fallthrough]];
    case PrintNotedString: printString(); break;
    default: return false;
  }
  return true;
}
// clang-format on

}  // namespace cbm_defrag::machine
