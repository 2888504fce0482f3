#pragma once

// Reads built disks as a drive would, without the engine.

#include <map>

#include "medium.h"

namespace cbm_defrag::test {

struct Contents {
  /// By path: the entry without its pointers, and the data along every way that leads to it.
  std::map<std::string, std::string> files;
  /// Blocks in use that the BAM calls free, false counts, and wrong ways back from subdirectories.
  /// A 1581 partition is held against its own BAM.
  std::vector<std::string> faults;
};

Contents readContents(const Medium& medium, const Buffer& bytes);

}  // namespace cbm_defrag::test
