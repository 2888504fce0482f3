// What a run of the machine leaves behind.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "../image/block.h"

namespace cbm_defrag {

/// Emulated time since LOAD was typed, in cycles of the drive: microseconds.
using Cycle = int64_t;
inline constexpr Cycle kCyclesPerSecond = 1'000'000;

enum class MachineState : uint8_t {
  Running,
  /// Nothing more will happen: BASIC is back at READY, or the program waits for other input than
  /// ours while the drive is idle.
  Resting,
  /// The program crashed, or needs something that the machine lacks.
  Lost,
};

/// On whose behalf a block was read.
enum class ReadBy : uint8_t {
  /// DOS, which came to it through the directory or a link.
  DosLink,
  /// DOS, which was given its number: U1, B-R, B-E.
  DosNumber,
  /// The disk's own code in the drive, or a job that a program posted.
  OwnCode,
};

/// A data block that passed the head while the drive took it in. A loader that reads a whole track,
/// or looks at each block to find the one it wants, takes in blocks that it then drops.
struct BlockRead {
  /// As the header before it says.
  BlockAddress block;
  /// When the drive began to look for it: the job was posted, or the head first stepped or
  /// listened after the block before.
  Cycle sought = 0;
  /// When the head was on its track and began to listen. No earlier than `sought`.
  Cycle arrived = 0;
  /// When its last byte had passed.
  Cycle ended = 0;
  ReadBy by = ReadBy::DosLink;
  /// Whether it was asked for with a read job, which names exactly the block that is wanted.
  bool byJob = true;
};

struct MachineRecord {
  MachineState state = MachineState::Running;
  /// Why it rests or is lost, as a plain clause: "the program crashed". Empty while it runs.
  std::string_view reason;
  /// The address that goes with the reason, if one does.
  std::optional<uint16_t> address;
  /// When LOAD"*",8,1 was over, or the program took control in the midst of it. Never set if there
  /// was nothing to load.
  std::optional<Cycle> firstLoadEnd;
  /// When the drive first ran code from its RAM.
  std::optional<Cycle> driveCodeAt;
  /// Whether a program put more into the drive's memory than a few settings.
  bool uploaded = false;
  /// Whether anything was written to the disk, that is, to the machine's copy of it.
  bool wrote = false;
  std::vector<BlockRead> reads;

  /// Ends the run, unless it has ended already.
  void end(MachineState how, std::string_view why, std::optional<uint16_t> where = {}) {
    if (state != MachineState::Running) return;
    state = how;
    reason = why;
    address = where;
  }
};

}  // namespace cbm_defrag
