#pragma once

#include "../timing/platter.h"
#include "profile.h"
#include "reading.h"

namespace cbm_defrag {

/// Measures a disk's own loader from the times between its blocks. The last of `readings` counts.
/// Earlier ones, of other layouts, help to tell how early it must be in order to catch a block.
LoaderProfile profileOf(const Platter& platter, const Survey& survey,
                        std::span<const Reading* const> readings);

}  // namespace cbm_defrag
