#include "machine.h"

#include "basic/basic_rom.h"
#include "dos/drive_rom.h"

namespace cbm_defrag {

using namespace machine;

namespace {

/// The computer runs this many cycles, then the drive catches up and the keys may change. The grid
/// is fixed, so that a caller's slices make no difference.
constexpr Cycle kQuantum = 1024;

constexpr uint8_t kFire = Computer::kNoKey + 1;
/// By their places in the matrix: Y, Space, fire, Return, Space, 1, fire, N, F1, Stop.
constexpr std::array<uint8_t, 10> kInputs{25, 60, kFire, 1, 60, 56, kFire, 39, 4, Editor::kStopKey};
constexpr Cycle kFirstInput = 6 * kCyclesPerSecond;
constexpr Cycle kInputPeriod = 2'500'000;
constexpr Cycle kInputHeld = 250'000;

}  // namespace

struct Machine::Parts final : Firmware {
  explicit Parts(Surface&& surface) : drive(std::move(surface), record) {
    computer.firmware = this;
  }

  void enter() override;
  void answerPrompt();
  void pressKeys();

  MachineRecord record;
  int commandsTyped = 0;
  machine::Drive drive;
  DriveRom driveRom{drive};
  Computer computer{drive};
  Kernal kernal{computer};
  BasicRom basic{computer, kernal};
};

void Machine::Parts::enter() {
  const uint16_t entry = computer.pc;
  if (kernal.enter()) return;
  if (basic.enter()) {
    if (basic.atPrompt()) answerPrompt();
    return;
  }
  if (kernal.strayFromLoad()) return;
  record.end(MachineState::Lost,
             computer.isRom(entry) ? "the program called a part of the ROM that the machine lacks"
                                   : "the program crashed",
             entry);
  computer.doze();
}

void Machine::Parts::answerPrompt() {
  Editor& editor = kernal.files.editor;
  if (commandsTyped == 0 || (commandsTyped == 1 && record.firstLoadEnd)) {
    editor.print(commandsTyped++ == 0 ? "LOAD\"*\",8,1" : "RUN");
    editor.type(machine::kernal::kReturn);
  } else if (!record.firstLoadEnd) {
    record.end(MachineState::Resting, "there is no program to load");
  } else if (!kernal.hooked() && (driveRom.idle() || !record.driveCodeAt)) {
    record.end(MachineState::Resting,
               basic.failed() ? "the program stopped with an error" : "the program ended");
  }
}

void Machine::Parts::pressKeys() {
  const Cycle time = computer.now() - record.firstLoadEnd.value_or(kNever) - kFirstInput;
  const bool held = time >= 0 && time % kInputPeriod < kInputHeld;
  const uint8_t input = held ? kInputs[time / kInputPeriod % kInputs.size()] : Computer::kNoKey;
  computer.fire = input == kFire;
  computer.key = input == kFire ? Computer::kNoKey : input;
}

Machine::Machine(Surface surface) : parts_(std::make_unique<Parts>(std::move(surface))) {}
Machine::Machine(Machine&& other) noexcept = default;
Machine& Machine::operator=(Machine&& other) noexcept = default;
Machine::~Machine() = default;

void Machine::run(Cycle until, bool stopAtRead) {
  Computer& computer = parts_->computer;
  const size_t readsBefore = reads().size();
  while (state() == MachineState::Running && now() < until) {
    parts_->pressKeys();
    computer.runWithStalls(computer.clock - computer.clock % kQuantum + kQuantum);
    computer.lines();
    if (stopAtRead && reads().size() != readsBefore) break;
  }
}

Cycle Machine::now() const { return parts_->computer.now(); }
Bytes Machine::ram() const { return parts_->computer.ram; }
Bytes Machine::driveRam() const { return {parts_->drive.ram.data(), machine::Drive::kRamSize}; }
const MachineRecord& Machine::record() const { return parts_->record; }
std::array<uint16_t, 2> Machine::programCounters() const {
  return {parts_->computer.pc, parts_->drive.pc};
}

std::string Machine::reason() const {
  std::string text(record().reason);
  if (const std::optional<uint16_t> address = record().address) {
    text += " ($";
    for (int shift = 12; shift >= 0; shift -= 4) text += "0123456789ABCDEF"[*address >> shift & 15];
    text += ')';
  }
  return text;
}

}  // namespace cbm_defrag
