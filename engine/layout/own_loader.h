#pragma once

#include "../trial/profile.h"
#include "options.h"

namespace cbm_defrag {

/// How closely a layout follows a loader's profile.
struct Fit {
  /// Leaves after each block the time that was seen after that very block, not the file's usual.
  bool eachBlock = false;
  /// Added to each of the loader's times.
  Micros extra = 0;
};

/// Lays out for a disk's own loader: first the files that it read, in that order, then the rest of
/// `files`. All others go where they fit. The result does not depend on where movable blocks are.
Placement layOutForOwnLoader(const Volume& volume, const Survey& survey, const Pins& pins,
                             const Options& options, const LoaderProfile& profile,
                             std::span<const FileId> files, Fit fit);

}  // namespace cbm_defrag
