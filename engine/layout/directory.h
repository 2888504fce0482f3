#pragma once

#include "draft.h"

namespace cbm_defrag {

/// Orders the unpinned directory blocks within the directory's area, for the quickest search.
/// Blocks outside the area join them if there is room for all.
void placeDirectories(Draft& draft, const Pins& pins);

}  // namespace cbm_defrag
