// Two boots of one disk, with its blocks in different places.

#pragma once

#include "../trial/boot.h"
#include "../trial/reading.h"

namespace cbm_defrag {

/// Reading times for what both boots read.
struct Times {
  Cycle before = 0;
  Cycle after = 0;

  /// 1 if there is nothing to compare.
  double ratio() const {
    return before == 0 ? 1 : static_cast<double>(after) / static_cast<double>(before);
  }
};

/// What a plan does for a disk's own loader.
struct OwnLoaderForecast {
  /// Measured in two boots, over what both read.
  Times times;
  /// Whether files that it reads are moved.
  bool moved = false;
  /// Its files stay, since no layout made it 2% faster.
  bool tuned = false;
};

struct Comparison {
  /// Up to the last whole file; `throughout` if there is none.
  Times files;
  /// For as long as both read the same blocks. A loader may go through a file again and again.
  Times throughout;
};

Comparison compare(const Survey& survey, const Reading& before, const Reading& after);

/// Whether the second boot read the files of the first in the same order, and the same data arrived
/// in the C64 for each. It must have expected the first one's arrivals. If it is slower, it may run
/// out of time before the last files.
bool receivesTheSame(const Survey& survey, const Boot& first, const Reading& before,
                     const Boot& second, const Reading& after);

}  // namespace cbm_defrag
