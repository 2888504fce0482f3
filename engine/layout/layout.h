#pragma once

#include "options.h"

namespace cbm_defrag {

/// Where each block should go. The same survey, pins and options always give the same answer,
/// and a volume that is laid out this way already stays as it is.
Placement layOut(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options);

}  // namespace cbm_defrag
