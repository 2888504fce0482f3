#include "files.h"

namespace cbm_defrag::machine {

using namespace kernal;

namespace {

constexpr int kMostFiles = 10;
constexpr uint8_t kTape = 1;
/// A secondary address from here up stands for none.
constexpr uint8_t kNoSecondary = 0x80;
constexpr uint8_t kControlMessages = 0x80;
constexpr int kStoreTime = 75;

}  // namespace

int Files::find(uint8_t number) {
  auto& ram = computer_.ram;
  ram[Status] = 0;
  int place = ram[OpenFiles] - 1;
  while (place >= 0 && ram[FileNumbers + place] != number) --place;
  if (place < 0) return place;
  ram[FileNumber] = number;
  ram[Device] = ram[FileDevices + place];
  ram[Secondary] = ram[FileSecondaries + place];
  return place;
}

Error Files::presence() const {
  return computer_.ram[Status] >= NoDevice ? DeviceNotPresent : NoError;
}

Error Files::open() {
  auto& ram = computer_.ram;
  if (find(ram[FileNumber]) >= 0) return FileOpen;
  if (ram[OpenFiles] >= kMostFiles) return TooManyFiles;
  if (ram[Device] == kTape) return IllegalDevice;
  const int place = ram[OpenFiles]++;
  ram[FileNumbers + place] = ram[FileNumber];
  ram[FileDevices + place] = ram[Device];
  ram[FileSecondaries + place] = ram[Secondary] |= kSecondary;
  return ram[Device] > kScreen ? openOnBus() : NoError;
}

Error Files::openOnBus() {
  auto& ram = computer_.ram;
  if (ram[Secondary] >= kNoSecondary || ram[NameLength] == 0) return NoError;
  ram[Status] = 0;
  bus.command(kListen | ram[Device]);
  bus.sendUnderAttention(kOpen | ram[Secondary]);
  bus.set(kAtn, 0);
  if (presence() != NoError) return DeviceNotPresent;
  sendName();
  return NoError;
}

void Files::sendName() {
  for (int at = 0; at < computer_.ram[NameLength]; ++at) {
    bus.put(computer_.read(computer_.word(NamePointer) + at));
  }
  bus.dismiss(kUnlisten);
}

void Files::closeOnBus() {
  bus.command(kListen | computer_.ram[Device]);
  bus.sendUnderAttention(kClose | computer_.ram[Secondary] % 16);
  bus.set(kAtn, 0);
  bus.dismiss(kUnlisten);
}

void Files::close(uint8_t number) {
  auto& ram = computer_.ram;
  const uint8_t status = ram[Status];
  const int place = find(number);
  ram[Status] = status;
  if (place < 0) return;
  if (ram[Device] > kScreen && ram[Secondary] < kNoSecondary) closeOnBus();
  const int last = --ram[OpenFiles];
  for (const int table : {FileNumbers, FileDevices, FileSecondaries}) {
    ram[table + place] = ram[table + last];
  }
}

Error Files::selectInput(uint8_t number) {
  auto& ram = computer_.ram;
  if (find(number) < 0) return FileNotOpen;
  if (ram[Device] > kScreen) {
    bus.command(kTalk | ram[Device]);
    if (ram[Secondary] < kNoSecondary) bus.sendUnderAttention(ram[Secondary]);
    bus.turnAround();
  }
  ram[InputDevice] = ram[Device];
  return presence();
}

Error Files::selectOutput(uint8_t number) {
  auto& ram = computer_.ram;
  if (find(number) < 0) return FileNotOpen;
  if (ram[Device] > kScreen) {
    bus.command(kListen | ram[Device]);
    if (ram[Secondary] < kNoSecondary) bus.sendUnderAttention(ram[Secondary]);
    bus.set(kAtn, 0);
  }
  ram[OutputDevice] = ram[Device];
  return presence();
}

void Files::clearChannels() {
  auto& ram = computer_.ram;
  if (ram[OutputDevice] > kScreen) bus.dismiss(kUnlisten);
  if (ram[InputDevice] > kScreen) bus.dismiss(kUntalk);
  ram[OutputDevice] = kScreen;
  ram[InputDevice] = kKeyboard;
}

bool Files::canRead() { return computer_.ram[InputDevice] != kKeyboard || editor.hasLine(); }

uint8_t Files::read() {
  const uint8_t device = computer_.ram[InputDevice];
  if (device == kKeyboard && editor.hasLine()) return editor.takeFromLine();
  return device > kScreen && computer_.ram[Status] == 0 ? bus.get() : kReturn;
}

uint8_t Files::get() { return computer_.ram[InputDevice] == kKeyboard ? editor.takeKey() : read(); }

void Files::write(uint8_t character) {
  if (computer_.ram[OutputDevice] == kScreen) editor.print(character);
  if (computer_.ram[OutputDevice] > kScreen) bus.put(character);
}

void Files::saySearching() {
  if (computer_.ram[Messages] >= kControlMessages) editor.print("\rSEARCHING");
}

void Files::sayLoading() {
  if (computer_.ram[Messages] >= kControlMessages) editor.print("\rLOADING");
}

Error Files::beginLoad() {
  auto& ram = computer_.ram;
  ram[Status] = 0;
  if (ram[Device] <= kScreen) return IllegalDevice;
  if (ram[NameLength] == 0) return MissingName;
  const bool relocating = ram[Secondary] == 0;
  saySearching();
  ram[Secondary] = kSecondary;
  if (const Error error = openOnBus(); error != NoError) return error;
  bus.command(kTalk | ram[Device]);
  bus.sendUnderAttention(kSecondary);
  bus.turnAround();
  ram[LoadPointer] = bus.get();
  if ((ram[Status] & ReadTimedOut) != 0) return FileNotFound;
  ram[LoadPointer + 1] = bus.get();
  if (relocating) computer_.setWord(LoadPointer, computer_.word(LoadAddress));
  sayLoading();
  return NoError;
}

bool Files::loadByte() {
  auto& ram = computer_.ram;
  const uint8_t byte = bus.get();
  if ((ram[Status] & ReadTimedOut) != 0) return false;
  if (ram[Verifying] == 0) computer_.write(computer_.word(LoadPointer), byte);
  computer_.setWord(LoadPointer, computer_.word(LoadPointer) + 1);
  computer_.clock += kStoreTime;
  return (ram[Status] & EndOfFile) == 0;
}

}  // namespace cbm_defrag::machine
