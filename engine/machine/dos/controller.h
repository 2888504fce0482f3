// The half of DOS that works the mechanism: at each tick of a timer it looks at the job queue, runs
// the motor and the stepper, and reads or writes a block if that is about to come by. Its routines
// take the time that the real ones take, and drive code calls many of them.
//
// Left out: fast stepping; a verify job compares nothing.

#pragma once

#include "../../container/sectors.h"
#include "../drive/drive.h"
#include "variables.h"

namespace cbm_defrag::machine {

class Controller {
 public:
  explicit Controller(Drive& drive) : drive_(drive) {}

  /// Sets up the disk VIA and the controller's variables.
  void reset();

  // A tick is begin, work and end.
  void begin();
  /// Does the jobs that can be done now. True if it has handed the processor to a job's code, which
  /// it does only if it `mayExecute`.
  bool work(bool mayExecute);
  void end();

  // For the rest of DOS, whose time passes in one piece.
  /// Lets the ticks happen that fall into this much other work.
  void spend(Cycle cycles);
  void post(int buffer, uint8_t job, ReadBy by);
  SectorStatus await(int buffer);

  // What drive code calls.
  /// Does the chosen job, or one that comes sooner. Nothing if no job's sector is near.
  std::optional<SectorStatus> transfer();
  void finishJob(SectorStatus status);
  void startMotor();
  void stopMotorSoon();
  /// Takes one of the half-steps that are left.
  void stepHead();
  bool awaitSync();
  /// Waits for the header that the job names.
  SectorStatus findHeader();
  /// Or for the one in the header's variables.
  SectorStatus findNamedHeader();
  /// For the job's header, and then for the sync after it.
  SectorStatus findData();
  SectorStatus readData();
  SectorStatus readBlock();
  SectorStatus writeBlock();
  /// Reads any header.
  SectorStatus readHeader();
  void decodeHeader();
  void encodeHeader();
  void decodeGroup();
  void encodeGroup();
  /// From the buffer and its overflow, or from the overflow and the buffer as `encodeBuffer` does.
  void decodeBuffer(bool overflowFirst);
  /// With mark and checksum, or else the bare bytes, as for the headers of a track.
  void encodeBuffer(bool asBlock);
  void makeRoomForOverflow();
  void fetchOverflow();
  /// Leaves the head writing.
  void eraseTrack(uint8_t pattern);
  uint8_t checksum();

 private:
  void tick();
  bool selectTrack();
  void selectJob(int job);

  void execute(int job);
  uint8_t awaitByte();
  uint8_t& inBuffer(unsigned offset);
  uint8_t& inGcr(unsigned offset, bool overflowFirst);
  uint8_t& nextOfGroup();

  Drive& drive_;
};

}  // namespace cbm_defrag::machine
