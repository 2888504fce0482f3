#include "dos.h"

#include <algorithm>
#include <utility>

#include "errors.h"

namespace cbm_defrag::machine {

using namespace dos;

namespace {

constexpr BlockAddress kBamBlock{18, 0};
constexpr size_t kLongestCommand = 42;
constexpr uint8_t kProgram = 2;
constexpr uint8_t kRelative = 4;

// In cycles.
constexpr int kCommandTime = 900;
constexpr int kOpenTime = 5'000;
constexpr int kBlockChangeTime = 1'000;
/// The retries and the bump after a read error.
constexpr int kErrorTime = 1'500'000;

std::string_view messageFor(int code) {
  switch (code) {
    case Ok:
      return " OK";
    case FilesScratched:
      return " FILES SCRATCHED";
    case SyntaxError:
      return "SYNTAX ERROR";
    case FileNotFound:
      return " FILE NOT FOUND";
    case IllegalBlock:
      return "ILLEGAL TRACK OR SECTOR";
    case NoChannel:
      return "NO CHANNEL";
    case DosVersion:
      return "CBM DOS V2.6 1541";
    case DriveNotReady:
      return "DRIVE NOT READY";
    default:
      return "READ ERROR";
  }
}

void appendNumber(std::string& text, int number, char after) {
  text += static_cast<char>('0' + number / 10 % 10);
  text += static_cast<char>('0' + number % 10);
  text += after;
}

}  // namespace

void Dos::reset() {
  for (unsigned channel = 0; channel < kCommandChannel; ++channel) close(channel);
  waiting_ = initialized_ = false;
  report(DosVersion);
}

void Dos::report(int code, BlockAddress block) {
  Channel& channel = channels_[kCommandChannel];
  channel.use = Use::Text;
  channel.sent = 0;
  channel.text.clear();
  appendNumber(channel.text, code, ',');
  channel.text += messageFor(code);
  channel.text += ',';
  appendNumber(channel.text, block.track, ',');
  appendNumber(channel.text, block.sector, '\r');
}

void Dos::select(unsigned channel, bool naming) {
  drive_.ram[SecondaryAddress] = selected_ = channel;
  naming_ = naming;
}

void Dos::put(uint8_t value) {
  Channel& channel = channels_[selected_];
  if (naming_ || selected_ == kCommandChannel) {
    uint8_t& length = drive_.ram[CommandLength];
    if (length < kLongestCommand) drive_.ram[Command + length++] = value;
    waiting_ = true;
  } else if (channel.use == Use::Direct) {
    buffer(channel.buffer)[channel.at++] = value;
  }
}

void Dos::close(unsigned channel) {
  // Closing the command channel closes all others.
  for (unsigned other = 0; other < kCommandChannel; ++other) {
    if (channel == other || channel == kCommandChannel) channels_[other].use = Use::Closed;
  }
}

std::optional<Dos::Byte> Dos::peek() {
  const Channel& channel = channels_[selected_];
  if (channel.use == Use::Closed || channel.use == Use::Writing) return std::nullopt;
  if (channel.use == Use::Text) {
    return Byte{static_cast<uint8_t>(channel.text[channel.sent]),
                channel.sent + 1 == channel.text.size()};
  }
  const uint8_t* block = buffer(channel.buffer);
  return Byte{block[channel.at],
              channel.at == channel.last && (channel.use == Use::Direct || block[kLink] == 0)};
}

void Dos::drop() {
  Channel& channel = channels_[selected_];
  if (channel.use == Use::Text) {
    if (++channel.sent < channel.text.size()) return;
    channel.use = Use::Closed;
    if (selected_ == kCommandChannel) report(Ok);
  } else if (channel.at++ == channel.last && channel.use == Use::Reading) {
    nextBlock(channel);
  }
}

/// DOS hands out its buffers from the top. Negative if none is left.
int Dos::freeBuffer() const {
  unsigned taken = 0;
  for (const Channel& channel : channels_) {
    if (channel.use != Use::Reading && channel.use != Use::Direct) continue;
    taken |= 1U << channel.buffer | 1U << channel.spare;
  }
  int buffer = kBamBuffer - 1;
  while (buffer >= 0 && (taken >> buffer & 1) != 0) --buffer;
  return buffer;
}

bool Dos::startJob(int buffer, uint8_t job, BlockAddress block, ReadBy by) {
  if (block.track < 1 || block.track > kUsualTracks ||
      block.sector >= sectorsOnTrack(block.track)) {
    report(IllegalBlock, block);
    return false;
  }
  const unsigned both = block.track | block.sector << 8;
  drive_.setWord(JobBlocks + 2 * buffer, both);
  drive_.setWord(Track, both);
  drive_.ram[BufferNumber] = buffer;
  controller_.post(buffer, job, by);
  return true;
}

bool Dos::endJob(int buffer) {
  const SectorStatus status = controller_.await(buffer);
  if (status <= SectorStatus::Good) return true;
  controller_.spend(kErrorTime);
  report(status <= SectorStatus::WrongId ? kJobErrors + static_cast<int>(status) : DriveNotReady,
         addressAt(drive_.ram, JobBlocks + 2 * buffer));
  return false;
}

bool Dos::transfer(int buffer, uint8_t job, BlockAddress block, ReadBy by) {
  return startJob(buffer, job, block, by) && endJob(buffer);
}

bool Dos::initialize() {
  drive_.ram[DiskChanged] = 0;
  initialized_ =
      transfer(kBamBuffer, SeekJob, kBamBlock) && transfer(kBamBuffer, ReadJob, kBamBlock);
  return initialized_;
}

std::optional<uint16_t> Dos::runCommand() {
  waiting_ = false;
  // The command stays in the drive's memory, but a job may overwrite it there.
  const std::string copy(reinterpret_cast<const char*>(&drive_.ram[Command]),
                         std::exchange(drive_.ram[CommandLength], 0));
  std::string_view text = copy;
  if (text.size() > 1 && text.back() == '\r') text.remove_suffix(1);
  controller_.spend(kCommandTime);
  report(Ok);
  if (text.empty()) return std::nullopt;
  if (selected_ == kCommandChannel) return command(text);
  open(text);
  return std::nullopt;
}

Dos::Name Dos::parse(std::string_view text) {
  text.remove_prefix(text.find(':') + 1);
  Name name{text};
  for (size_t at = text.size(); at-- > 1;) {
    if (text[at - 1] != ',') continue;
    name.pattern = {text.data(), at - 1};
    name.writing = name.writing || text[at] == 'W' || text[at] == 'A';
    if (const size_t type = std::string_view("SPUL").find(text[at]); type < kRelative) {
      name.type = type + 1;
    }
  }
  return name;
}

void Dos::open(std::string_view text) {
  close(selected_);
  controller_.spend(kOpenTime);
  if (text[0] == '#') return openDirect(text);
  if (freeBuffer() < 0) return report(NoChannel);
  const BlockAddress last{drive_.ram[LastProgramTrack], drive_.ram[LastProgramSector]};
  const bool star = text[0] == '*' && selected_ == 0;
  // A program may have put the address of any block there.
  if (star && last.track != 0) {
    return openChain(last, last == lastProgram_ ? ReadBy::DosLink : ReadBy::DosNumber);
  }
  if ((star || !initialized_) && !initialize()) return;

  Name name = parse(text);
  if (text[0] == '$') {
    if (selected_ != 0) return openChain(kBamBlock);
    if (text.find(':') == std::string_view::npos) name.pattern = "*";
    return openListing(name);
  }
  if (name.writing || selected_ == 1) {
    channels_[selected_].use = Use::Writing;
    drive_.record.wrote = true;
    return;
  }
  if (selected_ == 0 && name.type == 0) name.type = kProgram;
  openFile(name);
}

void Dos::openDirect(std::string_view text) {
  const int buffer = text.size() > 1 && text.back() >= '0' ? text.back() - '0' : freeBuffer();
  if (buffer < 0 || buffer > kBamBuffer) return report(NoChannel);
  if (!initialized_) initialize();
  Channel& channel = channels_[selected_];
  channel.use = Use::Direct;
  channel.buffer = channel.spare = buffer;
  channel.at = 1;
  channel.last = 0xFF;
}

void Dos::openFile(Name name) {
  search_ = 0;
  const uint8_t* entry = nextEntry(name);
  if (entry == nullptr) return report(FileNotFound);
  if (entry[0] % 8 == kRelative) {
    return drive_.record.end(MachineState::Lost, "the program opened a relative file");
  }
  if (selected_ == 0) {
    lastProgram_ = {entry[1], entry[2]};
    drive_.ram[LastProgramTrack] = entry[1];
    drive_.ram[LastProgramSector] = entry[2];
  }
  openChain({entry[1], entry[2]});
}

void Dos::openChain(BlockAddress first, ReadBy by) {
  Channel& channel = channels_[selected_];
  channel.buffer = channel.spare = freeBuffer();
  if (!transfer(channel.buffer, ReadJob, first, by)) return;
  channel.use = Use::Reading;
  channel.readingAhead = false;
  beginBlock(channel);
}

void Dos::beginBlock(Channel& channel) {
  const uint8_t* block = buffer(channel.buffer);
  channel.at = kLinkSize;
  channel.last = block[kLink] == 0 ? std::max<uint8_t>(block[kLink + 1], kLinkSize) : 0xFF;
}

/// A file gets a second buffer for its second block. From then on each block is fetched while the
/// one before is sent.
void Dos::nextBlock(Channel& channel) {
  controller_.spend(kBlockChangeTime);
  const auto link = [&] { return addressAt(drive_.ram, bufferAt(channel.buffer)); };
  if (channel.spare == channel.buffer && freeBuffer() >= 0) channel.spare = freeBuffer();
  const bool arrived =
      link().track != 0 &&
      (channel.readingAhead || startJob(channel.spare, ReadJob, link(), ReadBy::DosLink)) &&
      endJob(channel.spare);
  if (!arrived) {
    channel.use = Use::Closed;
    return;
  }
  std::swap(channel.buffer, channel.spare);
  beginBlock(channel);
  channel.readingAhead = channel.spare != channel.buffer && link().track != 0 &&
                         startJob(channel.spare, ReadJob, link(), ReadBy::DosLink);
}

}  // namespace cbm_defrag::machine
