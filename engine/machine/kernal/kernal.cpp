#include "kernal.h"

#include <algorithm>

namespace cbm_defrag::machine {

using namespace kernal;

namespace {

// Tables in the ROM that programs read.
constexpr uint16_t kRowStarts = 0xECF0;
constexpr uint16_t kDefaultVectors = 0xFD30;
constexpr uint16_t kRevision = 0xFF80;
constexpr uint16_t kJumpTable = 0xFF81;
constexpr uint16_t kProcessorVectors = 0xFFFA;
constexpr uint16_t kBasicColdVector = 0xA000;
constexpr uint16_t kBasicWarmVector = 0xA002;
/// A cartridge, or a program that wants to outlive a reset, has a vector here and then "CBM80".
constexpr uint16_t kCartridge = 0x8000;

constexpr uint8_t kJump = 0x4C;
constexpr uint8_t kJumpIndirect = 0x6C;

/// From IrqVector on.
constexpr std::array<uint16_t, 16> kVectors{
    Irq,  Break, Nmi,  Open, Close,    SelectInput, SelectOutput,     ClearChannels,
    Read, Write, Stop, Get,  CloseAll, Break,       LoadBehindVector, SaveBehindVector};

/// From CINT to IOBASE. Those that are small numbers go through the vector with that index.
constexpr std::array<uint16_t, 39> kJumps{ResetScreen,
                                          ResetChips,
                                          TestMemory,
                                          RestoreVectors,
                                          MoveVectors,
                                          SetMessages,
                                          Second,
                                          TalkSecond,
                                          Top,
                                          Bottom,
                                          ScanKeyboard,
                                          SetTimeout,
                                          BusGet,
                                          BusPut,
                                          Untalk,
                                          Unlisten,
                                          Listen,
                                          Talk,
                                          ReadStatus,
                                          SetFile,
                                          SetName,
                                          3,
                                          4,
                                          5,
                                          6,
                                          7,
                                          8,
                                          9,
                                          Load,
                                          Save,
                                          SetClock,
                                          ReadClock,
                                          10,
                                          11,
                                          12,
                                          CountJiffy,
                                          ScreenSize,
                                          Plot,
                                          IoBase};

struct Setting {
  uint16_t address;
  uint8_t value;
};
// clang-format off
constexpr std::array<Setting, 17> kChipSettings{{
    {0x0001, 0xE7}, {0x0000, 0x2F},                                  // all ROMs in
    {0xDC0D, 0x7F}, {0xDD0D, 0x7F},                                  // no interrupts
    {0xDC0F, 0x08}, {0xDD0E, 0x08}, {0xDD0F, 0x08},                  // timers stopped
    {0xDC00, 0x7F}, {0xDC02, 0xFF}, {0xDC03, 0x00},                  // keyboard
    {0xDD00, 0x97}, {0xDD02, 0x3F}, {0xDD03, 0x00},                  // serial bus, first bank
    {0xDC04, 0x25}, {0xDC05, 0x40}, {0xDC0D, 0x81}, {0xDC0E, 0x11},  // sixty jiffies a second
}};
constexpr size_t kJiffySettings = 4;
constexpr std::array<Setting, 7> kVicSettings{{
    {0xD011, 0x9B}, {0xD012, 0x37}, {0xD016, 0x08}, {0xD018, 0x14}, {0xD019, 0x0F},
    {0xD020, 0x0E}, {0xD021, 0x06},
}};
// clang-format on

// In cycles, beyond the two that any entry takes. Raster routines count on those of interrupts.
constexpr int kIrqEntryTime = 27;
constexpr int kNmiEntryTime = 5;
constexpr int kPullTime = 16;
constexpr int kReturnTime = 4;
constexpr int kIrqTime = 190;
constexpr int kCallTime = 20;
constexpr int kMillisecond = 1'000;
constexpr int kMemoryTestTime = 2'000'000;

uint8_t* putWord(uint8_t* at, unsigned value) {
  at[0] = value;
  at[1] = value >> 8;
  return at + 2;
}

void writeAll(Computer& computer, std::span<const Setting> settings) {
  for (const auto& [address, value] : settings) computer.write(address, value);
}

}  // namespace

Kernal::Kernal(Computer& computer) : files(computer), computer_(computer) {
  fillTables();
  reset();
}

void Kernal::fillTables() {
  uint8_t* at = computer_.rom(kJumpTable);
  for (const uint16_t target : kJumps) {
    const bool vectored = target < kVectors.size();
    *at = vectored ? kJumpIndirect : kJump;
    at = putWord(at + 1, vectored ? IrqVector + 2 * target : target);
  }
  at = computer_.rom(kDefaultVectors);
  for (const uint16_t target : kVectors) at = putWord(at, target);
  putWord(putWord(putWord(computer_.rom(kProcessorVectors), NmiEntry), Reset), IrqEntry);
  for (int row = 0; row < Editor::kRows; ++row) {
    *computer_.rom(kRowStarts + row) = row * Editor::kColumns;
  }
  *computer_.rom(kRevision) = 3;
}

void Kernal::reset() {
  resetChips();
  resetMemory();
  moveVectors(kDefaultVectors, false);
  resetVic();
  files.editor.reset();
  computer_.s = 0xFF;
  computer_.decimal = false;
}

void Kernal::resetChips() { writeAll(computer_, kChipSettings); }

void Kernal::resetVic() {
  for (int index = 0; index < Vic::Unused; ++index) computer_.write(Computer::kVic + index, 0);
  writeAll(computer_, kVicSettings);
  computer_.ram[IsPal] = 1;
}

void Kernal::resetMemory() {
  auto& ram = computer_.ram;
  std::fill(&ram[2], &ram[0x102], 0);
  std::fill(&ram[0x200], &ram[0x400], 0);
  computer_.setWord(TapeBuffer, 0x033C);
  computer_.setWord(MemoryBottom, 0x0800);
  computer_.setWord(MemoryTop, Computer::kBasicStart);
  ram[ScreenPage] = 4;
}

void Kernal::moveVectors(uint16_t table, bool reading) {
  for (unsigned at = 0; at < 2 * kVectors.size(); ++at) {
    uint8_t& vector = computer_.ram[IrqVector + at];
    if (!reading) vector = computer_.read(table + at);
    // The real one writes the table either way, and so spoils the RAM under the ROM.
    computer_.write(table + at, vector);
  }
}

void Kernal::countJiffy() {
  auto& ram = computer_.ram;
  if (++ram[Jiffies + 2] == 0 && ++ram[Jiffies + 1] == 0) ++ram[Jiffies];
  ram[StopKeyRow] = computer_.read(Computer::kKeyboardCia + Cia::PortB);
}

bool Kernal::hooked() const {
  return computer_.word(IrqVector) != Irq || computer_.word(NmiVector) != Nmi;
}

/// A file that is loaded over the vectors changes half of the STOP vector first. Its author has
/// aimed that half at an RTS in the ROM, or at a zero byte, with the BRK vector ready.
bool Kernal::strayFromLoad() {
  Computer& cpu = computer_;
  if (cpu.pc != cpu.word(StopVector) || cpu.pc >> 8 != Stop >> 8) return false;
  if (cpu.isRom(cpu.word(BreakVector))) {
    cpu.returnFromCall();
    return true;
  }
  cpu.call(IrqEntry, cpu.pc);
  cpu.push(cpu.status() | kBreakFlag);
  cpu.masked = true;
  return true;
}

void Kernal::noteLoadEnd() {
  std::optional<Cycle>& end = computer_.drive.record.firstLoadEnd;
  if (!end) end = computer_.now();
}

void Kernal::jumpThrough(uint16_t vector) {
  computer_.pc = computer_.word(vector);
  if (!computer_.isRom(computer_.pc)) noteLoadEnd();
}

void Kernal::conclude(Error error) {
  computer_.carry = error != NoError;
  if (error == NoError) return;
  files.clearChannels();
  computer_.a = computer_.test(error);
}

/// MEMTOP and MEMBOT.
void Kernal::exchangeWord(uint16_t address) {
  if (!computer_.carry) computer_.setWord(address, computer_.x | computer_.y << 8);
  computer_.x = computer_.ram[address];
  computer_.y = computer_.ram[address + 1];
}

bool Kernal::enter() {
  const uint16_t entry = computer_.pc;
  if (enterInterrupt(entry) || enterLoad(entry)) return true;
  if (entry == Read && !files.canRead()) {
    computer_.masked = false;
    computer_.doze();
    return true;
  }
  if (!callFiles(entry) && !callBus(entry) && !callEditor(entry) && !callSystem(entry))
    return false;
  computer_.clock += kCallTime;
  computer_.returnFromCall();
  return true;
}

bool Kernal::enterInterrupt(uint16_t entry) {
  Computer& cpu = computer_;
  switch (entry) {
    case IrqEntry: {
      const uint8_t flags = cpu.pull();
      cpu.push(flags);
      cpu.pushRegisters();
      cpu.x = cpu.s;
      cpu.a = cpu.test(flags & kBreakFlag);
      cpu.clock += kIrqEntryTime;
      jumpThrough(cpu.a == 0 ? IrqVector : BreakVector);
      break;
    }
    case Irq:
      countJiffy();
      [[fallthrough]];
    case IrqWithoutClock:
    case IrqWithoutCursor:
    case IrqKeyboard:
      files.editor.scanKeyboard();
      cpu.clock += kIrqTime;
      [[fallthrough]];
    case IrqAcknowledge:
      cpu.clock += kReturnTime;
      cpu.read(Computer::kKeyboardCia + Cia::Interrupts);
      [[fallthrough]];
    case IrqExit:
    case NmiExit:
      cpu.pullRegisters();
      cpu.clock += kPullTime;
      [[fallthrough]];
    case IrqReturn:
    case NmiReturn:
      cpu.returnFromInterrupt();
      cpu.clock += kReturnTime;
      break;
    case NmiEntry:
      cpu.masked = true;
      cpu.clock += kNmiEntryTime;
      jumpThrough(NmiVector);
      break;
    case Nmi:
      cpu.write(Computer::kSerialCia + Cia::Interrupts, 0x7F);
      cpu.read(Computer::kSerialCia + Cia::Interrupts);
      cpu.pc = NmiReturn;
      break;
    case Break:
      moveVectors(kDefaultVectors, false);
      resetChips();
      resetVic();
      files.editor.reset();
      cpu.pc = cpu.read(kBasicWarmVector) | cpu.read(kBasicWarmVector + 1) << 8;
      break;
    case Reset:
      cpu.masked = true;
      if (hasAt(cpu.ram, kCartridge + 4,
                "\xC3\xC2\xCD"
                "80")) {
        jumpThrough(kCartridge);
        break;
      }
      [[fallthrough]];
    case ResetWithoutCartridge:
      reset();
      cpu.clock += kMemoryTestTime;
      cpu.pc = cpu.read(kBasicColdVector) | cpu.read(kBasicColdVector + 1) << 8;
      break;
    default:
      return false;
  }
  return true;
}

/// LOAD goes a byte at a time, with its state where the real one has it, because a file may
/// overwrite the vectors or the stack to start itself.
bool Kernal::enterLoad(uint16_t entry) {
  Computer& cpu = computer_;
  switch (entry) {
    case Load:
      cpu.setWord(LoadAddress, cpu.x | cpu.y << 8);
      jumpThrough(LoadVector);
      break;
    case Save:
      jumpThrough(SaveVector);
      break;
    case LoadBehindVector:
      cpu.ram[Verifying] = cpu.a;
      [[fallthrough]];
    case LoadKeepingMode:
    case LoadFromBus:
      conclude(files.beginLoad());
      cpu.pc = LoadNext;
      if (cpu.carry) cpu.returnFromCall();
      break;
    case LoadNext:
      if (cpu.word(StopVector) != Stop) {
        cpu.call(StopCall, LoadAfterStop);
        jumpThrough(StopVector);
        break;
      }
      [[fallthrough]];
    case LoadAfterStop:
      cpu.pc = files.loadByte() ? LoadNext : LoadEnd;
      break;
    case LoadEnd:
      files.bus.dismiss(kUntalk);
      files.closeOnBus();
      [[fallthrough]];
    case LoadResult:
      noteLoadEnd();
      cpu.carry = false;
      cpu.x = cpu.ram[LoadPointer];
      cpu.y = cpu.test(cpu.ram[LoadPointer + 1]);
      cpu.returnFromCall();
      break;
    default:
      return false;
  }
  return true;
}

// clang-format off
bool Kernal::callFiles(uint16_t entry) {
  Computer& cpu = computer_;
  auto& ram = cpu.ram;
  Error error = NoError;
  switch (entry) {
    case Open:             error = files.open(); break;
    case Close:            files.close(cpu.a); break;
    case SelectInput:      error = files.selectInput(cpu.x); break;
    case SelectOutput:     error = files.selectOutput(cpu.x); break;
    case CloseAll:         ram[OpenFiles] = 0; [[fallthrough]];
    case ClearChannels:    files.clearChannels(); cpu.x = kScreen; cpu.a = cpu.test(0); break;
    case Read:             cpu.a = cpu.test(files.read()); break;
    case Get:              cpu.a = cpu.test(files.get()); break;
    case Write:            files.write(cpu.test(cpu.a)); break;
    case OpenOnBus:
    case OpenOnBusAlways:  error = files.openOnBus(); break;
    case SendName:         files.sendName(); break;
    case CloseOnBus:
    case CloseOnBusAlways: files.closeOnBus(); break;
    case SaySearching:     files.saySearching(); break;
    case SayLoading:       files.sayLoading(); break;
    case SaveBehindVector: cpu.drive.record.wrote = true; ram[Status] = 0; break;
    default:
      if (entry < FirstError || entry > LastError) return false;
      error = static_cast<Error>((entry - FirstError) / 3 + 1);
  }
  conclude(error);
  return true;
}

bool Kernal::callBus(uint16_t entry) {
  Computer& cpu = computer_;
  SerialBus& bus = files.bus;
  switch (entry) {
    case Talk:             bus.command(cpu.a | kTalk); break;
    case Listen:           bus.command(cpu.a | kListen); break;
    case BusCommand:       bus.command(cpu.a); break;
    case Second:           bus.sendUnderAttention(cpu.a); [[fallthrough]];
    case ReleaseAttention: bus.set(kAtn, 0); break;
    case TalkSecond:       bus.sendUnderAttention(cpu.a); [[fallthrough]];
    case TurnAround:       bus.turnAround(); break;
    case BusPut:           bus.put(cpu.a); cpu.carry = false; return true;
    case BusGet:           cpu.a = cpu.test(bus.get()); cpu.carry = false; return true;
    case Untalk:           bus.dismiss(kUntalk); break;
    case Unlisten:         bus.dismiss(kUnlisten); break;
    case ReleaseClock:     bus.set(kClock, 0); break;
    case PullClock:        bus.set(0, kClock); break;
    case ReleaseData:      bus.set(kData, 0); break;
    case PullData:         bus.set(0, kData); break;
    case WaitMillisecond:  cpu.clock += kMillisecond; return true;
    default: return false;
  }
  cpu.a = cpu.test(cpu.read(Computer::kSerialCia));
  return true;
}

bool Kernal::callEditor(uint16_t entry) {
  Computer& cpu = computer_;
  auto& ram = cpu.ram;
  Editor& editor = files.editor;
  switch (entry) {
    case ResetScreen:           writeAll(cpu, std::span(kChipSettings).last(kJiffySettings));
                                [[fallthrough]];
    case ResetEditor:           resetVic(); [[fallthrough]];
    case ResetEditorKeepingVic: editor.reset(); break;
    case ResetVicAndDevices:    ram[InputDevice] = kKeyboard; ram[OutputDevice] = kScreen;
                                [[fallthrough]];
    case ResetVic:              resetVic(); break;
    case ClearWithColour:       ram[Colour] = cpu.a; [[fallthrough]];
    case ClearWithCursor:
    case ClearScreen:           editor.clear(); break;
    case HomeCursor:            editor.moveTo(0, 0); break;
    case Plot:                  if (cpu.carry) { cpu.x = ram[Row]; cpu.y = ram[Column]; }
                                [[fallthrough]];
    case PlotAlways:            editor.moveTo(cpu.x, cpu.y); break;
    case PointAtColours:
    case PlaceCursor:           editor.moveTo(ram[Row], ram[Column]); break;
    case ScreenSize:            cpu.x = Editor::kColumns; cpu.y = Editor::kRows; break;
    case PrintOnScreen:         editor.print(cpu.a); cpu.carry = false; break;
    case ScrollScreen:          editor.scroll(); break;
    case ClearRow:              editor.clearRow(cpu.x); break;
    case ScanKeyboard:          editor.scanKeyboard(); break;
    case TakeKey:
    case GetKey:                cpu.a = cpu.test(editor.takeKey()); cpu.carry = false; break;
    case DecodeKey:             break;
    default: return false;
  }
  return true;
}

bool Kernal::callSystem(uint16_t entry) {
  Computer& cpu = computer_;
  auto& ram = cpu.ram;
  switch (entry) {
    case SetFile:         ram[FileNumber] = cpu.a; ram[Device] = cpu.x; ram[Secondary] = cpu.y; break;
    case SetName:         ram[NameLength] = cpu.a; cpu.setWord(NamePointer, cpu.x | cpu.y << 8); break;
    case SetMessages:     ram[Messages] = cpu.a; [[fallthrough]];
    case ReadStatus:      cpu.a = 0; [[fallthrough]];
    case AddStatus:       cpu.a = cpu.test(ram[Status] |= cpu.a); break;
    case Stop:            cpu.a = ram[StopKeyRow]; cpu.test(cpu.a - 0x7F); break;
    case CountJiffy:      countJiffy(); break;
    case NoteStopKey:     ram[StopKeyRow] = cpu.read(Computer::kKeyboardCia + Cia::PortB); break;
    case ReadClock:       cpu.a = ram[Jiffies + 2]; cpu.x = ram[Jiffies + 1]; cpu.y = ram[Jiffies];
                          [[fallthrough]];
    case SetClock:        ram[Jiffies + 2] = cpu.a; ram[Jiffies + 1] = cpu.x; ram[Jiffies] = cpu.y;
                          cpu.masked = false; break;
    case Top:             exchangeWord(MemoryTop); break;
    case Bottom:          exchangeWord(MemoryBottom); break;
    case IoBase:          cpu.x = 0; cpu.y = Computer::kKeyboardCia >> 8; break;
    case RestoreVectors:  moveVectors(kDefaultVectors, false); break;
    case MoveVectors:     moveVectors(cpu.x | cpu.y << 8, cpu.carry); break;
    case TestMemory:      resetMemory(); cpu.clock += kMemoryTestTime; break;
    case ResetChips:      resetChips(); break;
    case DetectPal:       ram[IsPal] = 1; [[fallthrough]];
    case StartJiffyTimer: writeAll(cpu, std::span(kChipSettings).last(kJiffySettings)); break;
    case SetTimeout:      break;
    default: return false;
  }
  return true;
}
// clang-format on

}  // namespace cbm_defrag::machine
