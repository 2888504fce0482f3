#include "helpers.h"

namespace cbm_defrag::test {
namespace {

const Options kLinear{.layout = Layout::Linear};

TEST(Plan, AStepSaysWhatItDidAndBackUndoesIt) {
  Builder built;
  built.fileAt("A", {{1, 0}, {7, 7}});
  Disk disk = open(built.bytes());
  Plan& plan = planOf(disk, kLinear);
  EXPECT_FALSE(plan.back());
  const Step step = plan.step().value();
  EXPECT_EQ((Chain{step.from, step.to, step.pointers.at(0).block}),
            (Chain{{7, 7}, {1, 1}, {1, 0}}));
  EXPECT_EQ(step.file, FileId{0});
  EXPECT_FALSE(plan.step());
  EXPECT_EQ(plan.back().value().to, (BlockAddress{7, 7}));
  EXPECT_TRUE(bytesOf(disk) == built.bytes());
}

TEST(Plan, TheVacatedBlockReceivesWhatTheDestinationHeld) {
  Builder disk;
  disk.fileAt("A", {{7, 7}});
  disk.write(0, "LEFTOVER");
  const Buffer result = defragmented(disk, {.layout = Layout::Linear, .reuse = Reuse::Free});
  EXPECT_EQ(blockAt(disk.medium(), result, {7, 7}), blockAt(disk.medium(), disk.bytes(), {1, 0}));
}

TEST(Plan, AFullDiskBorrowsASpareOnTheDirectoryTrackAndReturnsIt) {
  Builder built;
  built.file("A", 664);
  Disk disk = open(built.bytes());
  Plan& plan = planOf(disk, kLinear);
  EXPECT_EQ(plan.step().value().to.track, 18);
  plan.finish();
  EXPECT_EQ(bytesOf(disk)[built.medium().offset({18, 0}) + 4 * 18], 17);
}

TEST(Plan, WithNoSpareAtAllStepsExchangeBlocks) {
  Builder built;
  built.fillUp();
  Disk disk = open(built.bytes());
  Plan& plan = planOf(disk, kLinear);
  while (const std::optional<Step> step = plan.step()) ASSERT_TRUE(step->exchange);
  EXPECT_EQ(blocksOf(bytesOf(disk), 0).back(), (BlockAddress{35, 16}));
}

TEST(Plan, ThePreviewAgreesWithTheStepsFromAnyPosition) {
  Disk disk = open(assorted(Kind::D81).bytes());
  Plan& plan = planOf(disk, kLinear);
  plan.seek(plan.length() - 5);
  const std::vector<Preview> previews = plan.preview();
  plan.seek(0);
  ASSERT_EQ(previews.size(), plan.length());
  for (const auto& [volume, move, link] : previews) {
    const Step step = plan.step().value();
    const Geometry& geometry = disk.view(volume).geometry();
    ASSERT_EQ(step.volume, volume);
    ASSERT_EQ(
        (Chain{step.from, step.to, step.pointers.at(0).block}),
        (Chain{geometry.address(move.from), geometry.address(move.to), geometry.address(link)}));
  }
}

TEST(Plan, ALaterPlanStartsWhereTheLastOneStopped) {
  Builder built = assorted(Kind::D64);
  built.stray(true);
  Disk disk = open(built.bytes());
  planOf(disk, {.layout = Layout::Scatter, .reuse = Reuse::Unowned}).seek(100);
  const Buffer halfway = bytesOf(disk);
  Plan& plan = planOf(disk, kLinear);
  plan.finish();
  EXPECT_TRUE(disk.verify().ok());
  plan.seek(0);
  EXPECT_TRUE(bytesOf(disk) == halfway);
}

}  // namespace
}  // namespace cbm_defrag::test
