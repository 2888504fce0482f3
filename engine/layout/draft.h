#pragma once

#include "options.h"
#include "space.h"

namespace cbm_defrag {

/// What every layout starts from: the files to place, and enough room for them.
struct Draft {
  const Volume& volume;
  const Survey& survey;
  /// In directory order.
  std::vector<const File*> files;
  Space space;
  /// Directory blocks have their places already.
  Placement placement;
};

/// Neither the files nor the space depend on where movable blocks are now. That is why a second
/// run moves nothing.
Draft startDraft(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options);

}  // namespace cbm_defrag
