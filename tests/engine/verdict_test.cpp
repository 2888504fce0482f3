#include "helpers.h"

namespace cbm_defrag::test {
namespace {

void expectVerdict(Builder& disk, Verdict verdict, const std::string& finding) {
  EXPECT_EQ(open(disk.bytes()).analyze().verdict, verdict);
  EXPECT_THAT(findingsOf(disk.bytes()), Contains(finding));
  if (verdict == Verdict::Refused) {
    EXPECT_TRUE(defragmented(disk.bytes(), {.layout = Layout::Scatter, .reuse = Reuse::Unowned}) ==
                disk.bytes());
  }
}

TEST(Verdict, ArtLeftoversAndFormatPaddingAreSafe) {
  for (int kind = 0; kind < kKindCount; ++kind) {
    Builder disk = assorted(static_cast<Kind>(kind));
    expectVerdict(disk, Verdict::Safe, "leftovers");
  }
}

TEST(Verdict, ArtMayStartInABlockAsFormattingLeftIt) {
  Builder disk;
  std::fill_n(disk.at({18, 18}), 256, 1);
  disk.at({18, 18})[0] = 0x4B;
  disk.entry("----", kDel, {18, 18});
  EXPECT_THAT(findingsOf(disk.bytes()), IsEmpty());
}

TEST(Verdict, OrphansCallForCautionOnlyIfTheyHoldData) {
  Builder disk;
  disk.fileAt("A", {{9, 0}});
  disk.setFree({1, 0}, false);
  EXPECT_THAT(findingsOf(disk.bytes()), IsEmpty());
  disk.stray(true);
  expectVerdict(disk, Verdict::Caution, "orphans");
}

TEST(Verdict, DataWithoutFilesCallsForCaution) {
  Builder disk;
  disk.stray(false);
  expectVerdict(disk, Verdict::Caution, "data-without-files");
}

TEST(Verdict, ErrorCodesCountFromTwo) {
  Builder disk;
  disk.setError({1, 0}, 0);
  EXPECT_THAT(findingsOf(disk.bytes()), IsEmpty());
  disk.setError({1, 0}, 2);
  expectVerdict(disk, Verdict::Caution, "error-codes");
}

TEST(Verdict, BlockCommandsAreFoundAcrossABlockBoundary) {
  for (const std::string command :
       {"U1:", "B-R", "\"U1\"", "\"U1,2", "\"UA\";", "\"UB 2", "M-E", "BLOCK-READ"}) {
    Builder disk;
    const Chain chain = disk.file("A", 3).data;
    disk.write(disk.medium().offset(chain[0]) + 254, command.substr(0, 2));
    disk.write(disk.medium().offset(chain[1]) + 2, command.substr(2));
    expectVerdict(disk, Verdict::Caution, "block-commands");
  }
}

Signs signsOfProgram(std::string_view code) {
  Builder built;
  const Chain chain = built.file("A", 3).data;
  built.write(built.medium().offset(chain[0]) + 253, code.substr(0, 3));
  built.write(built.medium().offset(chain[1]) + 2, code.substr(3));
  const Disk disk = open(built.bytes());
  return readSigns(disk.view(0), survey(disk.view(0)));
}

TEST(Verdict, CommandsAreFoundBackwardsAndACharacterAtATime) {
  // In octal, which cannot swallow the next letter. 251, 242 and 240 load A, X and Y; 40 is JSR.
  const std::vector<std::pair<std::string, std::string>> programs{
      {"\5W-M", "M-W"},
      {"\5E-M", "M-E"},
      {"0 2:R-B", "B-R"},
      {"0 2 1U", "U1"},
      {"\251M \250\377\251- \250\377\251W \250\377", "M-W"},
      {"\242M \1\300\242- \1\300\242EL\1\300", "M-E"},
      {"\240B\214\1\2\352\352\251\1\240-\214\2\2\240R\214\3\2", "B-R"},
      {"\251WH\251-H\251MH", "M-W"},
      {"\251U \322\377\2511 \322\377", "U1"},
      {"\251M \335\355\251-L\335\355" + std::string(90, '\352') + "\251W \335\355", "M-W"},
      {"\"U3\"", "U3"},
  };
  for (const auto& [code, command] : programs) {
    const Signs signs = signsOfProgram(code);
    EXPECT_EQ(signs.firstCommand, command);
    EXPECT_EQ(signs.driveCode, command[0] == 'M' || command == "U3") << command;
  }
}

TEST(Verdict, WordsNumbersAndHarmlessCommandsAreNotTakenForThem) {
  for (const std::string code : {"BY E-MAIL", "SUPER-B 2", "\242U\240\1\2422\240\1",
                                 "\251M \250\377\251- \250\377\251R \250\377\251W"}) {
    EXPECT_EQ(signsOfProgram(code).firstCommand, "") << code;
  }
}

TEST(Verdict, WordsAndTextFilesAreNoBlockCommands) {
  Builder disk;
  disk.write(disk.medium().offset(disk.file("A", 2).data[0]) + 9, "CLUB: GOSUB 10");
  disk.write(disk.medium().offset(disk.file("MANUAL", 2, kSeq).data[0]) + 9, "U1:");
  EXPECT_THAT(findingsOf(disk.bytes()), IsEmpty());
}

TEST(Verdict, ABootSectorIsANote) {
  Builder disk;
  disk.write(0, "CBM");
  expectVerdict(disk, Verdict::Safe, "boot-sector");
}

TEST(Verdict, FaultsOfTheBamAreNotes) {
  Builder disk;
  disk.setFree(disk.file("A", 2).data[1], true);
  expectVerdict(disk, Verdict::Safe, "used-but-free");
  disk.at({18, 0})[4] = 99;
  expectVerdict(disk, Verdict::Safe, "bam-counts");
  std::fill_n(disk.at({18, 0}) + 4 * 18, 4, 0);
  expectVerdict(disk, Verdict::Safe, "directory-track-full");
}

TEST(Verdict, ARecordIndexThatLinksOnIsAFinding) {
  Builder disk;
  disk.link(disk.vlir("V", {2}).index.back(), {0, 7});
  expectVerdict(disk, Verdict::Caution, "record-index");
}

TEST(Verdict, ASubdirectoryWithoutAHeaderIsAFinding) {
  Builder disk(Kind::Dnp);
  disk.at(disk.subdirectory("D").directoryHeader())[2] = 0;
  expectVerdict(disk, Verdict::Caution, "bad-subdirectory");
}

TEST(Verdict, AnImageIsRefusedOnlyIfAllOfItsVolumesAre) {
  const auto judge = [](const std::vector<Verdict>& volumes) {
    return judgeImage({}, volumes).verdict;
  };
  EXPECT_EQ(judge({Verdict::Safe, Verdict::Safe}), Verdict::Safe);
  EXPECT_EQ(judge({Verdict::Safe, Verdict::Refused}), Verdict::Caution);
  EXPECT_EQ(judge({Verdict::Refused, Verdict::Refused}), Verdict::Refused);
  Image image;
  image.partitions.push_back(
      {.number = 2, .name = "P", .type = "", .leftAlone = "it overlaps", .faulty = true});
  const ImageVerdict judged = judgeImage(image, std::vector{Verdict::Safe});
  EXPECT_EQ(judged.verdict, Verdict::Caution);
  EXPECT_EQ(judged.findings.at(0).message, "Partition 2 is left alone: it overlaps.");
}

void spoil(Builder& disk, BlockAddress block, bool withText) {
  const std::string text = withText ? "-=[BAD SECTOR]=-" : std::string(16, '\0');
  for (size_t at = 0; at < 256; at += 16) disk.write(disk.medium().offset(block) + at, text);
}

TEST(Dump, AFileThatAnUnreadSectorCutsShortIsNamedAndStays) {
  for (const Kind kind : {Kind::D64, Kind::Dnp}) {
    for (const bool withText : {true, false}) {
      Builder disk(kind, 1, 46);
      // The text reads as a link to this block.
      const BuiltFile other =
          disk.fileAt("A", {kind == Kind::Dnp ? BlockAddress{45, 61} : BlockAddress{30, 1}});
      Chain cut = disk.file("B", 9).data;
      cut.resize(4);
      spoil(disk, cut.back(), withText);
      expectVerdict(disk, Verdict::Caution, "unread-sector");
      EXPECT_THAT(findingOf(disk.bytes(), "unread-sector").files, ElementsAre(FileId{1}));
      const Buffer result =
          defragmented(disk.bytes(), {.layout = Layout::Linear, .precautions = false});
      expectUntouched(disk, result, cut);
      EXPECT_NE(blocksOf(result, 0), other.data);
    }
  }
}

TEST(Dump, AZeroedLastBlockIsANoteThatNamesItsFile) {
  Builder disk;
  spoil(disk, disk.file("B", 9).data.back(), false);
  disk.entry("ART", kDel, {18, 18});
  expectVerdict(disk, Verdict::Safe, "zeroed-last-block");
  EXPECT_THAT(findingOf(disk.bytes(), "zeroed-last-block").files, ElementsAre(FileId{0}));
}

TEST(Dump, AnUnreadBamIsNeverWritten) {
  const std::vector<std::pair<Kind, BlockAddress>> blocks{
      {Kind::D64, {18, 0}}, {Kind::D71, {53, 0}}, {Kind::D81, {40, 2}}, {Kind::Dnp, {1, 3}}};
  for (const auto& [kind, block] : blocks) {
    for (const bool withText : {true, false}) {
      if (kind == Kind::Dnp && !withText) continue;  // That is a true BAM of eight full tracks.
      Builder disk(kind, 1, 16);
      disk.file("A", 30);
      spoil(disk, block, withText);
      EXPECT_THAT(findingOf(disk.bytes(), "unwritable-bam").message, HasSubstr("unreadable"));
      EXPECT_TRUE(defragmented(disk.bytes(), kMostDaring) == disk.bytes());
    }
  }
}

TEST(Dump, AnUnreadDirectoryBlockIsNamedAsTheCause) {
  for (const bool withText : {true, false}) {
    Builder disk;
    for (int file = 0; file < 9; ++file) disk.file("A", 1);
    spoil(disk, {18, 4}, withText);
    EXPECT_THAT(findingOf(disk.bytes(), "broken-directory").message, HasSubstr("could not read"));
    EXPECT_EQ(open(disk.bytes()).analyze().files.size(), 8);
  }
}

TEST(Dump, UnreadExtraTracksAreANoteWhileTheyAreEmpty) {
  Builder disk(Kind::D64With42Tracks);
  disk.file("A", 3);
  for (int sector = 0; sector < 17; ++sector) {
    spoil(disk, {36, sector}, true);
    disk.setError({37, sector}, 3);
  }
  expectVerdict(disk, Verdict::Safe, "unformatted-tracks");
  disk.write(disk.medium().offset({37, 2}), "DATA");
  expectVerdict(disk, Verdict::Caution, "error-codes");
}

TEST(Dump, UnreadBlocksOutsideFilesCallForCautionOnlyIfAllocated) {
  Builder disk;
  spoil(disk, disk.stray(false), true);
  expectVerdict(disk, Verdict::Safe, "unread-blocks");
  spoil(disk, disk.stray(true), true);
  expectVerdict(disk, Verdict::Caution, "unread-blocks");
}

TEST(Verdict, ADirectoryThatLinksToItselfIsAFinding) {
  Builder disk;
  disk.file("A", 2);
  disk.link({18, 1}, {18, 1});
  expectVerdict(disk, Verdict::Caution, "broken-directory");
}

TEST(Verdict, ADirectoryThatContainsItselfIsAFinding) {
  Builder disk(Kind::Dnp);
  Builder inner = disk.subdirectory("D");
  inner.entry("ITSELF", 0x86, inner.directoryHeader());
  inner.entry("THE ROOT", 0x86, disk.directoryHeader());
  expectVerdict(disk, Verdict::Caution, "loop");
}

TEST(Verdict, Overlapping1581PartitionsAreNotOpened) {
  Builder disk(Kind::D81);
  disk.partition("A", 10, 4);
  disk.entry("B", 0x85, {13, 0}, 120);
  disk.entry("TOO LONG", 0x85, {80, 0}, 41);
  expectVerdict(disk, Verdict::Caution, "bad-partition");
  EXPECT_EQ(open(disk.bytes()).analyze().findings[0].files.size(), 3);
  EXPECT_EQ(open(disk.bytes()).image().volumes.size(), 1);
}

TEST(Verdict, CpmIsRefusedByItsBootSector) {
  Builder disk = assorted(Kind::D71);
  disk.write(0, {"CBM\0\0\0\0\0\0\x78\x20\x84\xFF\xA9\x3E\x8D\0\xFF", 18});
  expectVerdict(disk, Verdict::Refused, "cpm");
}

TEST(Verdict, CpmIsRefusedByItsDirectory) {
  Builder disk;
  for (const BlockAddress block : disk.medium().blocks()) disk.setFree(block, false);
  std::fill_n(disk.at({3, 0}), 256, 0xE5);
  disk.write(disk.medium().offset({3, 0}), {"\0PIP     COM\0\0\0\x3A", 16});
  expectVerdict(disk, Verdict::Refused, "cpm");
}

TEST(Verdict, NoiseAndZerosOfTheRightSizeAreRefused) {
  Builder disk;
  for (uint32_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    for (uint8_t& byte : disk.bytes()) byte = static_cast<uint8_t>(random.below(256));
    expectVerdict(disk, Verdict::Refused, "garbage-directory");
  }
  std::fill(disk.bytes().begin(), disk.bytes().end(), 0);
  expectVerdict(disk, Verdict::Refused, "no-file-system");
}

TEST(Report, TheListingIsTheDrivesAndNamesArePrintable) {
  Builder disk;
  disk.file("GO\xA0,8,1", 12, kPrg | 0x40);
  disk.file("\x1B\x93\xC1", 1, kSplat);
  const VolumeReport report = open(disk.bytes()).analyze();
  EXPECT_EQ(report.files[0].listing, "12   \"GO\",8,1           PRG<");
  EXPECT_EQ(report.files[0].name, "GO");
  EXPECT_EQ(report.files[1].listing, "1    \"\x1B\x93\xC1\"             *PRG");
  EXPECT_EQ(report.files[1].name, "??A");
}

}  // namespace
}  // namespace cbm_defrag::test
