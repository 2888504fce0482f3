#pragma once

#include "container.h"

namespace cbm_defrag {

/// Raw GCR of one side and of two. Blocks are written back in place, and no other bit changes.
extern const Container kG64;
extern const Container kG71;

}  // namespace cbm_defrag
