#include "helpers.h"

namespace cbm_defrag::test {
namespace {

Chain onTrack(int track, std::initializer_list<int> sectors, const Chain& then = {}) {
  Chain chain;
  for (const int sector : sectors) chain.push_back({track, sector});
  chain.insert(chain.end(), then.begin(), then.end());
  return chain;
}

TEST(Dos, FollowsThe1541Rom) {
  Builder disk;
  disk.file("A", 24);
  disk.file("B", 20);
  const Buffer result = defragmented(disk, {.layout = Layout::Dos});
  EXPECT_EQ(blocksOf(result, 0),
            onTrack(17, {0, 10, 20, 8, 18, 6, 16, 4, 14, 2, 12, 1, 11, 3, 13, 5, 15, 7, 17, 9, 19},
                    onTrack(16, {7, 17, 5})));
  EXPECT_EQ(
      blocksOf(result, 1),
      onTrack(19, {0, 10, 1, 11, 2, 12, 3, 13, 4, 14, 5, 15, 6, 16, 7, 17, 8, 18, 9}, {{20, 0}}));
}

TEST(Dos, FollowsThe1571Rom) {
  Builder disk(Kind::D71);
  disk.file("A", 22);
  EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Dos}), 0),
            onTrack(17, {0, 6, 12, 18, 2, 8, 14, 20, 4, 10, 16, 1, 7, 13, 19, 3, 9, 15, 5, 11, 17},
                    {{16, 1}}));
}

TEST(Dos, TurnsRoundAtTheEdgeAndStartsAtTheInterleave) {
  Builder disk;
  disk.file("A", 17 * 21 + 1);
  EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Dos}), 0).back(),
            (BlockAddress{19, 10}));
}

TEST(Dos, EachDriveHasItsOwnStartAndInterleave) {
  const std::vector<std::pair<Kind, Chain>> cases{{Kind::D81, onTrack(39, {0, 1})},
                                                  {Kind::D80, onTrack(38, {1, 7})},
                                                  {Kind::D82, onTrack(38, {1, 7})},
                                                  {Kind::Dnp, onTrack(1, {64, 65})}};
  for (const auto& [kind, expected] : cases) {
    Builder disk(kind);
    disk.file("A", 2);
    EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Dos}), 0), expected);
  }
}

TEST(Dos, TakesAnotherInterleaveIfItFitsATrack) {
  Builder disk;
  disk.file("A", 3);
  EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Dos, .interleave = 4}), 0),
            onTrack(17, {0, 4, 8}));
  EXPECT_EQ(open(disk.bytes()).plan({.layout = Layout::Dos, .interleave = 21}).error().code,
            "bad-option");
}

TEST(Scatter, DependsOnTheSeedAlone) {
  const Buffer once = defragmented(sampleDisk(), {.layout = Layout::Scatter, .seed = 5});
  const Buffer fromTidy =
      defragmented(defragmented(sampleDisk()), {.layout = Layout::Scatter, .seed = 5});
  EXPECT_EQ(blocksOf(once, 1), blocksOf(fromTidy, 1));
  EXPECT_NE(blocksOf(once, 1),
            blocksOf(defragmented(sampleDisk(), {.layout = Layout::Scatter, .seed = 6}), 1));
}

TEST(Directory, StaysPutUnlessAskedAndThenIsSearchedSooner) {
  Builder disk;
  for (int file = 0; file < 144; ++file) disk.file("F", 1);
  const Buffer plain = defragmented(disk, {});
  const Buffer sorted = defragmented(disk, {.reinterleaveDirectory = true});
  EXPECT_EQ(addressAt(plain, disk.medium().offset({18, 1})), (BlockAddress{18, 4}));
  EXPECT_EQ(addressAt(sorted, disk.medium().offset({18, 1})), (BlockAddress{18, 9}));
  const auto lastFile = [](const Buffer& bytes) {
    return open(bytes).analyze().files.back().effort.of(Loader::Kernal);
  };
  EXPECT_LT(lastFile(sorted), lastFile(plain) - 1'800'000);
}

TEST(Sample, IsSafeFragmentedAndOpensWithABasicProgram) {
  for (uint32_t seed = 0; seed < 10; ++seed) {
    const Buffer bytes = sampleDisk(seed);
    const VolumeReport report = open(bytes).analyze();
    EXPECT_THAT(report.findings, IsEmpty());
    EXPECT_THAT(readContents(Medium(Kind::D64), bytes).faults, IsEmpty());
    EXPECT_GT(report.effort.fragments, 2 * report.files.size());
    EXPECT_EQ(addressAt(blockAt(Medium(Kind::D64), bytes, report.files[0].start), 2),
              (BlockAddress{1, 8}));
  }
  EXPECT_TRUE(sampleDisk(1) != sampleDisk(2));
}

}  // namespace
}  // namespace cbm_defrag::test
