// The 1541's board: processor, 2 KB of RAM, a VIA for the serial bus and one for the mechanism. It
// notes down each block that is taken in.
//
// Left out: other device numbers than 8, write protection, a change of disk, parallel cables and
// RAM expansions.

#pragma once

#include "../chips/via.h"
#include "head.h"

namespace cbm_defrag::machine {

/// The serial lines. A set bit stands for a line that is pulled low.
enum Line : uint8_t { kAtn = 0x08, kClock = 0x10, kData = 0x20 };

class Drive final : public Cpu {
 public:
  static constexpr size_t kRamSize = 0x800;
  static constexpr uint16_t kRomStart = 0xC000;
  static constexpr uint16_t kBusVia = 0x1800;
  static constexpr uint16_t kDiskVia = 0x1C00;
  /// The job queue has a byte for each, from address 0.
  static constexpr int kJobs = 6;
  // Port B of the bus VIA.
  static constexpr uint8_t kDataOut = 0x02;
  static constexpr uint8_t kClockOut = 0x08;
  static constexpr uint8_t kAtnAnswer = 0x10;
  // Port B of the disk VIA.
  static constexpr uint8_t kStepper = 0x03;
  static constexpr uint8_t kMotor = 0x04;
  static constexpr uint8_t kLed = 0x08;
  static constexpr uint8_t kZone = 0x60;
  // Its peripheral control register.
  static constexpr uint8_t kBytesSetOverflow = 0x02;
  static constexpr uint8_t kReadMode = 0x20;

  Drive(Surface&& surface, MachineRecord& record);

  /// The lines at `time`, for the computer. The drive first catches up with it.
  uint8_t linesAt(Cycle time);
  /// The computer changes the lines that it pulls.
  void pullAt(Cycle time, uint8_t lines);
  /// The lines as the drive sees them now.
  uint8_t lines() const { return linesWith(busVia.pins(Via::PortB)); }

  /// Clears and sets bits of a chip's register.
  void change(uint16_t address, uint8_t clear, uint8_t set);
  /// The drive is after a block; `listening`, on the right track too.
  void noteSearch(bool listening);
  /// The search is for a job, and so began when that was posted.
  void noteJob();
  /// Marks the time when code in RAM first gets control.
  void noteOwnCode();

  MachineRecord& record;
  /// To whom the next block is put down.
  ReadBy reader = ReadBy::OwnCode;
  bool readingForJob = false;
  /// Who posted each job.
  std::array<ReadBy, kJobs> poster{};
  Via busVia;
  Via diskVia;
  Head head;
  std::array<uint8_t, 0x10000 - kRomStart> rom{};

 private:
  uint8_t readChip(uint16_t address) override;
  void writeChip(uint16_t address, uint8_t value) override;
  void pollOverflow() override;
  void catchUp(Cycle time);
  uint8_t linesWith(uint8_t port) const;
  uint8_t readMechanism(unsigned index);
  void writeMechanism(unsigned index, uint8_t value);
  void noteBlock();
  void foretellInterrupt();

  uint8_t pulledByComputer_ = 0;
  /// An instruction may write a little later than the time that the computer asks about.
  uint8_t portBefore_ = 0;
  Cycle portChangedAt_ = 0;
  Cycle sought_ = kNever;
  Cycle arrived_ = kNever;
  Cycle postedAt_ = 0;
  Cycle searchedAt_ = 0;
  Cycle syncPolledAt_ = 0;
};

}  // namespace cbm_defrag::machine
