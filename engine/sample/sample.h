#pragma once

#include <cstdint>
#include <vector>

namespace cbm_defrag {

/// A D64 that has seen years of use: files were saved and scratched as a 1541 would do it.
std::vector<uint8_t> sampleDisk(uint32_t seed = 1);

/// A D64 with a small game that loads its levels through its own code in the drive. The files were
/// plainly saved, at an interleave that does not suit that loader.
std::vector<uint8_t> gameSampleDisk();

}  // namespace cbm_defrag
