// native_defrag LAYOUT LOADER REUSE SEED DIRECTORY < IMAGE > RESULT, with each option as a number
// and -1 for no loader. Empty input stands for the sample.
// For comparing the native engine with the WebAssembly one.

#include <cstdio>
#include <cstdlib>

#include "cbm_defrag.h"

int main(int count, char** arguments) {
  using namespace cbm_defrag;
  if (count != 6) return 2;
  const auto argument = [&](int index) { return std::strtol(arguments[index], nullptr, 10); };
  Options options{.layout = static_cast<Layout>(argument(1)),
                  .reuse = static_cast<Reuse>(argument(3))};
  if (argument(2) >= 0) options.loader = static_cast<Loader>(argument(2));
  options.seed = argument(4);
  options.useDirectoryTrack = options.reinterleaveDirectory = argument(5) != 0;

  std::vector<uint8_t> image;
  for (int byte = std::getchar(); byte != EOF; byte = std::getchar()) image.push_back(byte);
  Result<Disk> disk = Disk::load(image.empty() ? sampleDisk(options.seed) : image);
  if (!disk) return 1;
  disk->plan(options)->finish();
  Result<Bytes> result = disk->bytes();
  return result && std::fwrite(result->data(), 1, result->size(), stdout) == result->size() ? 0 : 1;
}
