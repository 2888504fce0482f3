// A disk's own loader as the layout needs to know it: times, and no more.

#pragma once

#include "../survey/survey.h"
#include "../timing/loader_model.h"

namespace cbm_defrag {

struct LoaderProfile {
  struct Load {
    FileId file = kNoFile;
    /// In place of the model's, since music or unpacking slow a loader down for some files.
    Micros perBlock = 0;
    /// The block that is read just before: of the directory, or of another file. May be kNoBlock.
    BlockIndex after = kNoBlock;
    /// From the end of that block until the loader could catch the file's first, were it on the
    /// same track. Nothing where the program decides that, not the loader.
    std::optional<Micros> open = std::nullopt;
  };

  /// `perBlock` runs from the end of one block until the loader can catch the next.
  LoaderModel model;
  /// The files that it read, in that order.
  std::vector<Load> loads;
  /// Whether it goes back to the directory for most files.
  bool visitsDirectory = false;
  /// How long it was seen to need after each block; 0 for those that it did not read.
  PerBlock<Micros> needs;
};

}  // namespace cbm_defrag
