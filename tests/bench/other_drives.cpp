// other_drives IMAGE...: what the balanced layout gains on drives that turn otherwise than VICE's.

#include <cmath>
#include <cstdio>

#include "images.h"
#include "layout/layout.h"

int main(int count, char** arguments) {
  using namespace cbm_defrag;
  const std::vector<std::pair<const char*, Spin>> drives{
      {"297 rpm", {297, {}}},  {"303 rpm", {303, {}}},  {"skew 0", {300, 0}},
      {"skew 25%", {300, 25}}, {"skew 50%", {300, 50}}, {"skew 75%", {300, 75}}};
  const std::array loaders{Loader::Kernal, Loader::Epyx};
  const auto images = test::readImages(count, arguments);
  std::vector<std::array<double, 2>> logRatios(drives.size());
  for (const std::vector<uint8_t>& image : images) {
    Result<Disk> disk = Disk::load(image);
    if (!disk) return 1;
    const VolumeView view = disk->view(0);
    const Survey found = survey(view);
    const Placement asFound = everythingInPlace(view.geometry().blockCount());
    const Placement wanted = layOut(view.volume(), found, pinBlocks(view, found, Reuse::Blank), {});
    for (size_t drive = 0; drive < drives.size(); ++drive) {
      const Effort before = measure(view.volume(), found, asFound, {}, drives[drive].second).total;
      const Effort after = measure(view.volume(), found, wanted, {}, drives[drive].second).total;
      for (size_t at = 0; at < loaders.size(); ++at) {
        logRatios[drive][at] += std::log(after.of(loaders[at])) - std::log(before.of(loaders[at]));
      }
    }
  }
  std::printf("\nThe balanced layout on other drives, by our model\n          kernal   epyx\n");
  for (size_t drive = 0; drive < drives.size(); ++drive) {
    const auto mean = [&](size_t at) { return std::exp(logRatios[drive][at] / images.size()); };
    std::printf("%-9s  %.3f  %.3f\n", drives[drive].first, mean(0), mean(1));
  }
}
