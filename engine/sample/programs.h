#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace cbm_defrag {

/// A C64 BASIC program that says hello and sorts a row of blocks.
std::vector<uint8_t> greetingProgram();

/// A C64 BASIC program that owns up to being a stand-in for `name`.
std::vector<uint8_t> standInProgram(std::string_view name);

}  // namespace cbm_defrag
