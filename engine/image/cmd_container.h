#pragma once

// The images of CMD's FD and HD drives: a partition table and the volumes that it lists.

#include <optional>

#include "image.h"

namespace cbm_defrag {

/// A D1M, D2M or D4M.
std::optional<Image> cmdFloppy(Bytes bytes);

/// A DHD.
std::optional<Image> cmdHardDisk(Bytes bytes);

}  // namespace cbm_defrag
