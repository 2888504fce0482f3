#include "../support/containers.h"

#include "container/g64.h"
#include "helpers.h"

namespace cbm_defrag::test {
namespace {

constexpr Options kLinear{.layout = Layout::Linear};

Error errorFor(const Buffer& bytes) {
  Result<ImageFile> file = ImageFile::open(bytes);
  return file ? Error{"opened", ""} : file.error();
}

Buffer copyOf(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

/// The bytes of a conversion, or else none, and the error's message.
std::pair<Buffer, std::string> saved(const Buffer& bytes, SaveFormat format) {
  Result<ImageFile> file = ImageFile::open(bytes);
  Result<Bytes> result = file->store(file->original(), format);
  if (result) return {copyOf(*result), ""};
  EXPECT_EQ(result.error().code, "would-lose");
  return {{}, result.error().message};
}

std::vector<std::string> oddTracksOf(const Disk& disk) {
  std::vector<std::string> notes;
  for (const OddTrack& odd : disk.image().volumes[0].oddTracks) {
    notes.push_back(odd.name + " " + std::string(odd.why));
  }
  return notes;
}

void flip(std::string& bits, size_t at) { bits[at] = bits[at] == '0' ? '1' : '0'; }

/// Much that a disk may have and still be standard, and that must come out as it went in.
Recording quirky(const Buffer& plain) {
  Recording disk(plain);
  for (RecordedSector& sector : disk.track(1).sectors) {
    sector.offBytes = gcr({0x3C, 0xA9});
    sector.headerGap = gcr({1, 2, 3, 4, 5, 6, 7}) + "010";
    sector.dataSync.resize(10);
  }
  std::reverse(disk.track(2).sectors.begin(), disk.track(2).sectors.end());
  disk.track(3).speedMap.assign(2000, 0xFF);
  disk.track(4).tail += std::string(30, '1') + gapBits(20);
  // The index falls in a sync, in a header, and in a data block's checksum.
  disk.track(5).turn = 35;
  disk.track(6).turn = 40 + 33;
  disk.track(7).turn = 232 + 2575;
  disk.halfTrackAfter(8).tail = gapBits(7000);
  return disk;
}

TEST(G64, OnlyTheDataBlocksOfChangedSectorsDifferAndRewindingGivesTheInput) {
  for (const Kind kind : {Kind::D64, Kind::SpeedDos, Kind::D71}) {
    const Buffer plain = assorted(kind).bytes();
    const Buffer input = quirky(plain).file();
    Disk disk = open(input);
    EXPECT_EQ(disk.image().format, kind == Kind::D71 ? "g71" : "g64");
    EXPECT_THAT(oddTracksOf(disk), IsEmpty());
    Plan& plan = planOf(disk, kLinear);
    ASSERT_GT(plan.length(), 0);
    plan.finish();
    EXPECT_TRUE(bytesOf(disk) == quirky(defragmented(plain, kLinear)).file());
    plan.seek(0);
    EXPECT_TRUE(bytesOf(disk) == input);
  }
}

Recording withProtection(const Buffer& plain) {
  Recording disk(plain);
  disk.track(1).sectors.erase(disk.track(1).sectors.begin() + 3);
  disk.track(2).sectors.push_back(disk.track(2).sectors[4]);
  flip(disk.track(3).sectors[5].data, 1000);
  disk.track(4).sectors[6].header = headerBits(4, 6, "XY");
  disk.track(5).sectors[7].header.replace(10, 10, gcr({0xEE}));
  disk.track(6).sectors[8].dataSync.resize(3);
  disk.track(7).sectors.push_back(disk.track(7).sectors[0]);
  disk.track(7).sectors.back().header = headerBits(7, 21);
  disk.track(8).sectors[0].offBytes = disk.track(8).sectors[0].gap = "";
  disk.track(9).zone = 2;
  disk.track(10).speedMap.assign(2000, 0xFF);
  disk.track(10).speedMap[1000] = 0xFB;
  disk.track(11).tail += std::string(40, '1') + gcr({'S', 'E', 'C', 'R', 'E', 'T', '!', '?'});
  disk.halfTrackAfter(12) = disk.track(12);
  disk.track(13) = {};
  for (int syncs = 0; syncs < 500; ++syncs) disk.track(34).tail += "11111111110";
  disk.track(34).turn = 1;
  disk.track(35).sectors[2].header.replace(60, 10, gcr({0x80}));
  disk.track(36).tail.assign(50000, '1');
  disk.track(37).tail = gapBits(6250);
  return disk;
}

TEST(G64, UnreadableSectorsAreBadAndTheirTracksAreNotStandard) {
  const Disk disk = open(withProtection(Builder().bytes()).file());
  EXPECT_THAT(oddTracksOf(disk), testing::ElementsAreArray<std::string>({
                                     "1 lacks a sector",
                                     "2 has a sector twice",
                                     "3 has a sector that cannot be read",
                                     "4 has a sector with another ID",
                                     "5 has a sector that cannot be read",
                                     "6 has a sector that cannot be read",
                                     "7 has a sector that does not belong there",
                                     "8 has a data block that runs into a sync",
                                     "9 is recorded at another speed",
                                     "10 is recorded at another speed",
                                     "11 holds data outside its sectors",
                                     "12 has sectors that stand on another track too",
                                     "12.5 holds data where DOS has none",
                                     "13 is not formatted",
                                     "34 holds data outside its sectors",
                                     "35 has a sector that cannot be read",
                                     "36 holds data where DOS has none",
                                 }));
  const Geometry& geometry = disk.view(0).geometry();
  EXPECT_EQ(geometry.lastTrack(), 35);
  Chain bad;
  for (const BlockIndex block : geometry.blocks()) {
    if (geometry.track(block) == 13) {
      EXPECT_TRUE(disk.view(0).isBad(block));
    } else if (disk.view(0).isBad(block)) {
      bad.push_back(geometry.address(block));
    }
  }
  EXPECT_EQ(bad, (Chain{{1, 3}, {2, 4}, {3, 5}, {4, 6}, {5, 7}, {6, 8}, {35, 2}}));
}

TEST(G64, TheRestOfAProtectedDiskIsDefragmentedAroundItsOddTracks) {
  Builder plain;
  plain.fileAt("THROUGH", {{20, 3}, {9, 4}, {30, 1}});
  plain.fileAt("ELSEWHERE", {{33, 3}, {21, 4}, {30, 9}});
  Disk disk = open(withProtection(plain.bytes()).file());
  EXPECT_EQ(disk.analyze().verdict, Verdict::Caution);
  planOf(disk, {.layout = Layout::Linear, .reuse = Reuse::Unowned, .precautions = false}).finish();
  const Buffer result = bytesOf(disk);
  EXPECT_EQ(blocksOf(result, 0), (Chain{{20, 3}, {9, 4}, {30, 1}}));
  EXPECT_EQ(blocksOf(result, 1), (Chain{{14, 0}, {14, 1}, {14, 2}}));
  // Only tracks 14 to 33 are standard.
  const size_t from = plain.medium().offset({14, 0});
  const Bytes standard = disk.view(0).image().subspan(from, plain.medium().offset({34, 0}) - from);
  std::copy(standard.begin(), standard.end(), plain.at({14, 0}));
  EXPECT_TRUE(result == withProtection(plain.bytes()).file());
}

TEST(G64, NothingMovesIfTheDirectoryTrackIsNotStandard) {
  Recording recording(assorted(Kind::D64).bytes());
  recording.track(18).zone = 3;
  Disk disk = open(recording.file());
  EXPECT_EQ(planOf(disk, kLinear).length(), 0);
}

TEST(G64, BytesThatServeTwiceInTheFileAreNeverWritten) {
  const Recording recording(Builder().bytes());
  Buffer file = recording.file();
  // Track 36 is track 1 again, and track 3 takes its speeds from the bits of track 2.
  std::copy_n(&file[recording.tableEntry(1)], 4, &file[recording.tableEntry(36)]);
  std::copy_n(&file[recording.tableEntry(2)], 4, &file[recording.tableEntry(3) + size_t{4} * 84]);
  EXPECT_THAT(oddTracksOf(open(file)),
              ElementsAre("1 shares its bytes in the file", "2 shares its bytes in the file",
                          "3 is recorded at another speed", "36 holds data where DOS has none"));
  Result<ImageFile> opened = ImageFile::open(file);
  Buffer changed = copyOf(opened->original());
  changed[5] = 1;
  EXPECT_TRUE(kG64.store(file, changed) == file);
  EXPECT_EQ(opened->store(changed).error().code, "verify-failed");
}

TEST(G64, TheModelAndTheTestDriveGetTheSectorsWhereTheyAre) {
  Recording recording = quirky(Builder().bytes());
  RecordedTrack& reversed = recording.track(2);
  reversed.turn = 1001;
  Result<ImageFile> file = ImageFile::open(recording.file());
  const size_t bits = reversed.bits().size();
  for (size_t sector = 0; sector < 21; ++sector) {
    const size_t start = ((20 - sector) * 362 * 8 + bits - 1001) % bits;
    EXPECT_EQ(file->image().volumes[0].sectorAngles.at(21 + sector), start * 65536 / bits);
  }

  Buffer changed = copyOf(file->original());
  changed[21 * 256 + 9] = 0x42;
  const BitTrack track = file->surface(changed).value_or(Surface()).track(2);
  std::string seen;
  for (size_t at = 0; at < track.bitCount(); ++at) seen += track.bit(at) ? '1' : '0';
  reversed.sectors.back() = Recording(changed).track(2).sectors.front();
  EXPECT_TRUE(seen == reversed.bits());
  EXPECT_FALSE(ImageFile::open(Builder(Kind::D81).bytes())->surface({}).has_value());
}

TEST(G64, AbsurdTrackTablesAreRefused) {
  const Buffer good = Recording(Builder().bytes()).file();
  const auto with = [&](size_t at, const Buffer& bytes) {
    Buffer file = good;
    std::copy(bytes.begin(), bytes.end(), &file[at]);
    return file;
  };
  const std::vector<std::pair<Buffer, std::string>> cases{
      {with(8, {1}), "version"},
      {with(9, {255}), "more tracks than"},
      {with(9, {0}), "no sector"},
      {with(12, {0xFF, 0xFF, 0xFF, 0xFF}), "table of tracks"},
      {with(12, {16, 0, 0, 0}), "table of tracks"},
      {with(12 + 4 * 84, {0xFE, 0xFF, 0xFF, 0xFF}), "table of tracks"},
      {with(12 + 8 * 84, {0xFF, 0xFF}), "longer than"},
      {Buffer(good.begin(), good.end() - 1), "cut short"},
      {Buffer(good.begin(), good.begin() + 100), "cut short"},
  };
  for (const auto& [bytes, words] : cases) {
    const Error error = errorFor(bytes);
    EXPECT_EQ(error.code, "flux-image") << words;
    EXPECT_THAT(error.message, HasSubstr(words));
  }
}

TEST(Conversion, AD64BecomesAG64WithItsTracksTurnedAsAskedAndBack) {
  const Buffer plain = assorted(Kind::SpeedDos).bytes();
  Result<ImageFile> file = ImageFile::open(plain);
  const Buffer g64 = copyOf(*file->store(plain, SaveFormat::G64, std::array{0, 0, 1923}));
  const Disk disk = open(g64);
  EXPECT_EQ(disk.image().format, "g64");
  EXPECT_EQ(disk.image().volumes[0].sectorAngles.at(0), 0);
  EXPECT_EQ(disk.image().volumes[0].sectorAngles.at(21), 65536 / 4);
  EXPECT_TRUE(saved(g64, SaveFormat::D64).first == plain);
}

TEST(Conversion, ErrorCodesBecomeDamageOrAreRefused) {
  Builder disk(Kind::SpeedDos);
  const Buffer codes{2, 4, 5, 9, 11};
  for (const uint8_t code : codes) disk.setError({1, code}, code);
  for (int sector = 0; sector < 21; ++sector) disk.setError({2, sector}, 3);
  for (int sector = 0; sector < 17; ++sector) disk.setError({40, sector}, 3);
  const Disk g64 = open(saved(disk.bytes(), SaveFormat::G64).first);
  const Bytes errors = g64.view(0).image().subspan(g64.image().volumes[0].errorTable.value_or(0));
  for (const uint8_t code : codes) EXPECT_EQ(errors[code], code);
  EXPECT_EQ(errors[0], 1);
  EXPECT_EQ(errors[30], 3);

  disk.setError({7, 7}, 8);
  EXPECT_THAT(saved(disk.bytes(), SaveFormat::G64).second, HasSubstr("block 7/7"));
}

TEST(Conversion, WhatWouldBeLostIsNamed) {
  const Buffer plain = Builder().bytes();
  const auto refusalAfter = [clean = Recording(plain)](void (*change)(Recording&)) {
    Recording disk = clean;
    change(disk);
    return saved(disk.file(), SaveFormat::D64).second;
  };
  EXPECT_EQ(refusalAfter([](Recording& disk) { disk.track(1).tail += "0110" + gapBits(9); }), "");
  EXPECT_THAT(refusalAfter([](Recording& disk) { disk.track(3).sectors.pop_back(); }),
              HasSubstr("track 3 lacks a sector"));
  EXPECT_THAT(refusalAfter([](Recording& disk) { disk.halfTrackAfter(35) = disk.track(35); }),
              HasSubstr("copy protection"));
  EXPECT_THAT(refusalAfter([](Recording& disk) {
                disk.track(4).tail += gcr({9, 1, 99, 4, 77, 3, 200});
              }),
              HasSubstr("track 4 has marks"));
  EXPECT_THAT(refusalAfter([](Recording& disk) { disk.track(5).sectors[1].sync.resize(900, '1'); }),
              HasSubstr("track 5 has marks"));
  EXPECT_THAT(refusalAfter([](Recording& disk) {
                disk.track(6).sectors[1].offBytes = gcr({7, 7});
              }),
              HasSubstr("track 6 has marks"));
  EXPECT_THAT(saved(Recording(plain, "XY").file(), SaveFormat::D64).second,
              HasSubstr("another ID"));
  EXPECT_THAT(saved(Builder(Kind::D71).bytes(), SaveFormat::G64).second, HasSubstr("not a 1541"));
  EXPECT_THAT(saved(joined({plain, {'H', 'I'}}), SaveFormat::G64).second,
              HasSubstr("after its last block"));

  Buffer x64{'C', 0x15, 0x41, 0x64, 1, 2};
  x64.resize(64);
  EXPECT_TRUE(saved(joined({x64, plain}), SaveFormat::D64).first == plain);
  x64[0x20] = 'A';
  EXPECT_THAT(saved(joined({x64, plain}), SaveFormat::D64).second, HasSubstr("description"));
}

TEST(Zipcode, FourOrFivePartsGiveAD64EvenWithPadding) {
  for (const Kind kind : {Kind::D64, Kind::SpeedDos}) {
    const Buffer plain = assorted(kind).bytes();
    std::vector<Buffer> parts = zipcodeParts(plain);
    EXPECT_EQ(open(joined(parts)).image().format, "d64");
    EXPECT_TRUE(bytesOf(open(joined(parts))) == plain);
    for (Buffer& part : parts) part.resize(part.size() + 1023, 0x1A);
    EXPECT_TRUE(defragmented(joined(parts), kLinear) == defragmented(plain, kLinear));
  }
}

TEST(Zipcode, AMissingOrDamagedPartIsNamed) {
  const std::vector<Buffer> parts = zipcodeParts(assorted(Kind::D64).bytes());
  const Buffer cut(parts[1].begin(), parts[1].end() - 1);
  // Sector 0 of track 1 as two runs, which come to one byte more than a block.
  const Buffer overlong{0xFE, 0x03, 'I', 'D', 0x81, 0, 6, 0xEA, 0xEA, 255, 1, 0xEA, 2, 1};
  const std::vector<std::tuple<std::vector<Buffer>, std::string, std::string>> cases{
      {{parts[0]}, "missing-part", "Missing: 2!, 3!, 4!."},
      {{parts[3]}, "missing-part", "Missing: 1!, 2!, 3!."},
      {{parts[0], parts[1], parts[3]}, "missing-part", "Missing: 3!."},
      {{parts[0], cut}, "damaged", "track 16, in part 2!"},
      {{parts[0], parts[1], parts[1]}, "damaged", "part 2! twice"},
      {{parts[0], Buffer(5000, 1), parts[1]}, "damaged", "after part 1!"},
      {{overlong}, "damaged", "track 1, in part 1!"},
  };
  for (const auto& [some, code, words] : cases) {
    const Error error = errorFor(joined(some));
    EXPECT_EQ(error.code, code) << words;
    EXPECT_THAT(error.message, HasSubstr(words));
  }
}

TEST(Container, AD64StaysOneWhateverItsFirstBlockLooksLike) {
  for (const std::string_view opening : {"GCR-1541", "\xFE\x03ID\x01"}) {
    Builder disk;
    disk.write(0, opening);
    EXPECT_TRUE(bytesOf(open(disk.bytes())) == disk.bytes());
  }
}

TEST(Container, APlainImageIsNotCopied) {
  Buffer bytes = Builder().bytes();
  const Buffer current = bytes;
  const uint8_t* given = bytes.data();
  Result<ImageFile> file = ImageFile::open(std::move(bytes));
  EXPECT_EQ(file->original().data(), given);
  EXPECT_EQ(file->store(current)->data(), current.data());
}

}  // namespace
}  // namespace cbm_defrag::test
