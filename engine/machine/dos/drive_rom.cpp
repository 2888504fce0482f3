#include "drive_rom.h"

#include <algorithm>

#include "errors.h"

namespace cbm_defrag::machine {

using namespace dos;

namespace {

enum Entry : uint16_t {
  LedOn = 0xC100,
  LedOnForDrive = 0xC118,
  ClearError = 0xC123,
  BlinkLed = 0xC12C,
  RunCommand = 0xC146,
  EndCommand = 0xC194,
  ClearCommand = 0xC1BD,
  CommandError = 0xC1C8,
  RestoreUserTable = 0xCB63,
  AfterUserCommand = 0xCB6F,
  InitializeCommand = 0xD005,
  Initialize = 0xD042,
  InitializeKeepingChannels = 0xD048,
  IllegalBlockError = 0xD54D,
  PostJob = 0xD57D,
  ReadAndWait = 0xD586,
  WriteAndWait = 0xD58A,
  PostAndWait = 0xD58C,
  AwaitJob = 0xD599,
  SetJobBlock = 0xD6D3,
  CloseChannel = 0xDAC0,
  ReportJobError = 0xE60A,
  ReportError = 0xE645,
  ServeAttention = 0xE85B,
  ReleaseData = 0xE99C,
  PullData = 0xE9A5,
  PullClock = 0xE9AE,
  ReleaseClock = 0xE9B7,
  ReadBus = 0xE9C0,
  PowerOn = 0xEAA0,
  Restart = 0xEB22,
  RestartWithStack = 0xEB25,
  RestartTail = 0xEBC5,
  FinishRestart = 0xEBDA,
  BeforeIdle = 0xEBE7,
  Idle = 0xEBFF,
  CountSectors = 0xF24B,
  ResetController = 0xF259,
  ResetControllerTimer = 0xF263,
  Tick = 0xF2B0,
  NextJob = 0xF2BE,
  SeekHeader = 0xF3B1,
  JobDoneAfterSeek = 0xF418,
  DecodeHeader = 0xF497,
  ReadIfAsked = 0xF4CA,
  ReadBlock = 0xF4D1,
  /// No entry of the real one: our ReadBlock calls it.
  ReadData = 0xF4E0,
  JobDone = 0xF505,
  FindData = 0xF50A,
  FindHeader = 0xF510,
  FindNamedHeader = 0xF527,
  AwaitSync = 0xF556,
  WriteBlock = 0xF575,
  Checksum = 0xF5E9,
  DecodeWritten = 0xF5F2,
  EncodeGroup = 0xF6D0,
  EncodeBuffer = 0xF78F,
  DecodeGroup = 0xF7E6,
  DecodeGroupAtY = 0xF7E8,
  DecodeBuffer = 0xF8E0,
  EncodeHeader = 0xF934,
  EndJob = 0xF969,
  EndJobKeepingMotor = 0xF975,
  ResumeTick = 0xF978,
  StartMotor = 0xF97E,
  StopMotorSoon = 0xF98F,
  StopMotorAfter = 0xF993,
  EndTick = 0xF99C,
  StepHead = 0xFA2E,
  JobDoneAfterFormat = 0xFD9E,
  WriteSyncs = 0xFDA3,
  MakeRoomForOverflow = 0xFDE5,
  FetchOverflow = 0xFDF5,
  ReadMode = 0xFE00,
  EraseTrack = 0xFE0E,
  EncodeHeaders = 0xFE30,
  Interrupt = 0xFE67,
  LeaveInterrupt = 0xFE7F,
  Pause = 0xFEF3,
  NonMaskable = 0xFF01,
};

enum Table : uint16_t {
  /// The text of error 73. Loaders tell the models apart by its last two characters.
  ModelName = 0xE5C4,
  GcrOfNibble = 0xF77F,
  HighNibbleOfGcr = 0xF8A0,
  LowNibbleOfGcr = 0xF8C0,
  DirectoryTrack = 0xFE85,
  /// Holds 13 in a 1541, a 1570 and a 1571, and something else in all other drives.
  Family = 0xFEA0,
  SectorsInZone = 0xFED1,
  /// The first track after each zone.
  ZoneEnds = 0xFED7,
  /// U1 to U8, and then the processor's vectors, of which U9 and U: are the first two.
  UserVectors = 0xFFEA,
};

constexpr uint8_t kStackTop = 0x45;
constexpr uint16_t kUserJumps = 0x0500;
constexpr int kUserJumpCount = 6;
// In cycles.
constexpr int kSelfTestTime = 950'000;
constexpr int kRestartTime = 6'000;
constexpr int kInterruptTime = 25;
constexpr int kCallTime = 4;
constexpr int kPauseTime = 40;

}  // namespace

DriveRom::DriveRom(Drive& drive)
    : drive_(drive), controller_(drive), dos_(drive, controller_), port_(drive, controller_, dos_) {
  drive.firmware = this;
  fillTables();
  drive.write(Drive::kDiskVia + Via::DirectionB, Drive::kMotor | Drive::kStepper);
  drive.write(Drive::kDiskVia, Surface::halfTrackOf(Head::kFirstTrack) & Drive::kStepper);
  reset();
}

void DriveRom::fillTables() {
  const auto at = [this](unsigned address) { return &drive_.rom[address - Drive::kRomStart]; };
  drive_.rom.fill(kTrap);
  std::fill_n(at(HighNibbleOfGcr), 2 * (LowNibbleOfGcr - HighNibbleOfGcr), 0xFF);
  for (unsigned nibble = 0; nibble < 16; ++nibble) {
    const unsigned code = encodeGcr(nibble) % 32;
    *at(GcrOfNibble + nibble) = code;
    *at(HighNibbleOfGcr + code) = nibble << 4;
    *at(LowNibbleOfGcr + code) = nibble;
  }
  for (int track = 1; track <= kUsualTracks; ++track) {
    *at(SectorsInZone + speedZoneOf(track)) = sectorsOnTrack(track);
    *at(ZoneEnds + speedZoneOf(track)) = track + 1;
  }
  // Some loaders copy the routine that reads a block, up to its end, and patch an RTS in. So ours
  // is code too, and can be moved: two calls and a branch to the end.
  constexpr uint8_t kCall = 0x20;
  constexpr uint8_t kClearCarry = 0x18;
  constexpr uint8_t kBranchIfClear = 0x90;
  static constexpr std::array<uint8_t, 9> kReadBlock{
      kCall,       FindData % 256, FindData / 256,         kCall, ReadData % 256, ReadData / 256,
      kClearCarry, kBranchIfClear, JobDone - ReadBlock - 9};
  std::copy(kReadBlock.begin(), kReadBlock.end(), at(ReadBlock));
  std::copy_n("154", 3, at(ModelName));
  *at(ModelName + 3) = '1' | 0x80;
  *at(DirectoryTrack) = Head::kFirstTrack;
  *at(Family) = 13;

  static constexpr std::array<uint16_t, 3> kProcessorVectors{NonMaskable, PowerOn, Interrupt};
  uint8_t* vector = at(UserVectors + 4);
  for (int number = 0; number < kUserJumpCount + 3; ++number) {
    const unsigned target = number < kUserJumpCount ? kUserJumps + 3 * number
                                                    : kProcessorVectors[number - kUserJumpCount];
    *vector++ = target;
    *vector++ = target >> 8;
  }
}

void DriveRom::reset() {
  controller_.reset();
  port_.reset();
  dos_.reset();
  for (int buffer = 0; buffer < Drive::kJobs - 1; ++buffer) {
    drive_.setWord(BufferPointers + 2 * buffer, bufferAt(buffer));
  }
  drive_.setWord(CommandLength, Command);
  drive_.setWord(ResetVector, Restart);
  drive_.setWord(UserTable, UserVectors);
  drive_.ram[Interleave] = 10;
  drive_.ram[Retries] = 5;
  drive_.s = kStackTop;
  drive_.decimal = false;
  drive_.pc = Idle;
}

bool DriveRom::idle() const { return drive_.pc == Idle && port_.idle() && !dos_.hasCommand(); }

void DriveRom::enter() {
  const uint16_t entry = drive_.pc;
  if (entry == Idle) return wait();
  if (!enterController(entry)) {
    if (callController(entry) || callDos(entry)) {
      drive_.clock += kCallTime;
      if (drive_.pc == entry) drive_.returnFromCall();
    } else {
      drive_.record.end(MachineState::Lost,
                        entry >= Drive::kRomStart
                            ? "the drive's code called a part of DOS that the machine lacks"
                            : "the drive's code crashed",
                        entry);
      drive_.doze();
    }
  }
}

/// The loop in which DOS waits for the computer.
void DriveRom::wait() {
  if (port_.idle() && dos_.hasCommand()) {
    drive_.masked = false;
    drive_.call(RunCommand, Idle);
  } else if (port_.idle() && drive_.masked) {
    drive_.masked = false;
  } else {
    port_.step();
    drive_.masked = !port_.idle();
  }
}

void DriveRom::runCommand() {
  const bool user = drive_.ram[Command] == 'U';
  const std::optional<uint16_t> program = dos_.runCommand();
  if (!program) return;
  drive_.pc = *program;
  if (user) drive_.call(*program, AfterUserCommand);
  drive_.noteOwnCode();
}

void DriveRom::endJob(SectorStatus status) {
  controller_.finishJob(status);
  drive_.s = drive_.ram[SavedStack];
  drive_.pc = NextJob;
}

/// The entries that do not return to their caller.
bool DriveRom::enterController(uint16_t entry) {
  Drive& drive = drive_;
  switch (entry) {
    case Interrupt:
      drive.pushRegisters();
      drive.clock += kInterruptTime;
      if ((drive.read(Drive::kBusVia + Via::Flags) & Via::kEdgeFlag) != 0) {
        drive.read(Drive::kBusVia + Via::PortA);
        drive.ram[AttentionPending] = 1;
      }
      drive.pc = LeaveInterrupt;
      if ((drive.read(Drive::kDiskVia + Via::Flags) & Via::kTimer1Flag) != 0) {
        drive.call(Tick, LeaveInterrupt);
      }
      break;
    case LeaveInterrupt:
      drive.pullRegisters();
      drive.returnFromInterrupt();
      drive.clock += kInterruptTime;
      break;
    case Tick:
      drive.ram[SavedStack] = drive.s;
      controller_.begin();
      [[fallthrough]];
    case NextJob:
      if (controller_.work(true)) break;
      [[fallthrough]];
    case EndTick:
      controller_.end();
      drive.returnFromCall();
      break;
    case SeekHeader:
      drive.pc = EndTick;
      if (const std::optional<SectorStatus> status = controller_.transfer()) endJob(*status);
      break;
    case ReadIfAsked:
      drive.pc = ReadBlock;
      break;
    case WriteBlock:
      endJob(controller_.writeBlock());
      break;
    case JobDone:
    case JobDoneAfterSeek:
    case JobDoneAfterFormat:
      drive.a = static_cast<uint8_t>(SectorStatus::Good);
      [[fallthrough]];
    case EndJob:
      endJob(SectorStatus{drive.a});
      break;
    case EndJobKeepingMotor:
      controller_.stopMotorSoon();
      [[fallthrough]];
    case ResumeTick:
      drive.s = drive.ram[SavedStack];
      drive.pc = NextJob;
      break;
    case PowerOn:
      std::fill_n(drive.ram.begin(), Drive::kRamSize, 0);
      port_.reset();
      drive.clock += kSelfTestTime;
      [[fallthrough]];
    case Restart:
    case RestartWithStack:
    case RestartTail:
    case FinishRestart:
      drive.clock += kRestartTime;
      reset();
      break;
    case NonMaskable:
      drive.pc = drive.word(ResetVector);
      drive.noteOwnCode();
      break;
    case IllegalBlockError:
    case ReportJobError:
      drive.a = entry == ReportJobError ? drive.a + kJobErrors : IllegalBlock;
      [[fallthrough]];
    case CommandError:
    case ReportError:
      dos_.report(drive.a);
      [[fallthrough]];
    case ServeAttention:
      drive.s = kStackTop;
      [[fallthrough]];
    case BeforeIdle:
      drive.pc = Idle;
      break;
    default:
      return false;
  }
  return true;
}

/// The controller's subroutines. One that fails ends the job instead of returning.
bool DriveRom::callController(uint16_t entry) {
  Drive& drive = drive_;
  SectorStatus status = SectorStatus::Good;
  // clang-format off
  switch (entry) {
    case FindData:       status = controller_.findData(); break;
    case FindHeader:     status = controller_.findHeader(); break;
    case FindNamedHeader: status = controller_.findNamedHeader(); break;
    case ReadData:       status = controller_.readData(); break;
    case AwaitSync:      if (!controller_.awaitSync()) status = SectorStatus::NoSync; break;
    case DecodeHeader:   controller_.decodeHeader(); break;
    case EncodeHeader:   controller_.encodeHeader(); break;
    case DecodeGroupAtY: drive.ram[GcrOffset] = drive.y; [[fallthrough]];
    case DecodeGroup:    controller_.decodeGroup(); break;
    case EncodeGroup:    controller_.encodeGroup(); break;
    case DecodeBuffer:   controller_.decodeBuffer(false); break;
    case DecodeWritten:  controller_.decodeBuffer(true); break;
    case EncodeBuffer:   controller_.encodeBuffer(true); break;
    case EncodeHeaders:  controller_.encodeBuffer(false); break;
    case FetchOverflow:  controller_.fetchOverflow(); break;
    case MakeRoomForOverflow: controller_.makeRoomForOverflow(); break;
    case WriteSyncs:     controller_.eraseTrack(0xFF); break;
    case EraseTrack:     controller_.eraseTrack(0x55); break;
    case Checksum:       drive.a = controller_.checksum(); drive.y = drive.test(0); break;
    case StepHead:       controller_.stepHead(); break;
    case StartMotor:     controller_.startMotor(); break;
    case StopMotorSoon:  controller_.stopMotorSoon(); break;
    case StopMotorAfter: drive.ram[MotorState] = drive.a; controller_.stopMotorSoon(); break;
    case ResetController:
    case ResetControllerTimer: controller_.reset(); break;
    case CountSectors:
      drive.x = speedZoneOf(drive.a);
      drive.a = drive.test(sectorsOnTrack(drive.a));
      break;
    case ReadMode:
      drive.change(Drive::kDiskVia + Via::Peripheral, 0, 0xE0);
      drive.write(Drive::kDiskVia + Via::DirectionA, drive.a = drive.test(0));
      break;
    default: return false;
  }
  // clang-format on
  if (status != SectorStatus::Good) endJob(status);
  return true;
}

bool DriveRom::callDos(uint16_t entry) {
  Drive& drive = drive_;
  const int buffer = drive.ram[BufferNumber] % Drive::kJobs;
  // clang-format off
  switch (entry) {
    case LedOn:
    case LedOnForDrive:    drive.change(Drive::kDiskVia, 0, Drive::kLed); break;
    case RunCommand:       runCommand(); break;
    case ClearCommand:     std::fill_n(&drive.ram[Command], 41, 0); break;
    case RestoreUserTable: drive.setWord(UserTable, UserVectors); break;
    case CloseChannel:     dos_.close(drive.ram[SecondaryAddress]); break;
    case ReleaseData:      drive.change(Drive::kBusVia, Drive::kDataOut, 0); break;
    case PullData:         drive.change(Drive::kBusVia, 0, Drive::kDataOut); break;
    case ReleaseClock:     drive.change(Drive::kBusVia, Drive::kClockOut, 0); break;
    case PullClock:        drive.change(Drive::kBusVia, 0, Drive::kClockOut); break;
    case ReadBus:          drive.a = drive.test(drive.read(Drive::kBusVia)); break;
    case Pause:            drive.clock += kPauseTime; break;
    case SetJobBlock:      drive.setWord(JobBlocks + 2 * drive.a, drive.word(Track)); break;
    case InitializeCommand:
    case Initialize:
    case InitializeKeepingChannels: dos_.initialize(); break;
    case ClearError:
    case BlinkLed:
    case AfterUserCommand:
    case EndCommand: break;
    case PostJob:          controller_.post(drive.x % Drive::kJobs, drive.a, ReadBy::OwnCode); break;
    case ReadAndWait:
    case WriteAndWait: drive.a = entry == ReadAndWait ? ReadJob : WriteJob; [[fallthrough]];
    case PostAndWait:
      controller_.post(drive.x = buffer, drive.a, ReadBy::OwnCode);
      drive.pc = AwaitJob;
      break;
    case AwaitJob:
      // The job may be one that runs code, so this waits with interrupts, by returning to itself.
      drive.a = drive.test(drive.ram[drive.x]);
      drive.carry = false;
      if (drive.a >= ReadJob) {
        drive.doze();
        drive.call(AwaitJob, AwaitJob);
      }
      break;
    default: return false;
  }
  // clang-format on
  return true;
}

}  // namespace cbm_defrag::machine
