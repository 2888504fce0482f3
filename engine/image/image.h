#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "../support/result.h"
#include "volume.h"

namespace cbm_defrag {

inline constexpr size_t kLargestImage = size_t{512} << 20;

/// An entry in a CMD partition table.
struct Partition {
  int number = 0;
  std::string name;
  std::string_view type;
  size_t offset = 0;
  size_t size = 0;
  /// Why the partition is left alone; empty when it is one of the image's volumes.
  std::string leftAlone;
  /// The table's entry cannot be right.
  bool faulty = false;
};

/// What an image file holds. Bytes that belong to no volume are never touched.
struct Image {
  /// Also the file name's proper extension: "d64", "x64", "dhd".
  std::string_view format;
  std::vector<Volume> volumes;
  std::vector<Partition> partitions;
};

/// Tells a plain image's format from its bytes, or says what else they seem to be. ImageFile opens
/// containers too.
Result<Image> recognise(Bytes bytes);

}  // namespace cbm_defrag
