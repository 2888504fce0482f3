// native_defrag LAYOUT LOADER REUSE SEED DIRECTORY < IMAGE > RESULT. DIRECTORY is 1 to use and
// reinterleave the directory's track, else 0. Empty input stands for the sample.
// For comparing the native engine with the WebAssembly one.

#include <cstdio>
#include <cstdlib>

#include "cbm_defrag.h"
#include "layout/choices.h"

int main(int count, char** arguments) {
  using namespace cbm_defrag;
  if (count != 6) return 2;
  const std::optional<Layout> layout = chosen(kLayouts, arguments[1]);
  const std::optional<Reuse> reuse = chosen(kReuseLevels, arguments[3]);
  if (!layout || !reuse) return 2;
  Options options{.layout = *layout, .loader = loaderNamed(arguments[2]), .reuse = *reuse};
  options.seed = std::strtoul(arguments[4], nullptr, 10);
  options.useDirectoryTrack = options.reinterleaveDirectory = arguments[5][0] == '1';

  std::vector<uint8_t> image;
  for (int byte = std::getchar(); byte != EOF; byte = std::getchar()) image.push_back(byte);
  Result<Disk> disk = Disk::load(image.empty() ? sampleDisk(options.seed) : image);
  if (!disk) return 1;
  disk->plan(options)->finish();
  Result<Bytes> result = disk->bytes();
  return result && std::fwrite(result->data(), 1, result->size(), stdout) == result->size() ? 0 : 1;
}
