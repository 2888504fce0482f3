// Where DOS keeps what programs look at and change, as the memory maps of the 1541 have it.

#pragma once

#include <cstdint>

namespace cbm_defrag::machine::dos {

enum Variable : uint16_t {
  /// Track and sector for each job.
  JobBlocks = 0x06,
  DiskId = 0x12,
  // The header that was last read or looked for.
  HeaderId = 0x16,
  HeaderTrack = 0x18,
  HeaderSector = 0x19,
  HeaderChecksum = 0x1A,
  DiskChanged = 0x1C,
  MotorState = 0x20,
  HeadTrack = 0x22,
  HeaderGcr = 0x24,
  BufferPointer = 0x30,
  JobBlockPointer = 0x32,
  GcrOffset = 0x34,
  DataMarkRead = 0x38,
  HeaderMark = 0x39,
  DataChecksum = 0x3A,
  ActiveDrive = 0x3E,
  JobNumber = 0x3F,
  JobTrack = 0x40,
  SectorsOnTrack = 0x43,
  JobKind = 0x45,
  DataMark = 0x47,
  MotorTicks = 0x48,
  SavedStack = 0x49,
  HalfSteps = 0x4A,
  NextPage = 0x4E,
  NextOffset = 0x4F,
  BufferIsGcr = 0x50,
  /// The four bytes of a GCR group.
  Group = 0x52,
  SettleTicks = 0x60,
  ResetVector = 0x65,
  Interleave = 0x69,
  Retries = 0x6A,
  UserTable = 0x6B,
  ListenAddress = 0x77,
  TalkAddress = 0x78,
  AttentionPending = 0x7C,
  LastProgramTrack = 0x7E,
  Track = 0x80,
  Sector = 0x81,
  SecondaryAddress = 0x83,
  BufferPointers = 0x99,
  CommandLength = 0xA3,
  BufferNumber = 0xF9,
  /// Where a block's GCR, which is longer than a buffer, overflows.
  GcrOverflow = 0x01BA,
  Command = 0x0200,

  LastProgramSector = 0x026F,
  Buffers = 0x0300,
};

enum Job : uint8_t {
  ReadJob = 0x80,
  WriteJob = 0x90,
  VerifyJob = 0xA0,
  SeekJob = 0xB0,
  BumpJob = 0xC0,
  JumpJob = 0xD0,
  ExecuteJob = 0xE0,
};

constexpr uint16_t bufferAt(int number) { return Buffers + number * 0x100; }

}  // namespace cbm_defrag::machine::dos
