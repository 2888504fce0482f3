// The figures are what scripts/fit prints. docs/performance.md has the method and the errors.

#include "loaders.h"

namespace cbm_defrag {
namespace {

using enum Loader;
using enum Technique;

// clang-format off
constexpr LoaderModel kKernal1541{
    .loader = Kernal, .technique = ReadAhead,
    .startup = 1'494'900, .search = 54'900, .open = 5'200,
    .perBlock = 527'200, .step = 31'300, .perVisit = 101'300, .poll = 16'700, .decode = 25'700};
constexpr LoaderModel kEpyx1541{
    .loader = Epyx, .technique = BlockByBlock, .lead = 2,
    .startup = 1'538'300, .search = 59'000, .open = 242'000,
    .perBlock = 57'400, .firstBlockExtra = 10'300, .step = 31'400, .perVisit = 87'500};
constexpr LoaderModel kFc3On1541{
    .loader = Fc3, .technique = WholeTrack,
    .startup = 2'574'200, .search = 57'000,
    .perBlock = 36'500, .step = 28'500, .perVisit = 430'900};
constexpr LoaderModel kAr6On1541{
    .loader = Ar6, .technique = WholeTrack,
    .startup = 1'659'000,
    .perBlock = 600, .step = 16'500, .perVisit = 679'500};
constexpr LoaderModel kKernal1571{
    .loader = Kernal, .technique = ReadAhead,
    .startup = 1'494'900, .search = 54'900, .open = 5'200,
    .perBlock = 529'800, .step = 31'300, .perVisit = 101'300, .poll = 16'700, .decode = 23'200};
constexpr LoaderModel kC128On1571{
    .loader = C128, .technique = BlockByBlock,
    .startup = 1'487'200, .search = 54'900, .open = 197'200,
    .perBlock = 31'200, .step = 16'800, .perVisit = 37'400};
constexpr LoaderModel kKernal1581{
    .loader = Kernal, .technique = WholeTrack,
    .startup = 1'000'000,
    .perBlock = 473'900, .step = 13'200, .perVisit = 250'500};
constexpr LoaderModel kC128On1581{
    .loader = C128, .technique = WholeTrack,
    .startup = 1'000'000,
    .perBlock = 22'900, .step = 13'200, .perVisit = 253'300};
// clang-format on

/// A C128 reads a 1541's disk in a 1571. Its best order halves the speed of Epyx FastLoad, so it
/// is served only when asked for.
constexpr LoaderModel kC128With1541Disk = [] {
  LoaderModel model = kC128On1571;
  model.usual = false;
  return model;
}();

constexpr std::array k1541{kKernal1541, kEpyx1541, kFc3On1541, kAr6On1541, kC128With1541Disk};
constexpr std::array k1571{kKernal1571, kC128On1571};
constexpr std::array k1581{kKernal1581, kC128On1581};

}  // namespace

std::span<const LoaderModel> loadersFor(Drive drive) {
  switch (drive) {
    case Drive::Cbm1541:
      return k1541;
    case Drive::Cbm1571:
      return k1571;
    case Drive::Cbm1581:
      return k1581;
    case Drive::Unmeasured:
      break;
  }
  return {};
}

}  // namespace cbm_defrag
