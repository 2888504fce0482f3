#pragma once

#include <string>

#include "../survey/safety.h"

namespace cbm_defrag {

struct Verification {
  /// The first few differences; empty when there are none.
  std::vector<std::string> problems;

  bool ok() const { return problems.empty(); }
};

/// Reads `result` afresh and checks that it is `original` with blocks moved and no more: the same
/// directories and files, a BAM that follows, and nothing touched that `reuse` or the
/// precautions protect. `signs` are those of the original's volumes, null or left out where the
/// caller does not have them.
Verification verify(Bytes original, Bytes result, std::span<const Volume> volumes, Reuse reuse,
                    bool precautions = true, std::span<const Signs* const> signs = {});

}  // namespace cbm_defrag
