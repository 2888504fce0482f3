// Each kind of pointer follows its block. defragmented() checks that with the reference reader.

#include "helpers.h"

namespace cbm_defrag::test {
namespace {

Chain firstPlaces(int count) {
  Chain chain;
  for (int block = 0; block < count; ++block) chain.push_back({1 + block / 21, block % 21});
  return chain;
}

TEST(Pointers, EveryPlainTypeOfFileMoves) {
  for (const uint8_t type : std::array<uint8_t, 5>{kDel, kSeq, kPrg, kUsr, kPrg | 0x40}) {
    Builder disk;
    disk.file("A", 30, type);
    EXPECT_EQ(blocksOf(defragmented(disk), 0), firstPlaces(30));
  }
}

TEST(Pointers, LoopFilesKeepSharingTheirBlocks) {
  Builder disk;
  disk.entry("B", kSeq, disk.file("A", 5).data.front());
  EXPECT_EQ(blocksOf(defragmented(disk), 1), firstPlaces(5));
  EXPECT_EQ(open(disk.bytes()).analyze().verdict, Verdict::Safe);
}

TEST(Pointers, LoopFilesOfARelFileFollowItsSideSectors) {
  Builder disk;
  const size_t original = disk.rel("R", 5).entry;
  const size_t copy = disk.entry("COPY", kDel, {});
  std::copy_n(&disk.bytes()[original + 2], 30, &disk.bytes()[copy + 2]);
  EXPECT_EQ(blocksOf(defragmented(disk), 1), firstPlaces(6));
}

TEST(Pointers, RelSideSectorsFollowMovedBlocks) {
  Builder disk;
  const size_t entry = disk.rel("R", 250).entry;
  const Buffer result = defragmented(disk);
  EXPECT_EQ(blocksOf(result, 0), firstPlaces(253));
  EXPECT_EQ(addressAt(result, entry + 0x15), (BlockAddress{1, 1})) << "beside its first block";
}

TEST(Pointers, SuperSideSectorsFollowTheirGroups) {
  Builder disk(Kind::D81);
  disk.rel("R", 800);
  const Chain blocks = blocksOf(defragmented(disk), 0);
  EXPECT_EQ(blocks.size(), 808);
  EXPECT_EQ(blocks.back(), (BlockAddress{21, 7}));
}

TEST(Pointers, GeosRecordsMoveOnDisksWithoutTheSignature) {
  Builder disk;
  disk.vlir("V", {3, 0, 4});
  disk.geos("S", 2);
  const Buffer result = defragmented(disk);
  EXPECT_EQ(blocksOf(result, 0), firstPlaces(9));
  EXPECT_EQ(blocksOf(result, 1), (Chain{{1, 9}, {1, 10}, {1, 11}}));
}

TEST(Pointers, FilesOnTheGeosBorderMoveToo) {
  Builder disk;
  disk.geosBorder().vlir("V", {4});
  EXPECT_EQ(blocksOf(defragmented(disk, {.layout = Layout::Linear, .reuse = Reuse::Unowned}), 0),
            firstPlaces(6));
}

TEST(Pointers, OtherToolsBytesInAnEntryAreNotGeosFields) {
  Builder disk;
  const BuiltFile file = disk.file("A", 6);
  disk.write(file.entry + 0x15, "\x23\x10\x01\x07");
  const Buffer result = defragmented(disk.bytes(), {.layout = Layout::Linear});
  EXPECT_FALSE(open(result).analyze().files[0].geos);
  EXPECT_EQ(blocksOf(result, 0), firstPlaces(6));
  EXPECT_TRUE(hasAt(result, file.entry + 0x15, "\x23\x10\x01\x07"));
}

TEST(Pointers, SubdirectoriesKeepTheirWayBackWhenTheyMove) {
  Builder disk(Kind::Dnp);
  Builder outer = disk.subdirectory("OUTER");
  for (int file = 0; file < 9; ++file) outer.file("F", 2);
  outer.subdirectory("INNER").file("DEEP", 3);
  const Buffer result = defragmented(disk, {.reinterleaveDirectory = true});
  EXPECT_EQ(open(result).analyze().files[0].start, (BlockAddress{1, 35}));
  EXPECT_EQ(open(result).analyze().files.back().parent, FileId{10});
}

TEST(Pointers, AFormatted1581PartitionIsAVolumeOfItsOwn) {
  Builder disk(Kind::D81);
  Builder outer = disk.partition("OUTER", 10, 12);
  outer.partition("INNER", 15, 4).file("DEEP", 50);
  outer.file("MIDDLE", 3);
  const Buffer result = defragmented(disk);
  EXPECT_EQ(open(result).image().volumes.at(2).parent, 1);
  EXPECT_EQ(blocksOf(result, 1, 1), (Chain{{11, 0}, {11, 1}, {11, 2}}));
  EXPECT_EQ(blocksOf(result, 0, 2).back(), (BlockAddress{17, 9}));
}

TEST(Pointers, A1581FollowsTheLinkInItsHeader) {
  Builder disk(Kind::D81);
  const BuiltFile file = disk.file("A", 60);
  std::swap_ranges(disk.at({40, 3}), disk.at({40, 4}), disk.at({40, 9}));
  disk.setFree({40, 9}, false);
  disk.link({40, 0}, {40, 9});
  const Buffer result =
      defragmented(disk.bytes(), {.layout = Layout::Linear, .reuse = Reuse::Unowned});
  ASSERT_EQ(blocksOf(result, 0).size(), 60);
  EXPECT_EQ(blocksOf(result, 0).back(), (BlockAddress{2, 19}));
  EXPECT_EQ(result[disk.medium().offset({2, 19}) + 9], disk.at(file.data.back())[9]);
}

TEST(Pointers, DepthAndLengthCostNoStack) {
  Builder disk(Kind::Dnp, 1, 120);
  disk.file("LONG", 15000);
  Builder inner = disk;
  for (int depth = 0; depth < 7000; ++depth) inner = inner.subdirectory("D");
  EXPECT_EQ(open(defragmented(disk.bytes())).analyze().files.size(), 7001);
}

}  // namespace
}  // namespace cbm_defrag::test
