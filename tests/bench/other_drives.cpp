// other_drives IMAGE...: what layouts gain on drives that turn otherwise than VICE's, and what
// turning the tracks of a G64 adds.

#include <cmath>
#include <cstdio>

#include "images.h"
#include "layout/fastest/skew.h"
#include "layout/layout.h"

namespace cbm_defrag::test {
namespace {

struct OtherDrive {
  const char* name;
  Spin spin;
};
constexpr std::array<OtherDrive, 7> kDrives{{{"as VICE", {}},
                                             {"297 rpm", {297}},
                                             {"303 rpm", {303}},
                                             {"skew 0", {300, 0}},
                                             {"skew 25%", {300, 25}},
                                             {"skew 50%", {300, 50}},
                                             {"skew 75%", {300, 75}}}};

/// The logarithms of after / before: for each drive, and then for the disk as found and for the
/// result, with their tracks turned.
using Gains = std::array<double, kDrives.size() + 2>;

void addGains(Gains& gains, Disk& disk, std::optional<Loader> asked, const LoaderModel& model) {
  const Volume& volume = disk.image().volumes.front();
  const Placement inPlace = everythingInPlace(volume.geometry.blockCount());
  const auto logTime = [&](const Survey& found, Spin spin) {
    return std::log(totalLoadTime({volume, model, spin}, volume.geometry, found, inPlace));
  };
  const Survey before = survey(disk.view(0));
  disk.plan({.loader = asked, .trial = false})->finish();
  const Survey after = survey(disk.view(0));
  size_t row = 0;
  for (const OtherDrive& drive : kDrives)
    gains[row++] += logTime(after, drive.spin) - logTime(before, drive.spin);
  for (const Survey* found : {&before, &after}) {
    const std::vector<int> starts = trackStartsFor(volume, *found, asked);
    gains[row++] += logTime(*found, {.trackStarts = starts}) - logTime(before, {});
  }
}

}  // namespace
}  // namespace cbm_defrag::test

int main(int count, char** arguments) {
  using namespace cbm_defrag;
  const auto images = test::readImages(count, arguments);
  std::printf("\nOn other drives, by our model\n%-20s", "layout, loader");
  for (const test::OtherDrive& drive : test::kDrives) std::printf("%10s", drive.name);
  std::printf("%10s%10s\n", "G64 alone", "and G64");
  for (const LoaderModel& model : loadersFor(Drive::Cbm1541)) {
    if (model.technique == Technique::WholeTrack || model.standing == Standing::OnRequest) continue;
    const bool balanced = model.standing == Standing::Balanced;
    test::Gains gains{};
    for (const std::vector<uint8_t>& image : images) {
      Result<Disk> disk = Disk::load(image);
      if (!disk) return 1;
      test::addGains(gains, *disk, balanced ? std::nullopt : std::optional(model.loader), model);
    }
    const std::string name(nameOf(model.loader));
    std::printf("%-20s", ((balanced ? "balanced" : name) + ", " + name).c_str());
    for (const double gain : gains) std::printf("%10.3f", std::exp(gain / images.size()));
    std::printf("\n");
  }
}
