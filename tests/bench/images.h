#pragma once

#include <fstream>
#include <iterator>

#include "cbm_defrag.h"

namespace cbm_defrag::test {

/// The files that a command line names, or else the sample.
inline std::vector<std::vector<uint8_t>> readImages(int count, char** arguments) {
  std::vector<std::vector<uint8_t>> images;
  for (int index = 1; index < count; ++index) {
    std::ifstream file(arguments[index], std::ios::binary);
    images.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
  }
  if (images.empty()) images.push_back(sampleDisk());
  return images;
}

}  // namespace cbm_defrag::test
