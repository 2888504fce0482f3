#pragma once

#include <cstdint>
#include <vector>

#include "../support/random.h"

namespace cbm_defrag {

/// A program file with a C64 multicolour bitmap: a sun in a hazy sky, over three ranges of hills.
std::vector<uint8_t> landscape(Random& random);

}  // namespace cbm_defrag
