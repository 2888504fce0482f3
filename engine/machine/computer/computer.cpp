#include "computer.h"

#include <algorithm>

namespace cbm_defrag::machine {
namespace {

constexpr uint16_t kBasicEnd = 0xC000;
constexpr uint16_t kSid = 0xD400;
constexpr uint16_t kColours = 0xD800;
constexpr uint16_t kExpansion = 0xDE00;
constexpr uint16_t kKernalStart = 0xE000;
constexpr unsigned kSidNoise = 0x1B;
constexpr unsigned kSidEnvelope = 0x1C;
constexpr uint8_t kFireButton = 0x10;
/// The bits of the processor's port that read 1 as inputs.
constexpr uint8_t kPulledUp = 0x17;

}  // namespace

[[gnu::cold]] Computer::Computer(Drive& drive) : drive(drive) {
  for (unsigned page = 0; page < kPages; ++page) {
    readable_[page] = writable_[page] = &ram[page * kPageSize];
  }
  watchedBelow_ = port_.size();
  std::fill(rom(kBasicStart), rom(kBasicEnd), kTrap);
  std::fill(rom(kKernalStart), rom_.data() + rom_.size(), kTrap);
  switchBanks();
}

Cycle Computer::now() const {
  constexpr int kFractionBits = 24;
  constexpr Cycle kRatio = (kCyclesPerSecond << kFractionBits) / kHertz;
  return (clock + 1) * kRatio >> kFractionBits;
}

void Computer::runWithStalls(Cycle end) {
  while (clock < end) {
    if (clock >= vic_.stallAt()) {
      clock = vic_.stall(clock);
    } else {
      run(std::min(end, vic_.stallAt()));
    }
  }
}

bool Computer::isRom(uint16_t address) const {
  const uint8_t* page = readable_[address >> kPageBits];
  return page != nullptr && page != &ram[address - address % kPageSize];
}

[[gnu::noinline]] void Computer::switchBanks() {
  const auto [outputs, data] = port_;
  ram[0] = outputs;
  ram[1] = (data & outputs) | (kPulledUp & ~outputs);
  const unsigned banks = ram[1] % 4;
  const auto map = [this](unsigned from, unsigned to, bool showRom) {
    for (unsigned at = from; at < to; at += kPageSize) {
      readable_[at >> kPageBits] = showRom ? rom(at) : &ram[at];
    }
  };
  map(kBasicStart, kBasicEnd, banks == 3);
  map(kVic, kKernalStart, banks != 0);
  map(kKernalStart, ram.size(), banks >= 2);
  const bool chips = banks != 0 && (ram[1] & 4) != 0;
  for (unsigned at = kVic; at < kKernalStart; at += kPageSize) {
    writable_[at >> kPageBits] = chips ? nullptr : &ram[at];
    if (chips) readable_[at >> kPageBits] = nullptr;
  }
}

[[gnu::noinline]] void Computer::foretellInterrupts() {
  irqAt_ = std::min(vic_.interruptAt(), keyboardCia_.interruptAt());
  foretellNmi(serialCia.interruptAt());
  until = std::min(until, vic_.stallAt());
  reconsider();
}

uint8_t Computer::readKeyboard(unsigned port) const {
  std::array<uint8_t, 2> lines{keyboardCia_.pins(Cia::PortA), keyboardCia_.pins(Cia::PortB)};
  if (fire) lines[0] &= ~kFireButton;
  const std::array<unsigned, 2> joined{1U << key / 8, 1U << key % 8};
  if (key != kNoKey && (lines[1 - port] & joined[1 - port]) == 0) lines[port] &= ~joined[port];
  return lines[port];
}

uint8_t Computer::readChip(uint16_t address) {
  if (clock >= vic_.stallAt()) clock = vic_.stall(clock);
  if (address < kSid) {
    steadyUntil_ = Vic::steadyUntil(clock);
    return vic_.read(address % 64, clock);
  }
  if (address < kColours) {
    if (address % 32 != kSidNoise && address % 32 != kSidEnvelope) return 0xFF;
    noise_ = noise_ * 1'664'525 + 1'013'904'223;
    return noise_ >> 24;
  }
  if (address < kKeyboardCia) return colours_[address - kColours];
  if (address >= kExpansion) return 0xFF;

  const unsigned index = address % 16;
  if (index > Cia::PortB) {
    const uint8_t value = (address < kSerialCia ? keyboardCia_ : serialCia).read(index, clock);
    if (index == Cia::Interrupts) foretellInterrupts();
    return value;
  }
  if (address < kSerialCia) {
    // Keys change only between runs.
    steadyUntil_ = kNever;
    return readKeyboard(index);
  }
  if (index == Cia::PortB) return serialCia.pins(Cia::PortB);
  const uint8_t low = lines();
  return (serialCia.pins(Cia::PortA) & 0x3F) | (~low & (kClock | kData)) << 2;
}

void Computer::writeChip(uint16_t address, uint8_t value) {
  if (address < port_.size()) {
    port_[address] = value;
    return switchBanks();
  }
  // A write is not held up, but the reads before it were.
  if (clock > vic_.stallAt()) clock = vic_.stall(clock);
  const unsigned index = address % 16;
  if (address < kSid) {
    vic_.write(address % 64, value, clock);
    if (address % 64 < Vic::Control || address % 64 > Vic::InterruptsOn) return;
  } else if (address < kKeyboardCia || address >= kExpansion) {
    if (address >= kColours && address < kKeyboardCia) colours_[address - kColours] = value % 16;
    return;
  } else if (address < kSerialCia) {
    keyboardCia_.write(index, value, clock);
  } else {
    serialCia.write(index, value, clock);
    if (index < Cia::TimerA) {
      return drive.pullAt(now(), serialCia.pins(Cia::PortA) & (kAtn | kClock | kData));
    }
  }
  foretellInterrupts();
}

}  // namespace cbm_defrag::machine
