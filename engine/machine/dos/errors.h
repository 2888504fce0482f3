#pragma once

namespace cbm_defrag::machine::dos {

/// The numbers on the error channel. A job's code plus kJobErrors is that of its read error.
enum Error {
  Ok = 0,
  FilesScratched = 1,
  SyntaxError = 31,
  FileNotFound = 62,
  IllegalBlock = 66,
  NoChannel = 70,
  DosVersion = 73,
  DriveNotReady = 74,
};
inline constexpr int kJobErrors = 18;

}  // namespace cbm_defrag::machine::dos
