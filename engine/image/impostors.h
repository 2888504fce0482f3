#pragma once

// What to tell someone whose file is not a disk image that we can open.

#include "image.h"

namespace cbm_defrag {

inline constexpr std::string_view kX64Signature = "C\x15\x41\x64";

/// Whether the bytes open with the signature of some other kind of file.
bool hasForeignSignature(Bytes bytes);

/// A sentence that lists them, with a space before it.
std::string acceptedFormats();

Error explainImpostor(Bytes bytes);
Error explainNoVolumes(const Image& image);
Error tooLarge();

}  // namespace cbm_defrag
