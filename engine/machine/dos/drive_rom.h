// What stands in the place of the 1541's ROM: the addresses at which drive code enters DOS, and the
// few tables that it reads there, worked out from their definitions. Entering anywhere else ends
// the run.
//
// Left out: formatting, the file system's inner routines, and those of the serial protocol.

#pragma once

#include "serial_port.h"

namespace cbm_defrag::machine {

class DriveRom final : public Firmware {
 public:
  /// Switches the drive on.
  explicit DriveRom(Drive& drive);

  void enter() override;
  /// Whether DOS has the drive, and nothing to do.
  bool idle() const;

 private:
  void fillTables();
  void reset();
  void wait();
  void runCommand();
  void endJob(SectorStatus status);
  bool enterController(uint16_t entry);
  bool callController(uint16_t entry);
  bool callDos(uint16_t entry);

  Drive& drive_;
  Controller controller_;
  Dos dos_;
  SerialPort port_;
};

}  // namespace cbm_defrag::machine
