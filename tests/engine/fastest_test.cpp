#include <cmath>
#include <set>

#include "../bench/measurements.h"
#include "helpers.h"
#include "layout/fastest/skew.h"

namespace cbm_defrag::test {
namespace {

Effort effortOf(const Buffer& bytes, std::optional<Loader> asked = std::nullopt, Spin spin = {}) {
  const Disk disk = open(bytes);
  const Volume& volume = disk.image().volumes[0];
  return measure(volume, survey(disk.view(0)), everythingInPlace(volume.geometry.blockCount()),
                 asked, spin)
      .total;
}

std::set<int> tracksOf(const Chain& chain) {
  std::set<int> tracks;
  for (const BlockAddress block : chain) tracks.insert(block.track);
  return tracks;
}

TEST(Fastest, BeatsTheDrivesOwnLayoutForEveryLoader) {
  const Effort dos = effortOf(defragmented(sampleDisk(), {.layout = Layout::Dos}));
  const Effort fastest = effortOf(defragmented(sampleDisk()));
  for (const Loader loader : {Loader::Kernal, Loader::Epyx, Loader::Fc3, Loader::Ar6}) {
    EXPECT_LT(fastest.of(loader), dos.of(loader)) << nameOf(loader);
  }
}

TEST(Fastest, ANamedLoaderGetsItsOwnBest) {
  const Buffer balanced = defragmented(sampleDisk());
  for (const auto& [loader, ratio] : {std::pair{Loader::Kernal, 0.96}, {Loader::C128, 0.75}}) {
    const Buffer named = defragmented(sampleDisk(), {.loader = loader});
    EXPECT_LT(effortOf(named, loader).of(loader), ratio * effortOf(balanced, loader).of(loader));
  }
}

TEST(Fastest, ComesCloseToTheBestRowThatWasMeasuredForEachLoader) {
  constexpr size_t kBlocks = 100;
  Builder disk;
  disk.file("A", kBlocks);
  for (const LoaderModel& model : loadersFor(Drive::Cbm1541)) {
    if (model.standing == Standing::OnRequest) continue;
    double best = INFINITY;
    for (const MeasuredLoad& load : measuredLoads(model.drive, model.loader)) {
      if (load.blocks.size() == kBlocks && load.options == "-") best = std::min(best, load.seconds);
    }
    const Effort effort = effortOf(defragmented(disk, {.loader = model.loader}));
    const double ratio = static_cast<double>(effort.of(model.loader)) / 1e6 / best;
    EXPECT_LT(ratio, 1.05) << nameOf(model.loader);
    // It gains on the rows where the head changes tracks, but must promise no miracle.
    EXPECT_GT(ratio, model.technique == Technique::BlockByBlock ? 0.9 : 0.95)
        << nameOf(model.loader);
  }
}

TEST(Fastest, NoLayoutBeatsTheLeastTime) {
  const Buffer sample = sampleDisk();
  const Disk disk = open(sample);
  for (const Loader loader : {Loader::Ar6, *loaderNamed("jiffydos"), *loaderNamed("speeddos")}) {
    const int64_t least = leastMicros(disk.image().volumes[0], survey(disk.view(0)), loader);
    const int64_t reached = effortOf(defragmented(sample, {.loader = loader})).of(loader);
    EXPECT_LT(least, reached) << nameOf(loader);
    EXPECT_GT(least, reached * 3 / 4) << nameOf(loader);
  }
}

TEST(Fastest, MakesNoLinkOnWhichSpeedDosMayHang) {
  for (uint32_t seed = 1; seed <= 2; ++seed) {
    // Blocks that stay put leave pieces of every length.
    Builder disk(Kind::D64, seed);
    for (int stray = 0; stray < 60; ++stray) disk.stray(true);
    disk.file("A", 600);
    const Buffer result = defragmented(disk, {.loader = loaderNamed("speeddos")});
    EXPECT_FALSE(mayHang(blocksOf(result, 0))) << seed;
  }
}

TEST(Skew, TurningTheTracksSavesTheWaitAfterEachSeek) {
  Builder builder;
  builder.file("A", 150);
  builder.file("B", 30);
  const Buffer bytes = defragmented(builder, {.layout = Layout::Dos});
  const Disk disk = open(bytes);
  const Survey found = survey(disk.view(0));
  for (const Loader loader : {Loader::Epyx, *loaderNamed("jiffydos")}) {
    const std::vector<int> starts = trackStartsFor(disk.image().volumes[0], found, loader);
    // Ten seeks, after each of which the wait is some sectors at the least.
    EXPECT_LT(effortOf(bytes, loader, {.trackStarts = starts}).of(loader),
              effortOf(bytes).of(loader) - 250'000)
        << nameOf(loader);
  }
}

TEST(Skew, SlowsNoLoaderOnADiskThatWasLaidOutForVice) {
  Builder builder;
  for (const int blocks : {40, 7, 3, 25}) builder.file("F", blocks);
  const Buffer bytes = defragmented(builder, {});
  const Disk disk = open(bytes);
  const std::vector<int> starts = trackStartsFor(disk.image().volumes[0], survey(disk.view(0)), {});
  const Effort turned = effortOf(bytes, {}, {.trackStarts = starts});
  for (const Loader loader : {Loader::Kernal, Loader::Epyx, Loader::Fc3, Loader::Ar6})
    EXPECT_LE(turned.of(loader), effortOf(bytes).of(loader)) << nameOf(loader);
}

TEST(Fastest, OtherSpeedsAndSkewsCostNoRevolutionABlock) {
  Builder disk;
  disk.file("ALL ZONES", 660);
  for (const Loader loader : {Loader::Kernal, Loader::Epyx, Loader::C128, *loaderNamed("jiffydos"),
                              *loaderNamed("speeddos")}) {
    const Buffer result = defragmented(disk, {.loader = loader});
    const int64_t nominal = effortOf(result, loader).of(loader);
    const int64_t revolutionPerTrack = 35 * 200'000;
    for (const Spin spin :
         {Spin{297, {}}, Spin{303, {}}, Spin{300, 0}, Spin{303, 50}, Spin{297, 75}}) {
      EXPECT_LT(effortOf(result, loader, spin).of(loader),
                nominal + nominal / 100 + revolutionPerTrack)
          << nameOf(loader);
    }
  }
}

TEST(Fastest, PacksSmallFilesUnsplitNearTheDirectory) {
  Builder disk;
  for (const int blocks : {11, 10, 12, 7, 9, 12, 13, 6}) disk.file("F", blocks);
  const Buffer result = defragmented(disk, {});
  for (size_t file = 0; file < 8; ++file) {
    EXPECT_THAT(tracksOf(blocksOf(result, file)), ElementsAre(testing::AnyOf(16, 17, 19, 20)));
  }
}

TEST(Fastest, LeavesADiskAloneWhereThereIsNothingWorthGaining) {
  Buffer tidy = defragmented(sampleDisk());
  // Another order of the same entries would lead the search to another, equally good layout.
  const size_t directory = Medium(Kind::D64).offset({18, 1});
  std::swap_ranges(&tidy[directory + 34], &tidy[directory + 64], &tidy[directory + 66]);
  Disk disk = open(tidy);
  EXPECT_EQ(planOf(disk).length(), 0);
}

TEST(Fastest, GeosFilesGetGeosInterleaveAndNoSeconds) {
  Builder disk;
  disk.vlir("V", {10, 7});
  const Buffer result = defragmented(disk, {});
  const Chain chain = blocksOf(result, 0);
  EXPECT_THAT(tracksOf(chain), ElementsAre(17));
  for (size_t at = 1; at < chain.size(); ++at)
    EXPECT_EQ(chain[at].sector, (chain[at - 1].sector + 8) % 21);
  EXPECT_EQ(effortOf(result).of(Loader::Kernal), 0);
}

TEST(Fastest, UsesBothSidesOfA1571WithoutSeeking) {
  Builder disk(Kind::D71);
  disk.file("A", 42);
  const Buffer result = defragmented(disk, {.precautions = false});
  EXPECT_THAT(tracksOf(blocksOf(result, 0)), ElementsAre(17, 52));
}

TEST(Fastest, ReadsEachHalfOfA1581TrackOnce) {
  Builder disk(Kind::D81);
  disk.file("A", 40);
  const Chain chain = blocksOf(defragmented(disk, {}), 0);
  for (int at = 0; at < 40; ++at) EXPECT_EQ(chain[at], (BlockAddress{chain[0].track, at}));
}

TEST(Fastest, KeepsEachFileInOneRunOnUnmeasuredDrives) {
  for (const Kind kind : {Kind::D80, Kind::D82, Kind::Dnp}) {
    Builder disk(kind, 1, 8);
    for (const int blocks : {300, 5, 120, 77, 1, 250}) disk.file("F", blocks);
    disk.stray(true);
    const Effort effort = effortOf(defragmented(disk, {}));
    EXPECT_EQ(effort.fragments, 6);
    EXPECT_EQ(effort.micros, Effort{}.micros);
  }
}

TEST(Fastest, GivesSmallFilesTheNearPlacesUnlessThatSplitsALargeOne) {
  const auto smallFilesTrack = [](int pinnedTrack, int large) {
    Builder disk(Kind::Dnp);
    disk.fileAt("SPLAT", {{pinnedTrack, 0}}, kSplat);
    disk.file("LARGE", large);
    disk.file("SMALL", 100);
    const Buffer result = defragmented(disk, {});
    EXPECT_EQ(effortOf(result).fragments, 2);
    return blocksOf(result, 2).front().track;
  };
  EXPECT_EQ(smallFilesTrack(3, 400), 1);
  EXPECT_EQ(smallFilesTrack(4, 700), 4);
}

TEST(Forecast, IsWhatTheResultThenMeasures) {
  Disk disk = open(sampleDisk());
  const VolumeReport before = disk.analyze();
  Plan& plan = planOf(disk);
  const Forecast forecast = disk.forecasts()[0];
  plan.finish();
  const VolumeReport after = disk.analyze();
  for (size_t file = 0; file < before.files.size(); ++file) {
    EXPECT_EQ(forecast.before.files[file].micros, before.files[file].effort.micros);
    EXPECT_EQ(forecast.after.files[file].micros, after.files[file].effort.micros);
  }
}

}  // namespace
}  // namespace cbm_defrag::test
