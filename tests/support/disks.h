#pragma once

// Whole images for tests, the fuzzer and benchmarks.

#include "builder.h"

namespace cbm_defrag::test {

/// A CMD image. Each partition is a type from the partition table and its content.
using Partitions = std::vector<std::pair<uint8_t, Buffer>>;
Buffer cmdFloppy(size_t blocks, const Partitions& partitions);
Buffer cmdHardDisk(const Partitions& partitions);
/// Where a partition's entry is in an image from cmdHardDisk.
inline size_t hardDiskEntry(size_t number) { return 0x10000 + 32 * number; }

/// A disk with some of everything that its format has.
Builder assorted(Kind kind, uint32_t seed = 1);

}  // namespace cbm_defrag::test
