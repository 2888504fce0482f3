#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "../support/disks.h"
#include "../support/reference.h"
#include "cbm_defrag.h"

namespace cbm_defrag {

inline std::ostream& operator<<(std::ostream& out, BlockAddress block) {
  return out << toString(block);
}

}  // namespace cbm_defrag

namespace cbm_defrag::test {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

// These throw when the engine gives an error, which fails the test.
Disk open(const Buffer& bytes);
Plan& planOf(Disk& disk, const Options& options = {});
Buffer bytesOf(const Disk& disk);
Buffer defragmented(const Buffer& bytes, const Options& options = {});

/// Runs a plan, and expects the reference reader to find the same files and no new fault.
Buffer defragmented(Builder& disk, const Options& options = {.layout = Layout::Linear});

inline const Options kMostDaring{.layout = Layout::Scatter,
                                 .reuse = Reuse::Unowned,
                                 .useDirectoryTrack = true,
                                 .reinterleaveDirectory = true};

/// Expects the blocks to have the same bytes and BAM bits in `result` as on the disk.
void expectUntouched(Builder& disk, const Buffer& result, const Chain& blocks);

/// Where a file's blocks are, in reading order.
Chain blocksOf(const Buffer& bytes, size_t file, size_t volume = 0);
Pin pinAt(const Buffer& bytes, BlockAddress block, Reuse reuse = Reuse::Blank);
std::vector<std::string> findingsOf(const Buffer& bytes, size_t volume = 0);
/// Throws if the first volume has no such finding.
Finding findingOf(const Buffer& bytes, std::string_view code);
Buffer blockAt(const Medium& medium, const Buffer& bytes, BlockAddress block);

}  // namespace cbm_defrag::test
