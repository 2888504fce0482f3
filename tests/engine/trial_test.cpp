// What a boot means, on records that are made up. tests/node/trial.test.js boots real programs.

#include "helpers.h"
#include "trial/stopwatch.h"

namespace cbm_defrag::test {
namespace {

constexpr BlockAddress kDirectory{18, 1};

/// A disk with two files, and boots of it.
class Boots : public testing::Test {
 protected:
  /// The disk's own code reads `blocks`, ten a second, and each fills a page with `filler` bytes.
  static Boot bootReading(const std::vector<Chain>& chains, std::span<const Arrival> expected = {},
                          uint8_t filler = 1, bool byJob = true) {
    constexpr Cycle kPace = kCyclesPerSecond / 10;
    Boot run;
    run.record.firstLoadEnd = run.record.driveCodeAt = 0;
    run.record.state = MachineState::Resting;
    MemoryWatch watch(expected);
    Buffer ram(0x10000);
    for (const Chain& chain : chains) {
      for (const BlockAddress block : chain) {
        const size_t page = run.record.reads.size() * kBlockSize;
        run.end += kPace;
        run.record.reads.push_back(
            {.block = block, .ended = run.end, .by = ReadBy::OwnCode, .byJob = byJob});
        for (size_t at = 0; at < kBlockSize; ++at) ram[page + at] = at * filler;
        watch.look(ram, run.end, run.record.reads);
      }
    }
    run.arrivals = watch.arrivals(run.end + kWatchTime);
    run.found = watch.found();
    return run;
  }

  Reading readingOf(const Boot& run) const {
    return interpret(view.geometry(), found, everythingInPlace(view.geometry().blockCount()),
                     run.record);
  }

  bool agree(const Boot& first, const Boot& second) const {
    return receivesTheSame(found, first, readingOf(first), second, readingOf(second));
  }

  Chain byNumber(const Boot& run) const {
    Chain blocks;
    for (const BlockIndex place : readingOf(run).byNumber)
      blocks.push_back(view.geometry().address(place));
    return blocks;
  }

  Builder builder;
  Chain one = builder.fileAt("ONE", {{17, 0}, {17, 10}, {17, 20}, {17, 9}}).data;
  Chain two = builder.fileAt("TWO", {{16, 0}, {16, 10}, {16, 20}, {16, 9}}).data;
  Disk disk = open(builder.bytes());
  VolumeView view = disk.view(0);
  Survey found = survey(view);
};

TEST_F(Boots, AFileIsReadByNumberUnlessItsEntryWasRead) {
  EXPECT_THAT(byNumber(bootReading({{kDirectory}, one, two})), IsEmpty());
  EXPECT_EQ(byNumber(bootReading({one, {kDirectory}, two})), one);
  EXPECT_THAT(byNumber(bootReading({{kDirectory}, one, {{3, 3}}})),
              ElementsAre(BlockAddress{3, 3}));
}

TEST_F(Boots, WhatALoaderTakesInByChanceIsNotReadByNumber) {
  const Chain wholeTrack{{17, 9}, {17, 10}, {17, 11}, {17, 20}, {17, 0}};
  const Boot run = bootReading({{{16, 20}}, {kDirectory}, wholeTrack}, {}, 1, false);
  EXPECT_THAT(byNumber(run), IsEmpty());
  const Reading reading = readingOf(run);
  EXPECT_EQ(reading.technique, Technique::WholeTrack);
  EXPECT_TRUE(reading.find(FileId{0})->own);
  EXPECT_FALSE(reading.find(FileId{1})->own);
}

TEST_F(Boots, ASecondBootMustReceiveTheSameDataInTheSameOrder) {
  const Boot first = bootReading({{kDirectory}, one, two});
  Boot second = bootReading({{kDirectory}, one, two}, first.arrivals);
  EXPECT_TRUE(agree(first, second));
  second.record.state = MachineState::Lost;
  EXPECT_FALSE(agree(first, second));
  EXPECT_FALSE(agree(first, bootReading({{kDirectory}, one, two}, first.arrivals, 3)));
  EXPECT_FALSE(agree(first, bootReading({{kDirectory}, two, one}, first.arrivals)));
  EXPECT_FALSE(agree(first, bootReading({{kDirectory}, one}, first.arrivals)));
}

TEST_F(Boots, AMissedBlockShowsHowEarlyALoaderMustBe) {
  constexpr Micros kBusy = 50'000;
  const Platter platter(view.volume(), {});
  const auto paceWith = [&](Micros wait) {
    Boot run = bootReading({{kDirectory}, one});
    Cycle now = 0;
    for (BlockRead& read : run.record.reads) {
      read.sought = read.arrived = now + kBusy;
      read.ended = now = read.arrived + wait + platter.track(17).slot;
    }
    const Reading reading = readingOf(run);
    const std::array<const Reading*, 1> readings{&reading};
    return profileOf(platter, found, readings).model.perBlock;
  };
  EXPECT_EQ(paceWith(10'000), kBusy + 10'000);
  EXPECT_EQ(paceWith(platter.revolution() + 40'000), kBusy + 41'000);
}

TEST(Risk, ACautionVolumeIsNotTouchedForUnderASecond) {
  const auto forecastFor = [](const Chain& blocks, bool caution, bool precautions) {
    Builder builder;
    builder.fileAt("FILE", blocks);
    if (caution) builder.stray(true);
    Disk disk = open(builder.bytes());
    planOf(disk, {.precautions = precautions, .trial = false});
    return disk.forecasts().front();
  };
  const Chain near{{12, 0}};
  EXPECT_GT(forecastFor(near, false, true).moves, 0);
  EXPECT_GT(forecastFor(near, true, false).moves, 0);
  EXPECT_GT(forecastFor({{1, 0}, {35, 0}, {1, 1}}, true, true).moves, 0);
  const Forecast held = forecastFor(near, true, true);
  EXPECT_EQ(held.moves, 0);
  EXPECT_TRUE(held.notWorthTheRisk);
  EXPECT_EQ(held.after.total.micros, held.before.total.micros);
}

}  // namespace
}  // namespace cbm_defrag::test
