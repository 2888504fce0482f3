// The commands of DOS. Those that start a program return its address.

#include <algorithm>

#include "dos.h"
#include "errors.h"

namespace cbm_defrag::machine {

using namespace dos;

namespace {

/// Programs poke a few bytes to set retries or the device number. No loader is as short as this.
constexpr size_t kSettingsSize = 24;
// After "M-W" and the like.
constexpr uint16_t kAddress = Command + 3;
constexpr uint16_t kCount = Command + 5;
constexpr uint16_t kBytes = Command + 6;
constexpr int kCopyTime = 14;
/// A file's chain may run in a circle. A utility longer than this would overwrite itself.
constexpr int kMostUtilityRecords = 64;
constexpr uint8_t kUserFile = 3;

/// Channel, drive, track and sector.
std::array<uint8_t, 4> numbersIn(std::string_view text) {
  std::array<uint8_t, 4> numbers{};
  size_t count = 0;
  bool inNumber = false;
  for (size_t at = 2; at < text.size() && count < numbers.size(); ++at) {
    const bool digit = text[at] >= '0' && text[at] <= '9';
    if (digit) numbers[count] = numbers[count] * 10 + text[at] - '0';
    if (inNumber && !digit) ++count;
    inNumber = digit;
  }
  return numbers;
}

}  // namespace

std::optional<uint16_t> Dos::command(std::string_view text) {
  switch (text[0]) {
    case 'M':
      return memoryCommand(text);
    case 'U':
      return userCommand(text);
    case 'B': {
      const size_t kind = text.find('-') + 1;
      return blockCommand(kind < text.size() ? text[kind] : '?', text);
    }
    case '&':
      return loadUtility(text);
    case 'I':
    case 'V':
      initialize();
      break;
    case 'S':
      report(FilesScratched);
      [[fallthrough]];
    case 'N':
    case 'R':
    case 'C':
      drive_.record.wrote = true;
      break;
    default:
      report(SyntaxError);
  }
  return std::nullopt;
}

std::optional<uint16_t> Dos::memoryCommand(std::string_view text) {
  const uint16_t address = drive_.word(kAddress);
  const uint8_t count = drive_.ram[kCount];
  const int kind = drive_.ram[Command + 1] == '-' ? drive_.ram[Command + 2] : 0;
  if (kind == 'E') return address;
  if (kind == 'W') {
    for (int at = 0; at < count; ++at) drive_.write(address + at, drive_.ram[kBytes + at]);
    drive_.clock += count * kCopyTime;
    // A job is asked for again and again, and is no upload.
    if (address >= 0x100) bytesUploaded_ += count;
    if (bytesUploaded_ > kSettingsSize) drive_.record.uploaded = true;
  } else if (kind == 'R') {
    std::string& answer = channels_[kCommandChannel].text;
    answer.clear();
    const uint8_t last = text.size() > kCount - Command ? count - 1 : 0;
    for (int at = 0; at <= last; ++at) answer += static_cast<char>(drive_.read(address + at));
  } else {
    report(SyntaxError);
  }
  return std::nullopt;
}

std::optional<uint16_t> Dos::userCommand(std::string_view text) {
  // U1 is UA, and so on. U0 only restores the table of these commands.
  const int number = drive_.ram[Command + 1] % 16;
  if (number == 1 || number == 2) return blockCommand(static_cast<char>('0' + number), text);
  const bool setsBusSpeed = number == 9 && text.size() > 2 && (text[2] == '+' || text[2] == '-');
  if (number == 0 || setsBusSpeed) return std::nullopt;
  // Those beyond U: run wild, and programs use them to reset the drive.
  const uint16_t vector = drive_.word(UserTable) + 2 * (std::min(number, 10) - 1);
  return drive_.read(vector) | drive_.read(vector + 1) << 8;
}

std::optional<uint16_t> Dos::blockCommand(char kind, std::string_view text) {
  if (kind == 'A' || kind == 'F') return std::nullopt;
  const auto [number, position, track, sector] = numbersIn(text);
  Channel& channel = channels_[number % channels_.size()];
  if (channel.use != Use::Direct && (kind != 'P' || channel.use != Use::Reading)) {
    report(NoChannel);
  } else if (kind == 'P') {
    channel.at = position;
  } else if (kind == '2' || kind == 'W') {
    transfer(channel.buffer, WriteJob, {track, sector});
  } else {
    const bool read = transfer(channel.buffer, ReadJob, {track, sector}, ReadBy::DosNumber);
    // B-R takes the block's first byte for its length.
    channel.at = kind == 'R' ? 1 : 0;
    channel.last = kind == 'R' ? buffer(channel.buffer)[0] : 0xFF;
    if (read && kind == 'E') return bufferAt(channel.buffer);
  }
  return std::nullopt;
}

/// The file holds records of address, count, bytes and checksum. The first address is started.
std::optional<uint16_t> Dos::loadUtility(std::string_view text) {
  if (freeBuffer() < 0 || (!initialized_ && !initialize())) return std::nullopt;
  selected_ = kCommandChannel - 1;
  close(selected_);
  openFile({parse(text).pattern, kUserFile});
  const auto next = [this] {
    const std::optional<Byte> byte = peek();
    if (byte) drop();
    return byte ? byte->value : 0;
  };
  std::optional<uint16_t> start;
  for (int record = 0; record < kMostUtilityRecords && peek(); ++record) {
    uint16_t address = next();
    address |= next() << 8;
    if (!start) start = address;
    const uint8_t last = next() - 1;
    for (int at = 0; at <= last; ++at) drive_.write(address + at, next());
    next();
  }
  close(selected_);
  selected_ = kCommandChannel;
  return start;
}

}  // namespace cbm_defrag::machine
