// Where the KERNAL keeps what programs look at and change, as the memory maps of the C64 have it.

#pragma once

#include <cstdint>

namespace cbm_defrag::machine::kernal {

enum Variable : uint16_t {
  Status = 0x90,
  StopKeyRow = 0x91,
  Verifying = 0x93,
  /// Its top bit says that HeldByte waits to be sent: only then is it known whether it is the last.
  Holding = 0x94,
  HeldByte = 0x95,
  OpenFiles = 0x98,
  InputDevice = 0x99,
  OutputDevice = 0x9A,
  Messages = 0x9D,
  /// Three bytes, the highest first.
  Jiffies = 0xA0,
  LoadPointer = 0xAE,
  TapeBuffer = 0xB2,
  NameLength = 0xB7,
  FileNumber = 0xB8,
  Secondary = 0xB9,
  Device = 0xBA,
  NamePointer = 0xBB,
  LoadAddress = 0xC3,
  LastKey = 0xC5,
  KeysWaiting = 0xC6,
  Reverse = 0xC7,
  HeldKey = 0xCB,
  CursorOff = 0xCC,
  LinePointer = 0xD1,
  Column = 0xD3,
  InQuotes = 0xD4,
  LineLength = 0xD5,
  Row = 0xD6,
  /// For each row, the page of its start; the top bit is set if it begins a line.
  RowPages = 0xD9,
  ColourPointer = 0xF3,
  FileNumbers = 0x0259,
  FileDevices = 0x0263,
  FileSecondaries = 0x026D,
  KeyBuffer = 0x0277,
  MemoryBottom = 0x0281,
  MemoryTop = 0x0283,
  Colour = 0x0286,
  ScreenPage = 0x0288,
  KeyBufferSize = 0x0289,
  ShiftKeys = 0x028D,
  IsPal = 0x02A6,
  IrqVector = 0x0314,
  BreakVector = 0x0316,
  NmiVector = 0x0318,
  OpenVector = 0x031A,
  StopVector = 0x0328,
  LoadVector = 0x0330,
  SaveVector = 0x0332,
};

/// Bits of Status.
enum StatusBit : uint8_t {
  WriteTimedOut = 0x01,
  ReadTimedOut = 0x02,
  EndOfFile = 0x40,
  NoDevice = 0x80,
};

/// What a routine that fails leaves in A. BASIC's errors have the same numbers.
enum Error : uint8_t {
  NoError,
  TooManyFiles,
  FileOpen,
  FileNotOpen,
  FileNotFound,
  DeviceNotPresent,
  MissingName = 8,
  IllegalDevice,
};

inline constexpr uint8_t kKeyboard = 0;
inline constexpr uint8_t kScreen = 3;
inline constexpr uint8_t kReturn = 13;

}  // namespace cbm_defrag::machine::kernal
