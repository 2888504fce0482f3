#pragma once

#include "../options.h"

namespace cbm_defrag {

/// How to turn the tracks of a 1541 disk, for a container that records that: by track number, where
/// sector 0 is to begin, in GCR bytes from the index. After each seek the sector that the loader
/// wants then comes up sooner. Without a loader, it serves those that are balanced.
///
/// None of the loaders served is slower than on the volume as it is, by measure().
std::vector<int> trackStartsFor(const Volume& volume, const Survey& survey,
                                std::optional<Loader> loader);

}  // namespace cbm_defrag
