#pragma once

#include <string_view>

#include "../support/bytes.h"

namespace cbm_defrag {

struct DriveCommands {
  /// Empty when there is none.
  std::string_view first;
  /// One of them puts code in the drive or runs it there.
  bool driveCode = false;
};

/// The commands in a program that read or write sectors by number, or that run code in the drive,
/// which may do the same: as text, as text stored backwards, or sent a character at a time.
/// Packed programs hide theirs.
DriveCommands findDriveCommands(Bytes program);

}  // namespace cbm_defrag
