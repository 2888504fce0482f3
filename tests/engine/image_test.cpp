#include "helpers.h"

namespace cbm_defrag::test {
namespace {

Buffer withText(std::string_view text, size_t size) {
  Buffer bytes(text.begin(), text.end());
  bytes.resize(std::max(size, bytes.size()));
  return bytes;
}

Error errorFor(const Buffer& bytes) {
  Result<Disk> disk = Disk::load(bytes);
  return disk ? Error{"opened", ""} : disk.error();
}

TEST(Image, EveryFormatIsRecognisedWithItsNameAndFreeBlocks) {
  const std::array blocksFree{664, 749, 749, 749, 664, 1328, 3160, 2052, 4133, 960};
  for (int kind = 0; kind < kKindCount; ++kind) {
    const Disk disk = open(Builder(static_cast<Kind>(kind)).bytes());
    EXPECT_THAT(fileNameFor(static_cast<Kind>(kind)),
                testing::EndsWith(std::string(disk.image().format)));
    EXPECT_EQ(disk.analyze().blocksFree, blocksFree.at(kind)) << kind;
    EXPECT_EQ(disk.analyze().name, "BUILT") << kind;
    EXPECT_EQ(disk.analyze().id, "ID") << kind;
    EXPECT_EQ(disk.analyze().verdict, Verdict::Safe) << kind;
  }
}

TEST(Image, EverySizeOfD64OpensWithAndWithoutErrorBytes) {
  for (const size_t blocks : {683, 700, 717, 734, 751, 768, 785, 802}) {
    for (const size_t perBlock : {256, 257}) {
      Buffer bytes = assorted(Kind::D64).bytes();
      bytes.resize(blocks * perBlock);
      const Volume volume = open(bytes).image().volumes.at(0);
      EXPECT_EQ(volume.geometry.blockCount(), blocks);
      EXPECT_EQ(volume.errorTable.has_value(), perBlock == 257);
    }
  }
}

TEST(Image, ALargerImageThatWasCutNearARareSizeIsNotTakenForIt) {
  Buffer bytes = assorted(Kind::SpeedDos).bytes();
  bytes.resize(734 * 256 + 100);
  EXPECT_EQ(errorFor(bytes).code, "wrong-size");
}

TEST(Image, AD67HasATwentiethSectorOnTracks18To24) {
  Builder d64;
  d64.fileAt("FAR", {{30, 1}, {3, 3}});
  d64.at({18, 0})[2] = 1;
  Buffer bytes = d64.bytes();
  for (int track = 24; track >= 18; --track) {
    const auto end = static_cast<ptrdiff_t>(d64.medium().offset({track + 1, 0}));
    bytes.insert(bytes.begin() + end, 256, 0);
  }
  EXPECT_EQ(open(bytes).image().format, "d67");
  EXPECT_EQ(open(bytes).analyze().verdict, Verdict::Safe);
  const Buffer result = defragmented(bytes, {.layout = Layout::Linear});
  EXPECT_EQ(result.size(), 176640);
  EXPECT_EQ(blocksOf(result, 0), (Chain{{1, 0}, {1, 1}}));
  EXPECT_TRUE(std::equal(&result[2], &result[256], d64.at({30, 1}) + 2));
}

TEST(Image, ADnpMayHaveItsTrackCountOneByteEarly) {
  Builder disk(Kind::Dnp, 1, 3);
  disk.file("FILE", 30);
  Buffer expected = defragmented(disk.bytes());
  for (Buffer* bytes : {&disk.bytes(), &expected}) std::swap(bytes->at(0x207), bytes->at(0x208));
  EXPECT_EQ(open(disk.bytes()).image().format, "dnp");
  EXPECT_TRUE(defragmented(disk.bytes()) == expected);
}

TEST(Image, CollidingSizesAreToldApartByContent) {
  EXPECT_EQ(Builder(Kind::Dnp, 1, 3).bytes().size(), Builder(Kind::SpeedDos).bytes().size());
  EXPECT_EQ(open(Builder(Kind::Dnp, 1, 3).bytes()).image().format, "dnp");
  Buffer d81 = Builder(Kind::D81).bytes();
  const Buffer d1m = cmdFloppy(3240, {{4, d81}});
  d81.resize(d1m.size());
  EXPECT_EQ(open(d81).image().format, "d81");
  EXPECT_EQ(open(d1m).image().format, "d1m");
}

TEST(Image, ASignatureInsideAFileDoesNotChangeTheFormat) {
  Builder disk;
  disk.fileAt("HD ROM", {{1, 5}});
  disk.write(0x5F0, "CMD HD  ");
  EXPECT_EQ(open(disk.bytes()).image().format, "d64");
}

TEST(Image, StrayBytesAndAnX64HeaderAreKept) {
  Buffer bytes = withText("C\x15\x41\x64\x01\x02 a description", 64);
  const Buffer d64 = assorted(Kind::D64).bytes();
  bytes.insert(bytes.end(), d64.begin(), d64.end());
  bytes.insert(bytes.end(), 700, 0x1A);
  Buffer expected = bytes;
  const Buffer tidy = defragmented(d64);
  std::copy(tidy.begin(), tidy.end(), expected.begin() + 64);
  EXPECT_EQ(open(bytes).image().format, "x64");
  EXPECT_TRUE(defragmented(bytes) == expected);
}

TEST(Image, ASingleSidedD71KeepsToItsFirstSide) {
  Buffer bytes = assorted(Kind::D64).bytes();
  bytes.resize(2 * bytes.size());
  const Buffer result = defragmented(bytes, {.layout = Layout::Scatter, .reuse = Reuse::Unowned});
  EXPECT_EQ(open(bytes).image().format, "d71");
  EXPECT_EQ(std::count(result.begin() + 174848, result.end(), 0), 174848);
}

TEST(Image, AShiftedExtendedBamIsNotTrusted) {
  Builder disk(Kind::SpeedDos);
  uint8_t* header = disk.at({18, 0});
  std::rotate(header + 0xC0, header + 0xD4, header + 0xD8);
  EXPECT_EQ(pinAt(disk.bytes(), {37, 0}), Pin::NoBam);
}

TEST(Image, OtherFilesAreNamedForWhatTheyAre) {
  Buffer cutShort = Builder().bytes();
  cutShort.resize(100000);
  Buffer threeOfFourTracks = Builder(Kind::Dnp).bytes();
  threeOfFourTracks.resize(3 * 65536);
  const std::vector<std::tuple<Buffer, std::string, std::string>> cases{
      {{}, "empty", "empty"},
      {threeOfFourTracks, "wrong-size", "a DNP"},
      {cutShort, "wrong-size", "a D64 that was cut short"},
      {withText("\n<!DOCTYPE html><title>404</title>", 0), "not-a-disk-image", "web page"},
      {withText("version https://git-lfs.github.com/spec/v1", 0), "not-a-disk-image", "Git LFS"},
      {withText("\x01\x08\x0B\x08", 900), "not-a-disk-image", "PRG"},
      {withText("C64S tape image file", 5000), "not-a-disk-image", "T64"},
      {withText("GCR-1541", 333744), "flux-image", "G64"},
      {withText("GCR-1541", 174848), "flux-image", "Convert"},
      {withText("MNIB-1541-RAW", 336128), "flux-image", "NIB"},
      {withText("P64-1541", 9000), "flux-image", "P64"},
      {withText("\x99\x01", 174900), "not-a-disk-image", "174,900 bytes"},
  };
  for (const auto& [bytes, code, words] : cases) {
    EXPECT_EQ(errorFor(bytes).code, code) << words;
    EXPECT_THAT(errorFor(bytes).message, HasSubstr(words));
    EXPECT_THAT(errorFor(bytes).message, HasSubstr("Accepted are D64"));
  }
}

TEST(Image, WhatCollectorsHaveIsRefusedWithItsKindAndWhatToDo) {
  const std::vector<std::tuple<Buffer, std::string, std::string>> cases{
      {withText("\x01\x08 USE LYNX\r 1  *LYNX XV\r", 900), "Lynx archive", "cbmconvert"},
      {withText("\x01\x82\xFCONE FILE", 900), "ARK archive", "cbmconvert"},
      {withText("\x01\x08 THE LYNX, A GAME", 900), "single program", "not a disk"},
      {withText("\xFF\x03\x24\x52", 40000), "SixPack Zipcode part", "Unpack it to a D64"},
      {withText("\xFF\x03\xA6\x11", 40000), "file-packed Zipcode part", "Unpack it to a D64"},
      {Buffer(5013504), "D90 hard disk image", "c1541"},
      {withText("BZh91AY&SY", 700), "bzip2 file", "Unpack it first"},
      {withText("\xFD\x37zXZ", 700), "xz file", "Unpack it first"},
      {withText("Read me.", 0), "text file", "Accepted are"},
      {Buffer(700), "other file", "Accepted are"},
  };
  for (const auto& [bytes, kind, advice] : cases) {
    const Error error = errorFor(bytes);
    EXPECT_EQ(error.code, "not-a-disk-image") << kind;
    EXPECT_EQ(error.kind, kind);
    EXPECT_THAT(error.message, HasSubstr(advice));
  }
}

TEST(Container, AHardDiskMayEndAnywhereAfterTheLastBlockInUse) {
  for (const auto& [type, kind, last] : {std::tuple{1, Kind::Dnp, BlockAddress{3, 0}},
                                         std::tuple{4, Kind::D81, BlockAddress{42, 39}}}) {
    Builder disk(kind);
    disk.fileAt("FILE", {last, {2, 5}, {2, 30}});
    const Buffer whole = cmdHardDisk({{type, disk.bytes()}});
    const size_t used = open(whole).image().volumes[0].offset + disk.medium().offset(last);
    for (const size_t blocks : {1, 2, 45}) {
      const Buffer image(whole.data(), &whole[used + 256 * blocks]);
      EXPECT_EQ(open(image).analyze().verdict, Verdict::Safe);
      for (const Layout layout : {Layout::Fastest, Layout::Dos, Layout::Linear, Layout::Scatter}) {
        const Buffer result = defragmented(image, {.layout = layout});
        EXPECT_EQ(result.size(), image.size());
        EXPECT_NE(blocksOf(result, 0), blocksOf(image, 0));
      }
    }
    EXPECT_THAT(errorFor({whole.data(), &whole[used]}).message, HasSubstr("past the end"));
  }
}

TEST(Container, EachPartitionIsAVolumeAndOthersAreListed) {
  const Buffer native = assorted(Kind::Dnp).bytes();
  const Partitions partitions{{1, native},
                              {7, Buffer(1024, 9)},
                              {2, assorted(Kind::D64).bytes()},
                              {3, assorted(Kind::D71).bytes()},
                              {4, Builder(Kind::D81).bytes()}};
  for (const Buffer& image :
       {cmdFloppy(6480, partitions), cmdFloppy(12960, partitions), cmdHardDisk(partitions)}) {
    const Disk disk = open(image);
    ASSERT_EQ(disk.image().volumes.size(), 4);
    EXPECT_EQ(disk.image().volumes[1].partition, 3);
    EXPECT_THAT(disk.image().partitions.at(1).leftAlone, HasSubstr("no CBM file system"));
    EXPECT_EQ(disk.analyze(1).effort.of(Loader::Kernal), 0) << "CMD drives were not measured";
    const Buffer alone = defragmented(native);
    EXPECT_TRUE(std::equal(alone.begin(), alone.end(),
                           &defragmented(image)[disk.image().volumes[0].offset]));
  }
}

TEST(Container, OneVolumeCanBePicked) {
  const Buffer image =
      cmdHardDisk({{2, assorted(Kind::D64).bytes()}, {2, assorted(Kind::D64).bytes()}});
  const Buffer result = defragmented(image, {.volume = 1});
  EXPECT_EQ(blocksOf(result, 0, 0), blocksOf(image, 0, 0));
  EXPECT_NE(blocksOf(result, 0, 1), blocksOf(image, 0, 1));
  EXPECT_EQ(open(image).plan({.volume = 2}).error().code, "bad-option");
}

TEST(Container, PartitionsThatOverlapOrRunOffTheEndAreLeftAlone) {
  const Buffer d64 = assorted(Kind::D64).bytes();
  Buffer image = cmdHardDisk({{2, d64}, {2, d64}, {2, d64}, {2, d64}});
  image[hardDiskEntry(2) + 0x17] -= 1;
  image.resize(image.size() - 1024);
  const Disk disk = open(image);
  ASSERT_EQ(disk.image().volumes.size(), 1);
  EXPECT_EQ(disk.image().volumes[0].partition, 3);
  EXPECT_THAT(disk.image().partitions[0].leftAlone, HasSubstr("overlaps partition 2"));
  EXPECT_THAT(disk.image().partitions[3].leftAlone, HasSubstr("past the end"));
  image.resize(0x20000);
  EXPECT_EQ(errorFor(image).code, "no-volumes");
}

}  // namespace
}  // namespace cbm_defrag::test
