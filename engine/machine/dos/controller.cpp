#include "controller.h"

#include <algorithm>

namespace cbm_defrag::machine {

using namespace dos;

namespace {

// Bits of MotorState.
constexpr uint8_t kRunningUp = 0x80;
constexpr uint8_t kStepping = 0x40;
constexpr uint8_t kRunning = 0x20;
constexpr uint8_t kStopping = 0x10;
constexpr uint8_t kNoDrive = 0xFF;
constexpr auto kDriveNotReady = SectorStatus{0x0F};

constexpr uint8_t kTickHighByte = 0x3A;
constexpr uint8_t kRunUpTicks = 60;
constexpr uint8_t kRunOnTicks = 255;
constexpr uint8_t kSettleTicks = 5;
constexpr int kBumpHalfSteps = -92;
/// Enough for a run-up, a bump, the longest seek and any wait for a sector.
constexpr int kMostTicksForAJob = 600;
constexpr int kHeaderTries = 90;
constexpr uint8_t kHeaderMarkGcr = 0x52;

/// The controller stays for a sector that is this many after the header it has just read. Writing
/// needs time to encode.
constexpr int kNearestRead = 2;
constexpr int kFurthestRead = 7;
constexpr int kNearestWrite = 11;
constexpr int kFurthestWrite = 13;

// In cycles.
constexpr int kTickTime = 170;
constexpr int kJobSetUpTime = 330;
constexpr int kJobChoiceTime = 330;
constexpr int kSyncPatience = 0xD000;
constexpr int kSyncPollTime = 13;
constexpr int kDecodeGroupTime = 290;
constexpr int kEncodeGroupTime = 340;
constexpr int kCopyGroupTime = 61;
constexpr int kChecksumTime = 2570;

constexpr unsigned kGroupSize = 4;
constexpr unsigned kGcrGroupSize = 5;
constexpr unsigned kGroupsInABlock = 65;
constexpr unsigned kOverflowSize = 69;

using Plain = std::array<uint8_t, kGroupSize>;
using Coded = std::array<uint8_t, kGcrGroupSize>;

void decode(const uint8_t* coded, uint8_t* plain) {
  for (unsigned at = 0; at < kGroupSize; ++at) {
    plain[at] = decodeGcr((coded[at] << 8 | coded[at + 1]) >> (6 - 2 * at)).value;
  }
}

void encode(const uint8_t* plain, uint8_t* coded) {
  uint64_t bits = 0;
  for (unsigned at = 0; at < kGroupSize; ++at)
    bits = bits << kGcrBitsPerByte | encodeGcr(plain[at]);
  for (unsigned at = kGcrGroupSize; at-- != 0; bits >>= 8) coded[at] = bits;
}

}  // namespace

void Controller::reset() {
  constexpr uint8_t kOutputs = Drive::kZone | Drive::kLed | Drive::kMotor | Drive::kStepper;
  drive_.write(Drive::kDiskVia + Via::DirectionB, kOutputs);
  drive_.change(Drive::kDiskVia, Drive::kLed | Drive::kMotor, Drive::kZone);
  static constexpr std::array<std::array<uint8_t, 2>, 7> kSettings{
      {{Via::DirectionA, 0},
       {Via::Peripheral, 0xEC},
       {Via::Auxiliary, 0x41},
       {Via::Latch1Low, 0},
       {Via::Timer1High, kTickHighByte},
       {Via::Enabled, 0x7F},
       {Via::Enabled, 0xC0}}};
  for (const auto& [index, value] : kSettings) drive_.write(Drive::kDiskVia + index, value);
  drive_.ram[ActiveDrive] = kNoDrive;
  drive_.ram[HeaderMark] = kHeaderMark;
  drive_.ram[DataMark] = kDataMark;
}

void Controller::begin() {
  drive_.read(Drive::kDiskVia + Via::Timer1Low);
  drive_.change(Drive::kDiskVia + Via::Peripheral, 0, 0x0E);
  drive_.clock += kTickTime / 2;
}

bool Controller::work(bool mayExecute) {
  auto& ram = drive_.ram;
  for (int round = 0; round < Drive::kJobs; ++round) {
    int job = Drive::kJobs - 1;
    while (job >= 0 && ram[job] < ReadJob) --job;
    if (job < 0) break;
    if (ram[job] == JumpJob) {
      if (mayExecute) execute(job);
      return mayExecute;
    }
    if (ram[job] % 2 != 0) {
      ram[JobNumber] = job;
      finishJob(kDriveNotReady);
      continue;
    }
    drive_.noteJob();
    if (ram[ActiveDrive] != 0) startMotor();
    ram[ActiveDrive] = 0;
    if ((ram[MotorState] & (kRunningUp | kStepping)) != 0 || !selectTrack()) break;
    if ((ram[JobKind] | ReadJob) == ExecuteJob) {
      if (mayExecute) execute(ram[JobNumber]);
      return mayExecute;
    }
    const std::optional<SectorStatus> status = transfer();
    if (!status) break;
    finishJob(*status);
  }
  return false;
}

/// Chooses a job on the head's track, or else sets out for another track.
bool Controller::selectTrack() {
  auto& ram = drive_.ram;
  drive_.clock += kJobSetUpTime;
  ram[MotorState] = kRunning;
  int track = 0;
  for (int job = Drive::kJobs - 1; job >= 0; --job) {
    if (ram[job] < ReadJob) continue;
    track = ram[JobBlocks + 2 * job];
    if (track != ram[HeadTrack] && ram[HeadTrack] != 0) continue;
    selectJob(job);
    ram[JobTrack] = track;
    ram[SectorsOnTrack] = sectorsOnTrack(track);
    drive_.change(Drive::kDiskVia, Drive::kZone, speedZoneOf(track) << 5);
    return true;
  }
  ram[HalfSteps] = 2 * (track - ram[HeadTrack]);
  ram[HeadTrack] = track;
  ram[MotorState] = kRunning | kStepping;
  return false;
}

void Controller::selectJob(int job) {
  drive_.ram[JobNumber] = job;
  drive_.ram[JobKind] = drive_.ram[job] & 0x78;
  drive_.setWord(JobBlockPointer, JobBlocks + 2 * job);
  drive_.setWord(BufferPointer, bufferAt(job));
}

void Controller::execute(int job) {
  selectJob(job);
  drive_.a = drive_.x = drive_.y = drive_.test(0);
  drive_.pc = bufferAt(job);
  drive_.noteOwnCode();
}

std::optional<SectorStatus> Controller::transfer() {
  auto& ram = drive_.ram;
  const uint8_t kind = ram[JobKind] | ReadJob;
  if (kind == BumpJob) {
    drive_.change(Drive::kDiskVia, Drive::kStepper, 0);
    ram[HalfSteps] = kBumpHalfSteps;
    ram[HeadTrack] = 1;
    ram[MotorState] = kRunning | kStepping;
    return SectorStatus::Good;
  }
  if (const SectorStatus status = readHeader(); status != SectorStatus::Good) return status;
  if (kind == SeekJob) {
    drive_.setWord(dos::DiskId, drive_.word(HeaderId));
    return SectorStatus::Good;
  }
  if (drive_.word(dos::DiskId) != drive_.word(HeaderId)) return SectorStatus::WrongId;

  drive_.clock += kJobChoiceTime;
  int nearest = kFurthestWrite + 1;
  for (int job = Drive::kJobs - 1; job >= 0; --job) {
    if (ram[job] < ReadJob || ram[job] >= SeekJob || ram[JobBlocks + 2 * job] != ram[HeadTrack]) {
      continue;
    }
    const int sectors = sectorsOnTrack(ram[HeadTrack]);
    const int ahead = (ram[JobBlocks + 2 * job + 1] + 16 * sectors - ram[HeaderSector]) % sectors;
    const bool reads = ram[job] < WriteJob;
    if (ahead < (reads ? kNearestRead : kNearestWrite) || ahead >= nearest) continue;
    if (reads && ahead > kFurthestRead) continue;
    nearest = ahead;
    selectJob(job);
  }
  if (nearest > kFurthestWrite) return std::nullopt;
  if ((ram[JobKind] | ReadJob) >= VerifyJob) return findData();
  if ((ram[JobKind] | ReadJob) >= WriteJob) return writeBlock();
  drive_.reader = drive_.poster[ram[JobNumber]];
  drive_.readingForJob = true;
  const SectorStatus status = readBlock();
  drive_.reader = ReadBy::OwnCode;
  drive_.readingForJob = false;
  return status;
}

void Controller::finishJob(SectorStatus status) {
  drive_.ram[drive_.ram[JobNumber]] = static_cast<uint8_t>(status);
  if (drive_.ram[BufferIsGcr] != 0) decodeBuffer(true);
  stopMotorSoon();
}

void Controller::startMotor() {
  drive_.ram[MotorState] = kRunningUp | kRunning;
  drive_.ram[MotorTicks] = kRunUpTicks;
  drive_.change(Drive::kDiskVia, 0, Drive::kMotor);
}

void Controller::stopMotorSoon() {
  drive_.ram[MotorState] |= kStopping;
  drive_.ram[MotorTicks] = kRunOnTicks;
}

void Controller::stepHead() {
  uint8_t& left = drive_.ram[HalfSteps];
  if (left == 0) return;
  const int direction = left < 0x80 ? 1 : -1;
  left -= direction;
  drive_.ram[SettleTicks] = kSettleTicks + 1;
  const uint8_t phase = drive_.diskVia[Via::PortB] + direction;
  drive_.change(Drive::kDiskVia, Drive::kStepper, phase & Drive::kStepper);
}

void Controller::end() {
  auto& ram = drive_.ram;
  drive_.write(Drive::kDiskVia + Via::Timer1High, drive_.diskVia[Via::Latch1High]);
  drive_.clock += kTickTime / 2;
  drive_.change(Drive::kDiskVia + Via::Peripheral, Drive::kBytesSetOverflow, 0);
  uint8_t& state = ram[MotorState];
  if (ram[ActiveDrive] >= 0x80 || state == kRunning) return;
  if (--ram[MotorTicks] == 0) {
    state &= ~kRunningUp;
    if ((state & kStopping) != 0) {
      drive_.change(Drive::kDiskVia, Drive::kMotor, 0);
      ram[ActiveDrive] = kNoDrive;
      state = 0;
    }
  }
  if ((state & kStepping) == 0) return;
  if (ram[HalfSteps] != 0) {
    stepHead();
  } else if (ram[SettleTicks] <= 1) {
    state &= ~kStepping;
  } else {
    --ram[SettleTicks];
  }
}

void Controller::tick() {
  begin();
  work(false);
  end();
}

void Controller::spend(Cycle cycles) {
  for (int ticks = 0; ticks < kMostTicksForAJob; ++ticks) {
    const Cycle calm = std::max<Cycle>(drive_.diskVia.interruptAt() - drive_.clock, 0);
    if (calm >= cycles) break;
    drive_.clock += calm;
    cycles -= calm;
    tick();
  }
  drive_.clock += cycles;
}

void Controller::post(int buffer, uint8_t job, ReadBy by) {
  drive_.write(buffer, job);
  drive_.poster[buffer] = by;
}

SectorStatus Controller::await(int buffer) {
  for (int ticks = 0; drive_.ram[buffer] >= ReadJob; ++ticks) {
    // A program may have stopped the timer. A real drive would wait for ever.
    const Cycle next = drive_.diskVia.interruptAt();
    if (ticks == kMostTicksForAJob || next == kNever) {
      drive_.ram[buffer] = static_cast<uint8_t>(kDriveNotReady);
      break;
    }
    drive_.clock = std::max(drive_.clock, next);
    tick();
  }
  return SectorStatus{drive_.ram[buffer]};
}

bool Controller::awaitSync() {
  for (int waited = 0; waited < kSyncPatience; waited += kSyncPollTime) {
    drive_.clock += kSyncPollTime;
    if (drive_.read(Drive::kDiskVia) >= 0x80) continue;
    drive_.noteSearch(true);
    drive_.clock += kSyncPollTime;
    drive_.read(Drive::kDiskVia + Via::PortA);
    drive_.overflow = false;
    drive_.y = drive_.test(0);
    return true;
  }
  return false;
}

uint8_t Controller::awaitByte() {
  // A sync gives no bytes, and one may go round the whole track.
  constexpr int kLongestSync = 200;
  drive_.change(Drive::kDiskVia + Via::Peripheral, 0, Drive::kBytesSetOverflow);
  for (int tries = 0; tries < kLongestSync && !drive_.overflow && drive_.head.spinning; ++tries) {
    drive_.clock = std::max(drive_.clock, drive_.head.nextByteAt());
    drive_.read(Drive::kDiskVia + Via::DirectionA);
  }
  drive_.overflow = false;
  return drive_.read(Drive::kDiskVia + Via::PortA);
}

SectorStatus Controller::readHeader() {
  auto& ram = drive_.ram;
  for (int tries = 0; tries < kHeaderTries; ++tries) {
    if (!awaitSync()) return SectorStatus::NoSync;
    ram[HeaderGcr] = awaitByte();
    if (ram[HeaderGcr] != kHeaderMarkGcr) continue;
    for (int at = 1; at < 8; ++at) ram[HeaderGcr + at] = awaitByte();
    decodeHeader();
    uint8_t sum = 0;
    for (int at = HeaderId; at <= HeaderChecksum; ++at) sum ^= ram[at];
    if (sum != 0) return SectorStatus::HeaderChecksum;
    ram[HeadTrack] = ram[HeaderTrack];
    return SectorStatus::Good;
  }
  return SectorStatus::NoHeader;
}

SectorStatus Controller::findHeader() {
  drive_.setWord(HeaderId, drive_.word(dos::DiskId));
  drive_.setWord(HeaderTrack, drive_.word(drive_.word(JobBlockPointer)));
  return findNamedHeader();
}

SectorStatus Controller::findNamedHeader() {
  auto& ram = drive_.ram;
  ram[HeaderChecksum] = ram[HeaderId] ^ ram[HeaderId + 1] ^ ram[HeaderTrack] ^ ram[HeaderSector];
  encodeHeader();
  for (int tries = 0; tries < kHeaderTries; ++tries) {
    if (!awaitSync()) return SectorStatus::NoSync;
    int at = 0;
    while (at < 8 && awaitByte() == ram[HeaderGcr + at]) ++at;
    if (at == 8) return SectorStatus::Good;
  }
  return SectorStatus::NoHeader;
}

SectorStatus Controller::findData() {
  const SectorStatus status = findHeader();
  return status != SectorStatus::Good || awaitSync() ? status : SectorStatus::NoSync;
}

SectorStatus Controller::readBlock() {
  const SectorStatus status = findData();
  return status == SectorStatus::Good ? readData() : status;
}

SectorStatus Controller::readData() {
  for (unsigned at = 0; at <= kSectorSize + kOverflowSize; ++at) inGcr(at, false) = awaitByte();
  decodeBuffer(false);
  if (drive_.ram[DataMarkRead] != drive_.ram[DataMark]) return SectorStatus::NoData;
  return checksum() == drive_.ram[DataChecksum] ? SectorStatus::Good : SectorStatus::DataChecksum;
}

SectorStatus Controller::writeBlock() {
  constexpr int kCodingTime = kGroupsInABlock * (kEncodeGroupTime + kCopyGroupTime);
  drive_.clock += kChecksumTime + kCodingTime;
  if (const SectorStatus status = findData(); status != SectorStatus::Good) return status;
  awaitByte();
  std::array<uint8_t, kSectorSize> block{};
  for (unsigned at = 0; at < kSectorSize; ++at) block[at] = inBuffer(at);
  drive_.head.rewriteBlock(block);
  drive_.record.wrote = true;
  drive_.clock = drive_.head.blockEnd() + kCodingTime;
  return SectorStatus::Good;
}

uint8_t& Controller::inBuffer(unsigned offset) {
  return drive_.ram[static_cast<uint16_t>(drive_.word(BufferPointer) + offset)];
}

uint8_t& Controller::inGcr(unsigned offset, bool overflowFirst) {
  if (overflowFirst) {
    return offset < kOverflowSize ? drive_.ram[GcrOverflow + 1 + offset]
                                  : inBuffer(offset - kOverflowSize);
  }
  return offset < kSectorSize ? inBuffer(offset) : drive_.ram[GcrOverflow + offset - kSectorSize];
}

void Controller::decodeHeader() {
  auto& ram = drive_.ram;
  decode(&ram[HeaderGcr], &ram[Group]);
  ram[HeaderChecksum] = ram[Group + 1];
  ram[HeaderSector] = ram[Group + 2];
  ram[HeaderTrack] = ram[Group + 3];
  decode(&ram[HeaderGcr + kGcrGroupSize], &ram[Group]);
  ram[HeaderId + 1] = ram[Group];
  ram[HeaderId] = ram[Group + 1];
  drive_.clock += 2 * kDecodeGroupTime + kCopyGroupTime;
}

void Controller::encodeHeader() {
  auto& ram = drive_.ram;
  const Plain first{ram[HeaderMark], ram[HeaderChecksum], ram[HeaderSector], ram[HeaderTrack]};
  const Plain second{ram[HeaderId + 1], ram[HeaderId], 0, 0};
  encode(first.data(), &ram[HeaderGcr]);
  encode(second.data(), &ram[HeaderGcr + kGcrGroupSize]);
  drive_.clock += 2 * kEncodeGroupTime + kCopyGroupTime;
}

/// The byte at GcrOffset, which then moves on: at the end of the page, to NextPage and NextOffset.
uint8_t& Controller::nextOfGroup() {
  auto& ram = drive_.ram;
  uint8_t& byte = inBuffer(ram[GcrOffset]);
  if (++ram[GcrOffset] == 0) {
    ram[BufferPointer + 1] = ram[NextPage];
    ram[GcrOffset] = ram[NextOffset];
  }
  drive_.y = ram[GcrOffset];
  return byte;
}

void Controller::decodeGroup() {
  Coded coded{};
  for (uint8_t& byte : coded) byte = nextOfGroup();
  decode(coded.data(), &drive_.ram[Group]);
  drive_.a = drive_.test(drive_.ram[Group + 3]);
  drive_.clock += kDecodeGroupTime;
}

void Controller::encodeGroup() {
  Coded coded{};
  encode(&drive_.ram[Group], coded.data());
  for (const uint8_t byte : coded) nextOfGroup() = byte;
  drive_.clock += kEncodeGroupTime;
}

void Controller::decodeBuffer(bool overflowFirst) {
  std::array<uint8_t, kGroupsInABlock * kGcrGroupSize> coded{};
  std::array<uint8_t, kGroupsInABlock * kGroupSize> plain{};
  for (unsigned at = 0; at < coded.size(); ++at) coded[at] = inGcr(at, overflowFirst);
  for (unsigned group = 0; group < kGroupsInABlock; ++group) {
    decode(&coded[group * kGcrGroupSize], &plain[group * kGroupSize]);
  }
  for (unsigned at = 0; at < kSectorSize; ++at) inBuffer(at) = plain[at + 1];
  drive_.ram[DataMarkRead] = plain[0];
  drive_.ram[DataChecksum] = plain[kSectorSize + 1];
  drive_.ram[BufferIsGcr] = 0;
  drive_.clock += kGroupsInABlock * (kDecodeGroupTime + kCopyGroupTime);
}

void Controller::encodeBuffer(bool asBlock) {
  std::array<uint8_t, kGroupsInABlock * kGcrGroupSize> coded{};
  std::array<uint8_t, kGroupsInABlock * kGroupSize> plain{drive_.ram[DataMark]};
  for (unsigned at = 0; at < kSectorSize; ++at) plain[asBlock ? at + 1 : at] = inBuffer(at);
  plain[kSectorSize + 1] = drive_.ram[DataChecksum];
  for (unsigned group = 0; group < kGroupsInABlock; ++group) {
    encode(&plain[group * kGroupSize], &coded[group * kGcrGroupSize]);
  }
  for (unsigned at = 0; at < coded.size(); ++at) inGcr(at, true) = coded[at];
  if (asBlock) drive_.ram[BufferIsGcr] = 1;
  drive_.clock += kGroupsInABlock * (kEncodeGroupTime + kCopyGroupTime);
}

void Controller::makeRoomForOverflow() {
  for (unsigned at = kSectorSize; at-- != kOverflowSize;)
    inBuffer(at) = inBuffer(at - kOverflowSize);
}

void Controller::fetchOverflow() {
  for (unsigned at = 0; at < kOverflowSize; ++at) inBuffer(at) = inGcr(at, true);
}

void Controller::eraseTrack(uint8_t pattern) {
  constexpr int kBytesWritten = 10'240;
  drive_.change(Drive::kDiskVia + Via::Peripheral, 0xE0, 0xC0);
  drive_.write(Drive::kDiskVia + Via::DirectionA, 0xFF);
  drive_.write(Drive::kDiskVia + Via::PortA, pattern);
  for (int count = 0; count < kBytesWritten; ++count) awaitByte();
}

uint8_t Controller::checksum() {
  uint8_t sum = 0;
  for (unsigned at = 0; at < kSectorSize; ++at) sum ^= inBuffer(at);
  drive_.clock += kChecksumTime;
  return sum;
}

}  // namespace cbm_defrag::machine
