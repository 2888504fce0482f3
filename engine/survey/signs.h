#pragma once

// Signs that a program depends on where things lie. Finding them means reading every byte of every
// file, so a caller that needs them more than once should keep them beside the survey.

#include "pin.h"
#include "survey.h"

namespace cbm_defrag {

/// What one precaution keeps in place.
struct Hold {
  Pin pin = Pin::None;
  /// In directory order, like `sources`.
  std::vector<FileId> files;
  /// Blocks of no file.
  std::vector<BlockIndex> blocks;
  /// The files in which the sign was found.
  std::vector<FileId> sources;
};

struct Signs {
  /// At most one for each kind of pin, and none that is empty.
  std::vector<Hold> holds;
  /// The programs with commands that read or write sectors by number or run code in the drive.
  std::vector<FileId> commandFiles;
  /// One such command in the first of them.
  std::string_view firstCommand;
  /// One of the commands puts code in the drive, or runs it there.
  bool driveCode = false;

  /// If so, times for the drive's LOAD may say little about this disk.
  bool mayBringOwnLoader() const { return !commandFiles.empty() || !holds.empty(); }
};

/// In time linear in the size of the volume.
Signs readSigns(const VolumeView& view, const Survey& survey);

inline bool showsDriveCode(const VolumeView& view, const Survey& survey) {
  return readSigns(view, survey).driveCode;
}

}  // namespace cbm_defrag
