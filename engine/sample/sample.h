#pragma once

#include <cstdint>
#include <vector>

namespace cbm_defrag {

/// A D64 that has seen years of use: files were saved and scratched as a 1541 would do it.
std::vector<uint8_t> sampleDisk(uint32_t seed = 1);

}  // namespace cbm_defrag
