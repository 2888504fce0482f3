#include <functional>

#include "helpers.h"

namespace cbm_defrag::test {
namespace {

/// The victim stays byte for byte, the finding says why, and the rest of the disk still moves.
void expectPinned(const std::string& finding, const std::function<BuiltFile(Builder&)>& spoil) {
  Builder disk;
  const BuiltFile bystander = disk.file("BYSTANDER", 200);
  const BuiltFile victim = spoil(disk);
  const Buffer result = defragmented(disk.bytes(), kMostDaring);
  expectUntouched(disk, result, victim.data);
  expectUntouched(disk, result, victim.index);
  EXPECT_THAT(findingsOf(disk.bytes()), Contains(finding));
  EXPECT_NE(blocksOf(result, 0), bystander.data);
}

TEST(Safety, ALoopingFileIsPinned) {
  expectPinned("loop", [](Builder& disk) {
    BuiltFile file = disk.file("A", 9);
    disk.link(file.data.back(), file.data[3]);
    return file;
  });
}

TEST(Safety, AFileWithAnIllegalLinkIsPinned) {
  expectPinned("illegal-link", [](Builder& disk) {
    BuiltFile file = disk.file("A", 9);
    disk.link(file.data.back(), {18, 19});
    return file;
  });
}

TEST(Safety, BothOfTwoCrossLinkedFilesArePinned) {
  expectPinned("cross-link", [](Builder& disk) {
    BuiltFile first = disk.file("A", 9);
    first.index = disk.file("B", 4).data;
    disk.link(first.index.back(), first.data[5]);
    return first;
  });
}

TEST(Safety, AFileThatRunsIntoTheDirectoryHoldsUpNoOther) {
  expectPinned("cross-link", [](Builder& disk) {
    BuiltFile file = disk.file("A", 3);
    disk.link(file.data.back(), {18, 1});
    return file;
  });
}

TEST(Safety, ASplatFileIsPinned) {
  expectPinned("unclosed-file", [](Builder& disk) { return disk.file("A", 9, kSplat); });
}

TEST(Safety, BothChainsOfAnUnfinishedReplaceArePinned) {
  expectPinned("unclosed-file", [](Builder& disk) {
    BuiltFile file = disk.file("A", 4, kPrg | 0x20);
    file.index = {disk.stray(true)};
    disk.link({18, 1}, file.index[0], file.entry % 256 + 0x1C);
    return file;
  });
}

TEST(Safety, AFileWithABadBlockIsPinned) {
  expectPinned("bad-block-in-file", [](Builder& disk) {
    BuiltFile file = disk.file("A", 9);
    disk.setError(file.data[4], 5);
    return file;
  });
}

TEST(Safety, SideSectorsThatDisagreePinAllThatTheyName) {
  expectPinned("side-sectors", [](Builder& disk) {
    BuiltFile file = disk.rel("R", 9);
    file.index.push_back(disk.stray(false));
    disk.link(file.index[0], file.index[1], 0x12);
    return file;
  });
}

TEST(Safety, RecordsAfterTheEndOfAGeosIndexArePinned) {
  expectPinned("pinned-files", [](Builder& disk) {
    BuiltFile file = disk.vlir("V", {2, 0, 3});
    disk.link(file.index[1], {0, 0}, 4);
    return file;
  });
}

TEST(Safety, AVlirFileWithoutItsInfoBlockIsPinned) {
  expectPinned("pinned-files", [](Builder& disk) {
    BuiltFile file = disk.vlir("V", {2, 3});
    disk.bytes()[file.entry + 0x15] = 0;
    file.index.erase(file.index.begin());
    return file;
  });
}

TEST(Safety, ATranswarpFileIsPinned) {
  expectPinned("transwarp", [](Builder& disk) {
    BuiltFile file = disk.file("A", 4);
    disk.write(file.entry + 0x15, "TW");
    return file;
  });
}

TEST(Safety, FilesListedInABadDirectoryBlockArePinned) {
  expectPinned("error-codes", [](Builder& disk) {
    for (int file = 0; file < 7; ++file) disk.file("F", 1);
    BuiltFile file = disk.file("NINTH", 5);
    file.index = {{18, 4}};
    disk.setError({18, 4}, 5);
    return file;
  });
}

TEST(Safety, ADirectoryThatRunsIntoAFileIsNotWritten) {
  expectPinned("cross-link", [](Builder& disk) {
    const BuiltFile named = disk.file("NAMED BY CHANCE", 2);
    BuiltFile file = disk.file("A", 2);
    std::fill_n(disk.at(file.data[1]), 256, 0);
    std::copy_n(&disk.bytes()[named.entry + 2], 30, disk.at(file.data[1]) + 2);
    disk.link({18, 1}, file.data[1]);
    return file;
  });
}

TEST(Safety, BootBlocksArePinnedThoughTheBamCallsThemFree) {
  Builder disk;
  disk.fileAt("A", {{2, 0}, {2, 5}});
  disk.write(0, "CBM");
  disk.bytes()[6] = 2;
  EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Linear, .reuse = Reuse::Unowned}), 0),
            (Chain{{1, 3}, {1, 4}}));
}

TEST(Safety, AMoveNeverPlantsABootSector) {
  Builder disk;
  disk.fileAt("A", {{1, 0}});
  disk.write(disk.medium().offset({17, 0}), "CBM");
  EXPECT_FALSE(hasAt(defragmented(disk, {.layout = Layout::Dos, .reuse = Reuse::Free}), 0, "CBM"));
}

TEST(Safety, TracksThatNoBamCoversAreNeitherFilledNorEmptied) {
  Builder disk(Kind::D64With42Tracks);
  const BuiltFile high = disk.fileAt("HIGH", {{3, 3}, {41, 0}});
  disk.file("A", 600);
  const Buffer result = defragmented(disk, kMostDaring);
  EXPECT_EQ(blocksOf(result, 0), high.data);
  EXPECT_TRUE(std::equal(result.begin() + 174848, result.end(), disk.bytes().begin() + 174848));
}

TEST(Safety, AnUnformattedPartitionIsFixedInPlace) {
  Builder disk(Kind::D81);
  disk.fileAt("A", {{9, 0}, {9, 9}});
  disk.entry("RAW", 0x85, {1, 0}, 5);
  EXPECT_EQ(
      blocksOf(defragmented(disk.bytes(), {.layout = Layout::Linear, .reuse = Reuse::Unowned}), 0),
      (Chain{{1, 5}, {1, 6}}));
}

TEST(Safety, EachReuseLevelTakesOneKindOfBlockMore) {
  Builder disk;
  disk.fileAt("A", {{9, 0}});
  disk.setFree({1, 0}, false);
  disk.at({1, 1})[200] = 7;
  disk.link({1, 2}, {0x4B, 1});
  const auto landing = [&](Reuse reuse) {
    return blocksOf(defragmented(disk, {.layout = Layout::Linear, .reuse = reuse}), 0).at(0);
  };
  EXPECT_EQ(landing(Reuse::Blank), (BlockAddress{1, 2}));
  EXPECT_EQ(landing(Reuse::Free), (BlockAddress{1, 1}));
  EXPECT_EQ(landing(Reuse::Unowned), (BlockAddress{1, 0}));
}

TEST(Safety, FreeingOrphansIsAStepWhenNothingMoves) {
  Builder built;
  const BlockAddress orphan = built.stray(true);
  Disk disk = open(built.bytes());
  Plan& plan = planOf(disk, {.reuse = Reuse::Unowned});
  plan.finish();
  const Buffer finished = bytesOf(disk);
  EXPECT_TRUE(built.medium().isFree(finished, orphan));
  plan.seek(0);
  EXPECT_TRUE(bytesOf(disk) == built.bytes());
  plan.seek(plan.length());
  EXPECT_TRUE(bytesOf(disk) == finished);
  EXPECT_EQ(plan.preview().size(), plan.length());
  EXPECT_EQ(plan.back().value().to, orphan);
  EXPECT_TRUE(bytesOf(disk) == built.bytes());
}

TEST(Safety, CountsAreCorrectedOnlyOnTracksThatChange) {
  Builder disk;
  disk.fileAt("A", {{5, 0}});
  uint8_t* header = disk.at({18, 0});
  header[4 * 5] = header[4 * 6] = 99;
  header[4 * 5 + 3] = 0xFF;
  const Buffer bam = blockAt(disk.medium(), defragmented(disk), {18, 0});
  EXPECT_EQ(bam[4 * 5], 21);
  EXPECT_EQ(bam[4 * 5 + 3], 0x1F) << "the drive would count spare bits";
  EXPECT_EQ(bam[4 * 6], 99);
}

TEST(Safety, ABamWithAReadErrorStopsAllMoves) {
  Builder disk = assorted(Kind::D64);
  disk.setError({18, 0}, 5);
  EXPECT_TRUE(defragmented(disk.bytes(), kMostDaring) == disk.bytes());
  EXPECT_THAT(findingsOf(disk.bytes()), Contains("unwritable-bam"));
}

TEST(Safety, An8050DiskInAn8250ImageHasFilesWhereNoBamIs) {
  Builder disk(Kind::D80);
  disk.fileAt("A", {{38, 6}, {38, 9}});
  disk.file("B", 900);
  const Buffer alone = defragmented(disk, {.layout = Layout::Scatter});
  disk.bytes().resize(2 * alone.size());
  const Buffer result = defragmented(disk.bytes(), {.layout = Layout::Scatter});
  EXPECT_TRUE(std::equal(alone.begin(), alone.end(), result.begin()));
}

TEST(Safety, OtherDataInThePlaceOfABamIsNotWritten) {
  for (const auto& [kind, place] :
       {std::pair{Kind::D64, BlockAddress{18, 0}}, {Kind::D71, {53, 0}}, {Kind::D81, {40, 2}}}) {
    Builder disk(kind);
    disk.file("A", 300);
    disk.write(disk.medium().offset(place) + 0x10, "greetings to everyone who reads this far");
    expectUntouched(disk, defragmented(disk.bytes(), kMostDaring), {place});
  }
}

TEST(Safety, AFileInThePlaceOfTheSecondBamIsNotWritten) {
  Builder disk(Kind::D71);
  disk.file("A", 300);
  disk.entry("B", kPrg, {53, 0}, 1);
  EXPECT_TRUE(defragmented(disk.bytes(), kMostDaring) == disk.bytes());
  EXPECT_THAT(findingsOf(disk.bytes()), Contains("cross-link"));
}

TEST(Safety, AFileIsPinnedBeyondAPartitionThatItRunsThrough) {
  Builder disk(Kind::D81);
  const BuiltFile file = disk.fileAt("A", {{1, 0}, {1, 1}, {1, 2}, {1, 3}});
  disk.entry("RAW", 0x85, {1, 1}, 2);
  disk.file("B", 9);
  expectUntouched(disk,
                  defragmented(disk.bytes(), {.layout = Layout::Linear, .reuse = Reuse::Unowned}),
                  file.data);
}

TEST(Safety, FilesOnTheBorderOfASubdirectoryAreNoOrphans) {
  Builder disk(Kind::Dnp);
  const BlockAddress header = disk.subdirectory("D").directoryHeader();
  const BuiltFile file = disk.geosBorder().vlir("V", {4});
  std::swap_ranges(disk.at({1, 1}) + 0xAB, disk.at({1, 1}) + 0xBD, disk.at(header) + 0xAB);
  disk.file("B", 600);
  expectUntouched(disk, defragmented(disk.bytes(), kMostDaring), file.data);
}

TEST(Safety, TheSharedDirectoryOfGdosStaysWhereTheHeaderSays) {
  Builder disk(Kind::Dnp);
  Builder shared = disk.subdirectory("SHARED");
  shared.file("A", 3);
  const BlockAddress first =
      addressAt(disk.bytes(), disk.medium().offset(shared.directoryHeader()));
  disk.link({1, 1}, first, 0xCB);
  const auto startsAtFirst = [&] {
    const Disk result = open(defragmented(disk, kMostDaring));
    return result.view(0).geometry().address(survey(result.view(0)).directories[1].blocks[0]) ==
           first;
  };
  EXPECT_FALSE(startsAtFirst()) << "without its mark the field means nothing";
  disk.write(disk.medium().offset({1, 1}) + 0xDA, "2.0");
  EXPECT_TRUE(startsAtFirst());
}

TEST(Safety, TheDirectoryTrackGetsNoFurtherFileBlocksUnasked) {
  Builder disk;
  disk.fileAt("ON 18", {{18, 10}, {18, 11}, {18, 12}});
  disk.file("A", 663);
  const auto onTrack18 = [&](const Options& options) {
    const Buffer result = defragmented(disk, options);
    return 17 - result[disk.medium().offset({18, 0}) + 4 * 18];
  };
  for (const Layout layout : {Layout::Fastest, Layout::Dos, Layout::Linear, Layout::Scatter}) {
    EXPECT_EQ(onTrack18({.layout = layout}), 2);
  }
  EXPECT_EQ(onTrack18({.layout = Layout::Linear, .useDirectoryTrack = true}), 17);
}

TEST(Safety, ScratchedEntriesAndFalseBlockCountsStayAsTheyAre) {
  Builder disk;
  const BuiltFile file = disk.file("A", 5);
  disk.bytes()[file.entry + 0x1E] = 200;
  disk.entry("SCRATCHED", 0, file.data[0], 3);
  Buffer expected = blockAt(disk.medium(), disk.bytes(), {18, 1});
  expected[3] = 1;
  expected[4] = 0;
  EXPECT_EQ(blockAt(disk.medium(), defragmented(disk), {18, 1}), expected);
}

}  // namespace
}  // namespace cbm_defrag::test
