#include "helpers.h"

namespace cbm_defrag::test {
namespace {

/// A good result, for each test to spoil in one way.
class Verify : public testing::Test {
 protected:
  Verify() {
    disk.file("A", 5);
    disk.file("B", 5);
    disk.rel("R", 3);
    leftover = disk.stray(false);
    disk.setError({30, 0}, 1);
    original = disk.bytes();
    disk.bytes() = defragmented(original, {.layout = Layout::Linear});
  }

  void SetUp() override { ASSERT_THAT(problems(), IsEmpty()); }

  std::vector<std::string> problems(Reuse reuse = Reuse::Blank) {
    return verify(original, disk.bytes(), open(original).image().volumes, reuse).problems;
  }

  Builder disk;
  Buffer original;
  BlockAddress leftover;
};

TEST_F(Verify, CatchesALinkThatSkipsABlock) {
  disk.link({1, 1}, {1, 3});
  EXPECT_THAT(problems(), Contains(HasSubstr("can no longer be reached")));
}

TEST_F(Verify, CatchesTwoFilesThatSwapTails) {
  disk.link({1, 1}, {1, 7});
  disk.link({1, 6}, {1, 2});
  EXPECT_THAT(problems(), Contains(HasSubstr("holds other bytes")));
}

TEST_F(Verify, CatchesAStaleSideSector) {
  disk.link({1, 11}, {9, 9}, 0x12);
  EXPECT_THAT(problems(), Not(IsEmpty()));
}

TEST_F(Verify, CatchesAChangedByteEvenInTheUnusedTail) {
  disk.at({1, 4})[255] ^= 1;
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("of \"A\" holds other bytes")));
}

TEST_F(Verify, CatchesAUsedBlockMarkedFree) {
  disk.setFree({1, 2}, true);
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("1/2 is in use, but free")));
}

TEST_F(Verify, CatchesAVacatedBlockLeftAllocated) {
  disk.setFree(blocksOf(original, 0)[0], false);
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("is not in use, but allocated")));
}

TEST_F(Verify, CatchesAFalseCount) {
  disk.at({18, 0})[4] += 1;
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("false BAM count for track 1")));
}

TEST_F(Verify, CatchesAWrittenLeftoverUnlessReuseAllowsIt) {
  disk.at(leftover)[9] ^= 1;
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("is pinned, but was written")));
  EXPECT_THAT(problems(Reuse::Free), IsEmpty());
}

TEST_F(Verify, CatchesAnyChangeToTheHeaderOrTheDirectory) {
  for (const BlockAddress block : {BlockAddress{18, 0}, BlockAddress{18, 1}}) {
    for (size_t at = 0; at < 256; ++at) {
      disk.at(block)[at] ^= 1;
      EXPECT_THAT(problems(), Not(IsEmpty())) << block << " byte " << at;
      disk.at(block)[at] ^= 1;
    }
  }
}

TEST_F(Verify, CatchesAChangedErrorTableOrSize) {
  disk.setError({30, 0}, 0);
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("outside the file systems")));
  disk.bytes().pop_back();
  EXPECT_THAT(problems(), ElementsAre(HasSubstr("size")));
}

TEST(VerifyPrecautions, CatchesAHeldFileThatMovedAndOneTakenOutOfReach) {
  Builder shadowed;
  shadowed.file("A", 5);
  std::copy_n(shadowed.at({18, 1}), 256, shadowed.at(shadowed.stray(true)));
  Builder twoSided(Kind::D71);
  twoSided.fileAt("A", {{1, 0}, {1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 5}, {1, 6}, {1, 7}});
  for (const Buffer& original : {shadowed.bytes(), twoSided.bytes()}) {
    const Buffer result = defragmented(original, {.layout = Layout::Scatter, .precautions = false});
    const Disk disk = open(original);
    EXPECT_FALSE(verify(original, result, disk.image().volumes, Reuse::Blank).ok());
    EXPECT_TRUE(verify(original, result, disk.image().volumes, Reuse::Blank, false).ok());
  }
}

TEST(VerifyPartition, CatchesAChangeInsideA1581Subdirectory) {
  Builder disk = assorted(Kind::D81);
  const Buffer original = disk.bytes();
  disk.at(blocksOf(original, 0, 1)[3])[50] ^= 1;
  EXPECT_THAT(verify(original, disk.bytes(), open(original).image().volumes, Reuse::Blank).problems,
              ElementsAre(testing::StartsWith("Volume 1: ")));
}

TEST(Result, IsWithheldWhenItFailsVerification) {
  const Disk disk = open(sampleDisk());
  const size_t offset = Medium(Kind::D64).offset(disk.analyze().files[0].start);
  const_cast<uint8_t&>(disk.view(0).image()[offset + 9]) ^= 1;
  EXPECT_EQ(disk.bytes().error().code, "verify-failed");
}

}  // namespace
}  // namespace cbm_defrag::test
