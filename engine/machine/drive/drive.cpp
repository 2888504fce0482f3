#include "drive.h"

#include <algorithm>

namespace cbm_defrag::machine {
namespace {

/// Below the ROM, address lines 13 and 14 are not decoded.
constexpr unsigned kMirrorSize = 0x2000;
/// An instruction with an absolute address touches it in its fourth cycle.
constexpr int kAccessLead = 3;
/// What gates, cable and set-up times add to a signal's way there and back. Two-bit loaders count
/// on it: with none, or with two cycles, they lose bits.
constexpr int kCableDelay = 1;
constexpr uint8_t kNoSync = 0x80;
/// Two looks at the port this close together are a loop that waits for a sync.
constexpr int kPollingGap = 32;
/// A search that pauses for longer was given up. Heads settle in well under half of it.
constexpr Cycle kSearchPause = 250'000;

}  // namespace

[[gnu::cold]] Drive::Drive(Surface&& surface, MachineRecord& record)
    : record(record), head(std::move(surface)) {
  for (unsigned page = 0; page < kPages; ++page) {
    const unsigned address = page * kPageSize;
    if (address >= 0x8000) {
      readable_[page] = &rom[address % rom.size()];
    } else if (address % kMirrorSize == 0) {
      readable_[page] = writable_[page] = ram.data();
    }
  }
  watchedBelow_ = kJobs;
}

uint8_t Drive::linesWith(uint8_t port) const {
  // A gate pulls DATA until the drive's answer agrees with ATN.
  const bool unanswered = ((port & kAtnAnswer) != 0) != ((pulledByComputer_ & kAtn) != 0);
  return pulledByComputer_ | ((port & kClockOut) != 0 ? kClock : 0) |
         ((port & kDataOut) != 0 || unanswered ? kData : 0);
}

void Drive::catchUp(Cycle time) {
  if (clock < time - kAccessLead) run(time - kAccessLead);
}

uint8_t Drive::linesAt(Cycle time) {
  catchUp(time);
  return linesWith(portChangedAt_ + kCableDelay < time ? busVia.pins(Via::PortB) : portBefore_);
}

void Drive::pullAt(Cycle time, uint8_t lines) {
  if (lines == pulledByComputer_) return;
  catchUp(time);
  const bool attention = (lines & kAtn) != 0;
  const bool activeEdge = attention == ((busVia[Via::Peripheral] & 1) != 0);
  if (((lines ^ pulledByComputer_) & kAtn) != 0 && activeEdge) {
    busVia.signalEdge();
    foretellInterrupt();
  }
  pulledByComputer_ = lines;
}

[[gnu::noinline]] void Drive::foretellInterrupt() {
  const Cycle at = std::min(busVia.interruptAt(), diskVia.interruptAt());
  if (at == irqAt_) return;
  irqAt_ = at;
  reconsider();
}

uint8_t Drive::readChip(uint16_t address) {
  if (address % kMirrorSize < kBusVia) return address >> 8;
  const unsigned index = address % 16;
  uint8_t value = 0;
  if (address % kMirrorSize >= kDiskVia) {
    value = readMechanism(index);
  } else if (index == Via::PortB) {
    // The computer changes nothing while the drive is catching up.
    steadyUntil_ = kNever;
    const uint8_t low = lines();
    return busVia.read(index, clock,
                       kDataOut | kClockOut | kAtnAnswer | ((low & kData) != 0 ? 0x01 : 0) |
                           ((low & kClock) != 0 ? 0x04 : 0) | ((low & kAtn) != 0 ? 0x80 : 0));
  } else {
    value = busVia.read(index, clock);
  }
  foretellInterrupt();
  return value;
}

uint8_t Drive::readMechanism(unsigned index) {
  pollOverflow();
  uint8_t outside = 0xFF;
  if (index == Via::PortB) {
    if (clock - syncPolledAt_ < kPollingGap) noteSearch(true);
    syncPolledAt_ = clock;
    if (head.atSync()) outside &= ~kNoSync;
  } else if (index == Via::PortA || index == Via::QuietPortA) {
    outside = head.take();
    if (head.tookBlock()) noteBlock();
  }
  return diskVia.read(index, clock, outside);
}

void Drive::writeChip(uint16_t address, uint8_t value) {
  if (address < kJobs) {
    ram[address] = value;
    poster[address] = ReadBy::OwnCode;
    if (value >= 0x80) postedAt_ = clock;
    return;
  }
  if (address >= 0x8000 || address % kMirrorSize < kBusVia) return;
  if (address % kMirrorSize >= kDiskVia) {
    writeMechanism(address % 16, value);
  } else {
    portBefore_ = busVia.pins(Via::PortB);
    portChangedAt_ = clock;
    busVia.write(address % 16, value, clock);
  }
  foretellInterrupt();
}

void Drive::writeMechanism(unsigned index, uint8_t value) {
  pollOverflow();
  diskVia.write(index, value, clock);
  const uint8_t port = diskVia.pins(Via::PortB);
  head.spinning = (port & kMotor) != 0;
  head.zone = (port & kZone) >> 5;
  head.writing = (diskVia[Via::Peripheral] & 0xE0) == 0xC0;
  head.output = diskVia.pins(Via::PortA);
  if (head.spinning && head.writing) record.wrote = true;
  if (index == Via::PortB) syncPolledAt_ = 0;
  // The stepper has power only while the motor runs.
  if (head.spinning && head.step(port & kStepper)) {
    noteSearch(false);
    arrived_ = kNever;
  }
  pollOverflow();
}

[[gnu::noinline]] void Drive::pollOverflow() {
  head.turn(clock);
  const bool connected = (diskVia[Via::Peripheral] & kBytesSetOverflow) != 0;
  if (head.byteReady && connected) {
    overflow = true;
    diskVia.signalEdge();
  }
  head.byteReady = false;
  overflowAt_ = connected ? head.nextByteAt() : kNever;
}

void Drive::change(uint16_t address, uint8_t clear, uint8_t set) {
  const Via& via = address >= kDiskVia ? diskVia : busVia;
  write(address, (via[static_cast<Via::Register>(address % 16)] & ~clear) | set);
}

[[gnu::noinline]] void Drive::noteSearch(bool listening) {
  if (clock - searchedAt_ > kSearchPause) sought_ = arrived_ = kNever;
  searchedAt_ = clock;
  sought_ = std::min(sought_, clock);
  if (listening) arrived_ = std::min(arrived_, clock);
}

void Drive::noteJob() {
  noteSearch(false);
  const Cycle free = record.reads.empty() ? 0 : record.reads.back().ended;
  if (postedAt_ > free) sought_ = std::min(sought_, postedAt_);
}

[[gnu::cold]] void Drive::noteBlock() {
  if (const auto block = head.blockAddress()) {
    noteSearch(true);
    record.reads.push_back({*block, sought_, arrived_, head.blockEnd(), reader, readingForJob});
  }
  sought_ = arrived_ = kNever;
}

void Drive::noteOwnCode() {
  if (pc < 0x8000 && !record.driveCodeAt) record.driveCodeAt = clock;
}

}  // namespace cbm_defrag::machine
