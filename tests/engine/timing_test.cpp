#include "../bench/measurements.h"
#include "helpers.h"

namespace cbm_defrag::test {
namespace {

TEST(Timing, PredictsTheLoadsThatWereKeptFromTheFit) {
  const std::array mostError{0.01, 0.01, 0.04, 0.02, 0.02};
  for (const Drive drive : {Drive::Cbm1541, Drive::Cbm1571, Drive::Cbm1581}) {
    for (const LoaderModel& model : loadersFor(drive)) {
      if (model.standing == Standing::OnRequest) continue;
      const FitError error = errorOf(drive, model, measuredLoads(drive, model.loader), true);
      EXPECT_GE(error.rows, 3);
      EXPECT_LT(error.mean, mostError.at(static_cast<size_t>(model.loader)))
          << nameOf(model.loader);
    }
  }
}

TEST(Timing, NoBlockIsReadInLessThanTheLeastTime) {
  for (const Drive drive : {Drive::Cbm1541, Drive::Cbm1571, Drive::Cbm1581}) {
    for (const LoaderModel& model : loadersFor(drive)) {
      for (const MeasuredLoad& load : measuredLoads(drive, model.loader)) {
        const Simulator simulator(volumeOn(drive), model, load.spin);
        Progress progress = simulator.start(load.directory.front());
        for (const BlockAddress block : load.blocks) {
          const int64_t least = progress.elapsed + simulator.leastReadTime(progress, block.track);
          simulator.read(progress, block);
          ASSERT_GE(progress.elapsed, least) << nameOf(model.loader) << " at " << block;
        }
      }
    }
  }
}

TEST(Timing, AReportGivesTheSecondsThatWereMeasured) {
  Builder disk;
  disk.file("A", 100);
  const Effort effort = open(defragmented(disk, {.layout = Layout::Dos})).analyze().files[0].effort;
  EXPECT_NEAR(effort.of(Loader::Kernal), 64.4e6, 0.6e6);
  EXPECT_NEAR(effort.of(Loader::Epyx), 13.1e6, 0.2e6);
  EXPECT_NEAR(effort.of(Loader::Fc3), 8.3e6, 0.3e6);
  EXPECT_NEAR(effort.of(Loader::Ar6), 5.3e6, 0.15e6);
  EXPECT_EQ(effort.fragments, 1);
  EXPECT_EQ(effort.headTravel, 5);
}

}  // namespace
}  // namespace cbm_defrag::test
