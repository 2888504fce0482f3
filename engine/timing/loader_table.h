#pragma once

// Every loader. The module's choices, the help, the types and the page's list are made from this.
//
// To add one, append an entry with its id, label and technique, put its rows in tests/data/timing,
// and paste in the times that `scripts/fit ID` prints. docs/performance.md has the method.

#include <string_view>

#include "few.h"
#include "loader_model.h"

namespace cbm_defrag {

inline constexpr size_t kMeasuredDrives = static_cast<size_t>(Drive::Unmeasured);
using Aliases = Few<std::string_view, 2>;

struct LoaderEntry {
  std::string_view id;
  std::string_view label;
  /// One for each drive whose disks it loads.
  Few<LoaderModel, kMeasuredDrives> models;
  Aliases aliases = {};
};

/// `model` for the disks of another drive.
constexpr LoaderModel onRequestFor(Drive drive, LoaderModel model) {
  model.drive = drive;
  model.standing = Standing::OnRequest;
  return model;
}

inline constexpr auto kLoaderTable = [] {
  using enum Drive;
  using enum Standing;
  using enum Technique;
  // clang-format off
  constexpr LoaderModel kBurst{.technique = BlockByBlock, .drive = Cbm1571, .standing = Balanced, .startup = 1'487'200, .search = 54'900, .open = 197'200, .perBlock = 31'200, .step = 16'800, .perVisit = 37'400};
  return std::to_array<LoaderEntry>({
      {"kernal", "Stock loader", {
          {.technique = ReadAhead, .standing = Balanced, .startup = 1'494'900, .search = 54'900, .open = 5'200, .perBlock = 527'200, .step = 31'300, .perVisit = 101'300, .poll = 16'700, .decode = 25'700},
          {.technique = ReadAhead, .drive = Cbm1571, .standing = Balanced, .startup = 1'494'900, .search = 54'900, .open = 5'200, .perBlock = 529'800, .step = 31'300, .perVisit = 101'300, .poll = 16'700, .decode = 23'200},
          {.technique = WholeTrack, .drive = Cbm1581, .standing = Balanced, .startup = 61'000, .perBlock = 482'200, .step = 12'100, .perVisit = 255'700}}},
      {"epyx", "Epyx FastLoad", {{.technique = BlockByBlock, .standing = Balanced, .lead = 2, .startup = 1'538'300, .search = 59'000, .open = 242'000, .perBlock = 57'400, .firstBlockExtra = 10'300, .step = 31'400, .perVisit = 87'500}}},
      {"fc3", "Final Cartridge III", {{.technique = WholeTrack, .standing = Balanced, .startup = 2'523'100, .search = 57'000, .perBlock = 9'300, .step = 28'500, .perVisit = 339'200, .gather = 232'300}}},
      {"ar6", "Action Replay 6", {{.technique = WholeTrack, .standing = Balanced, .startup = 1'659'000, .perBlock = 600, .step = 16'500, .perVisit = 679'500}}, {"rr"}},
      // A C128 reads a 1541's disk in a 1571. Its best order halves the speed of Epyx FastLoad.
      {"c128", "C128 burst mode", {
          onRequestFor(Cbm1541, kBurst),
          kBurst,
          {.technique = WholeTrack, .drive = Cbm1581, .standing = Balanced, .startup = 61'000, .perBlock = 32'300, .step = 13'200, .perVisit = 253'300}}},
      {"jiffydos", "JiffyDOS", {{.technique = BlockByBlock, .startup = 921'000, .search = 59'000, .open = 54'000, .perBlock = 44'600, .firstBlockExtra = 23'500, .step = 10'000, .perVisit = 27'100}}},
      {"speeddos", "SpeedDOS", {{.technique = Guessing, .lead = 2, .startup = 1'325'600, .search = 61'500, .perBlock = 43'500, .firstBlockExtra = 12'500, .step = 9'700, .perVisit = 83'000, .perGuess = 12'700}}},
      {"dolphindos", "DolphinDOS", {{.technique = WholeTrack, .startup = 904'100, .perBlock = 4'700, .step = 7'200, .perVisit = 227'500, .scan = 27'500, .gather = 54'400}}},
  });
  // clang-format on
}();

}  // namespace cbm_defrag
