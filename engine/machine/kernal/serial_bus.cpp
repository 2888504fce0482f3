#include "serial_bus.h"

#include <algorithm>

#include "variables.h"

namespace cbm_defrag::machine {

using namespace kernal;

namespace {

// In cycles.
constexpr int kChangeTime = 18;
constexpr int kPollTime = 6;
constexpr int kAttentionTime = 1'000;
constexpr int kBitSetUpTime = 38;
constexpr int kBitValidTime = 8;
constexpr int kReleaseTime = 50;
constexpr int kCallTime = 50;
constexpr int kAcknowledgePatience = 1'100;
/// A talker that waits this long says that the next byte is its last.
constexpr int kLastBytePause = 500;
/// Longer than any command keeps a drive away from the bus.
constexpr Cycle kLongestWait = Cycle{30} * Computer::kHertz;

}  // namespace

void SerialBus::set(uint8_t release, uint8_t pull) {
  computer_.clock += kChangeTime;
  const uint8_t port = (computer_.serialCia.pins(Cia::PortA) & ~release) | pull;
  computer_.serialCia.write(Cia::PortA, port, computer_.clock);
  computer_.drive.pullAt(computer_.now(),
                         computer_.serialCia.pins(Cia::PortA) & (kAtn | kClock | kData));
}

bool SerialBus::await(uint8_t line, bool low, Cycle patience) {
  MachineRecord& record = computer_.drive.record;
  for (Cycle waited = 0; record.state == MachineState::Running;) {
    if (((computer_.lines() & line) != 0) == low) return true;
    if (waited >= patience) break;
    if (waited > kLongestWait) record.end(MachineState::Lost, "the drive no longer answers");
    // A drive that is ahead in time changes nothing until we have caught up with it.
    const Cycle ahead = std::max<Cycle>(computer_.drive.clock - computer_.now(), 0);
    const Cycle step = std::min(kPollTime + std::max(ahead - ahead / 64, waited / 64), patience);
    computer_.clock += step;
    waited += step;
  }
  return false;
}

void SerialBus::releaseAll() {
  set(kAtn, 0);
  computer_.clock += kReleaseTime;
  set(kClock, 0);
  set(kData, 0);
}

void SerialBus::fail(uint8_t status) {
  computer_.ram[Status] |= status;
  releaseAll();
}

void SerialBus::send(uint8_t byte, bool last) {
  computer_.masked = false;
  computer_.clock += kCallTime;
  set(kData, 0);
  if (!await(kData, true, 0)) return fail(NoDevice);
  set(kClock, 0);
  await(kData, false);
  if (last) {
    await(kData, true);
    await(kData, false);
  }
  computer_.clock += kChangeTime;
  set(0, kClock);
  for (int bit = 0; bit < 8; ++bit, byte >>= 1) {
    computer_.clock += kBitSetUpTime;
    set(kData, byte % 2 == 0 ? kData : 0);
    set(kClock, 0);
    computer_.clock += kBitValidTime;
    set(kData, kClock);
  }
  computer_.clock += kCallTime;
  if (!await(kData, true, kAcknowledgePatience)) fail(ReadTimedOut | WriteTimedOut);
}

void SerialBus::command(uint8_t byte) {
  if (computer_.ram[Holding] >= 0x80) send(computer_.ram[HeldByte], true);
  computer_.ram[Holding] = 0;
  computer_.clock += kCallTime;
  set(kData, kAtn);
  sendUnderAttention(byte);
}

void SerialBus::sendUnderAttention(uint8_t byte) {
  set(kData, kClock);
  computer_.clock += kAttentionTime;
  send(computer_.ram[HeldByte] = byte, false);
}

void SerialBus::turnAround() {
  set(0, kData);
  set(kAtn, 0);
  set(kClock, 0);
  // With no device there, the real one would wait for ever.
  if (computer_.ram[Status] < NoDevice) await(kClock, true, kLongestWait);
}

void SerialBus::dismiss(uint8_t byte) {
  if (byte == kUntalk) set(0, kClock | kAtn);
  command(byte);
  releaseAll();
}

void SerialBus::put(uint8_t byte) {
  if (computer_.ram[Holding] >= 0x80) send(computer_.ram[HeldByte], false);
  computer_.ram[Holding] = 0x80;
  computer_.ram[HeldByte] = byte;
}

uint8_t SerialBus::get() {
  computer_.masked = false;
  set(kClock, 0);
  await(kClock, false);
  computer_.clock += kChangeTime;
  set(kData, 0);
  if (!await(kClock, true, kLastBytePause)) {
    computer_.ram[Status] |= EndOfFile;
    set(0, kData);
    computer_.clock += kReleaseTime;
    set(kData, 0);
    if (!await(kClock, true, kLastBytePause)) {
      fail(ReadTimedOut);
      return kReturn;
    }
  }
  uint8_t byte = 0;
  for (int bit = 0; bit < 8; ++bit) {
    await(kClock, false);
    byte = byte >> 1 | ((computer_.lines() & kData) == 0 ? 0x80 : 0);
    await(kClock, true);
  }
  set(0, kData);
  if ((computer_.ram[Status] & EndOfFile) != 0) releaseAll();
  computer_.clock += kCallTime;
  return byte;
}

}  // namespace cbm_defrag::machine
