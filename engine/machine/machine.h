// A PAL C64 with a 1541, without picture, sound or any Commodore ROM. It runs the first program of
// a disk and tells which blocks the drive reads, and when.

#pragma once

#include <memory>
#include <string>

#include "../container/surface.h"
#include "record.h"

namespace cbm_defrag {

/// Types LOAD"*",8,1, and RUN if BASIC comes back. From the sixth second after that load it holds
/// one of the usual keys or the fire button now and then. The same surface gives the same run.
class Machine {
 public:
  /// The machine keeps the surface, and writes to that copy alone.
  explicit Machine(Surface surface);
  Machine(Machine&& other) noexcept;
  Machine& operator=(Machine&& other) noexcept;
  ~Machine();

  /// Runs until `until`, or until it rests or is lost. With `stopAtRead` it returns as soon as
  /// it can after the next block was read. It may run on to the end of a call to the KERNAL. How a
  /// run is sliced does not change its course.
  void run(Cycle until, bool stopAtRead = false);

  Cycle now() const;
  /// The C64's 64 KB.
  Bytes ram() const;
  /// The drive's 2 KB.
  Bytes driveRam() const;
  /// Where the two processors stand, the C64's first.
  std::array<uint16_t, 2> programCounters() const;
  const MachineRecord& record() const;

  MachineState state() const { return record().state; }
  /// Why it rests or is lost: "the drive called a routine of DOS that the machine lacks ($D00E)".
  std::string reason() const;
  std::optional<Cycle> firstLoadEnd() const { return record().firstLoadEnd; }
  std::optional<Cycle> driveCodeAt() const { return record().driveCodeAt; }
  /// Whether drive code was uploaded or started. It holds even if the run was then lost.
  bool sawDriveCode() const { return record().uploaded || record().driveCodeAt.has_value(); }
  bool wrote() const { return record().wrote; }
  const std::vector<BlockRead>& reads() const { return record().reads; }

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace cbm_defrag
