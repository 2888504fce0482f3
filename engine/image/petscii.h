#pragma once

#include <string>

#include "../support/bytes.h"

namespace cbm_defrag {

inline constexpr uint8_t kNamePadding = 0xA0;
inline constexpr size_t kNameSize = 16;

/// A name as printable UTF-8, up to its padding. It holds no control characters.
std::string readableName(Bytes petscii);

}  // namespace cbm_defrag
