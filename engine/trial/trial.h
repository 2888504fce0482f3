// The test drive: boot the disk, and see how it reads. It is evidence, not proof, so it may add
// pins and choose a layout, and never removes a pin.

#pragma once

#include "../survey/safety.h"
#include "boot.h"
#include "reading.h"

namespace cbm_defrag {

enum class Outcome : uint8_t {
  /// The drive ran the disk's code, which read blocks.
  OwnLoader,
  /// The program ran, and all its reading went through DOS.
  Dos,
  /// It needed something that the machine lacks, or crashed.
  Lost,
  /// There is no program to run, or this is no 1541 disk.
  NotTried,
};

/// "own-loader", "dos", "lost" or "not-tried".
std::string_view nameOf(Outcome outcome);

struct Trial {
  Outcome outcome = Outcome::NotTried;
  /// Why it was lost or not tried, or ended early. A plain clause, or empty.
  std::string reason = {};
  /// There are signs of drive code, but no loader was seen at work.
  bool hidesLoader = false;
  /// For OwnLoader: its time for reading, pauses left out, up to the last whole file or else in
  /// all.
  std::optional<Cycle> readingTime = std::nullopt;
  /// For OwnLoader, if it read files: how it does so.
  std::optional<LoaderModel> loader = std::nullopt;
  /// Different blocks that the disk's own code read.
  size_t ownBlocks = 0;
  /// The files that were read whole or in part, in that order, and those of them read by number.
  std::vector<FileId> filesRead = {};
  std::vector<FileId> filesByNumber = {};
  Boot boot = {};
  Reading reading = {};
};

/// `surface` is that of `view` as it stands.
Trial tryOut(const VolumeView& view, const Survey& survey, const Signs& signs, Surface surface,
             TrialObserver* observer);

/// Pins what the trial gives a reason to leave in place.
void addPins(Pins& pins, const VolumeView& view, const Survey& survey, const Trial& trial);

/// The files that the own loader read or may read later: all but those that DOS loaded.
std::vector<FileId> filesOfOwnLoader(const Survey& survey, const Reading& reading);

}  // namespace cbm_defrag
