#pragma once

// The `fastest` layout. On a measured drive it first shares out the tracks (tracks.h) and then
// orders the sectors on each (sectors.h), both by one Objective. Elsewhere it keeps each file in
// one run (runs.h). Either way the result is taken only if it beats the disk as found.

#include "../options.h"

namespace cbm_defrag {

Placement fastest(const Volume& volume, const Survey& survey, const Pins& pins,
                  const Options& options);

}  // namespace cbm_defrag
