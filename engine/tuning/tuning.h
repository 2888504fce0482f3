// Laying a disk out for its own loader, and proving each layout by booting it.
//
// 1. The probe is the disk as DOS would save it. The loader is measured on that, not on the disk as
//    found, so that nothing depends on where files are now and a second run moves nothing.
// 2. Each round lays out for the latest measurements and boots the result. A loader that unpacks as
//    it goes shows its true pace only once the drive no longer keeps it waiting.
// 3. The quickest round that receives the same data stands, if it beats the disk as found.
//    Otherwise the loader's files stay, and only those that DOS loaded may move.

#pragma once

#include "../layout/options.h"
#include "workbench.h"

namespace cbm_defrag {

struct Tuning {
  /// One that the workbench keeps.
  const Attempt* attempt;
  OwnLoaderForecast forecast;
};

/// For a trial whose outcome is OwnLoader. Adds to `pins` the files that turn out to have to stay.
/// Layouts other than Fastest are only checked for whether the loader still gets its data.
Tuning tune(Workbench& bench, Pins& pins, const Options& options);

}  // namespace cbm_defrag
