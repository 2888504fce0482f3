#pragma once

// The `fastest` layout. On a measured drive it first shares out the tracks (tracks.h) and then
// orders the sectors on each (sectors.h), both by one Objective. Elsewhere it keeps each file in
// one run (runs.h). Either way the result is taken only if it beats the disk as found.

#include "../options.h"

namespace cbm_defrag {

Placement fastest(const Volume& volume, const Survey& survey, const Pins& pins,
                  const Options& options);

/// Whether `fastest` counts this loader's time, given the one that was asked for.
bool serves(Drive drive, std::optional<Loader> asked, const LoaderModel& model);

}  // namespace cbm_defrag
