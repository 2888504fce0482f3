#pragma once

#include <string_view>

#include "survey.h"

namespace cbm_defrag {

/// The first drive command in `blocks` that reads or writes sectors by number, or that runs code
/// in the drive, which may do the same. Empty when there is none. Packed programs hide theirs.
std::string_view findDriveCommand(const VolumeView& view, std::span<const BlockIndex> blocks);

}  // namespace cbm_defrag
