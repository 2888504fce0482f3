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

TEST(Verdict, WordsAndTextFilesAreNoBlockCommands) {
  Builder disk;
  disk.write(disk.medium().offset(disk.file("A", 2).data[0]) + 9, "CLUB: GOSUB 10");
  disk.write(disk.medium().offset(disk.file("MANUAL", 2, kSeq).data[0]) + 9, "U1:");
  EXPECT_THAT(findingsOf(disk.bytes()), IsEmpty());
}

TEST(Verdict, AGeosBootDiskCallsForCaution) {
  Builder disk;
  disk.bytes()[disk.geos("GEOS", 2).entry + 0x18] = 12;
  expectVerdict(disk, Verdict::Caution, "geos-boot");
}

TEST(Verdict, AShadowDirectoryIsPointedOut) {
  Builder disk;
  disk.file("A", 2);
  std::copy_n(disk.at({18, 1}), 256, disk.at(disk.stray(true)));
  expectVerdict(disk, Verdict::Caution, "shadow-directory");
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
