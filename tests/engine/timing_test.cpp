#include <map>
#include <set>

#include "../bench/measurements.h"
#include "helpers.h"
#include "timing/timeline.h"

namespace cbm_defrag::test {
namespace {

/// Every loader on every drive that it was measured on.
std::vector<LoaderModel> measuredModels() {
  std::vector<LoaderModel> models;
  for (const LoaderInfo& info : allLoaders()) {
    for (const Drive drive : info.drives) {
      const LoaderModel& model = *modelOf(info.loader, drive);
      if (model.standing != Standing::OnRequest) models.push_back(model);
    }
  }
  return models;
}

std::string labelOf(const LoaderModel& model) {
  return std::string(nameOf(model.loader)) + " on a " + nameOf(model.drive);
}

/// A volume with its survey, as found.
struct Surveyed {
  explicit Surveyed(const Buffer& bytes)
      : disk(open(bytes)),
        volume(disk.image().volumes[0]),
        found(survey(disk.view(0))),
        inPlace(everythingInPlace(volume.geometry.blockCount())) {}

  Timeline timeline(const LoaderModel& model, std::optional<FileId> file = std::nullopt) const {
    return *timelineOf(volume, found, inPlace, model, file);
  }

  Disk disk;
  Volume volume;
  Survey found;
  Placement inPlace;
};

TEST(Loaders, AreFoundByIdAndAlias) {
  std::set<std::string_view> names{"balanced"};
  for (const LoaderInfo& info : allLoaders()) {
    EXPECT_EQ(loaderNamed(info.id), info.loader);
    EXPECT_TRUE(names.insert(info.id).second) << info.id;
    for (const std::string_view alias : info.aliases)
      EXPECT_TRUE(names.insert(alias).second) << alias;
  }
  EXPECT_EQ(loaderNamed("rr"), Loader::Ar6);
  EXPECT_EQ(loaderNamed("balanced"), std::nullopt);
  EXPECT_EQ(loaderNamed(""), std::nullopt);
}

TEST(Timing, PredictsTheLoadsThatWereKeptFromTheFit) {
  constexpr double kMostError = 0.05;
  const std::map<std::string_view, double> tighter{{"kernal", 0.01}, {"epyx", 0.01},
                                                   {"fc3", 0.025},   {"ar6", 0.02},
                                                   {"c128", 0.02},   {"jiffydos", 0.02}};
  for (const LoaderModel& model : measuredModels()) {
    const FitError error = errorOf(model, measuredLoads(model.drive, model.loader), true);
    const auto limit = tighter.find(nameOf(model.loader));
    EXPECT_GE(error.rows, 3) << labelOf(model);
    EXPECT_LT(error.mean, limit == tighter.end() ? kMostError : limit->second) << labelOf(model);
  }
}

TEST(Timing, PredictsA1581AtAllFileSizes) {
  std::set<size_t> sizes;
  for (const MeasuredLoad& load : measuredLoads(Drive::Cbm1581, Loader::Kernal)) {
    const double seconds = predictSeconds(*modelOf(Loader::Kernal, Drive::Cbm1581), load);
    EXPECT_NEAR(seconds / load.seconds, 1, 0.03) << load.name;
    sizes.insert(load.blocks.size());
  }
  EXPECT_THAT(sizes, ElementsAre(1, 2, 5, 10, 20, 40, 100));
}

TEST(Timing, PredictsEachDipOfSpeedDos) {
  const std::set<std::string> dips{"interleave:z1_mod1", "sensitivity:mod11", "interleave:z2_dos10",
                                   "interleave:z3_dos10", "interleave:z4_mod9"};
  const LoaderModel& model = *modelOf(*loaderNamed("speeddos"), Drive::Cbm1541);
  std::set<std::string> seen;
  for (const MeasuredLoad& load : measuredLoads(model.drive, model.loader)) {
    if (!dips.contains(load.name)) continue;
    EXPECT_NEAR(predictSeconds(model, load) / load.seconds, 1, 0.04) << load.name;
    seen.insert(load.name);
  }
  EXPECT_EQ(seen, dips);
}

TEST(Timing, ForeseesJustTheLoadsFromWhichSpeedDosDidNotReturn) {
  const auto namesOf = [](std::string_view loader, bool hanging) {
    std::set<std::string> names;
    for (const MeasuredLoad& load : measuredLoads(Drive::Cbm1541, *loaderNamed(loader))) {
      if (mayHang(load.blocks) == hanging) names.insert(load.name);
    }
    return names;
  };
  // Both loaders were given the same layouts.
  EXPECT_THAT(namesOf("jiffydos", true), ElementsAre("aged:aged4", "interleave:z3_mod9"));
  EXPECT_THAT(namesOf("speeddos", true), IsEmpty());
  EXPECT_EQ(namesOf("speeddos", false), namesOf("jiffydos", false));
}

TEST(Timing, NoBlockIsReadInLessThanTheLeastTime) {
  for (const LoaderModel& model : measuredModels()) {
    for (const MeasuredLoad& load : measuredLoads(model.drive, model.loader)) {
      const Simulator simulator(load.platter, model);
      Progress progress = simulator.start(load.directory.front());
      for (const BlockAddress block : load.blocks) {
        const int64_t least = progress.elapsed + simulator.leastReadTime(progress, block.track);
        simulator.read(progress, block);
        ASSERT_GE(progress.elapsed, least) << labelOf(model) << " at " << block;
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
  EXPECT_NEAR(effort.of(*loaderNamed("jiffydos")), 11.0e6, 0.2e6);
  EXPECT_NEAR(effort.of(*loaderNamed("speeddos")), 11.6e6, 0.2e6);
  EXPECT_EQ(effort.of(Loader::C128), 0);
  EXPECT_EQ(effort.fragments, 1);
  EXPECT_EQ(effort.headTravel, 5);
}

/// With loop files in several directory blocks, art, a damaged file and a file with a pace.
Buffer mixedDisk(Kind kind) {
  Builder disk(kind);
  const BlockAddress start = disk.file("LONG", 70).data.front();
  disk.file("ONE", 1);
  disk.file("SPLAT", 3, kSplat);
  disk.entry("ART", kDel, {});
  disk.geos("PACED", 4);
  for (int entry = 0; entry < 20; ++entry) disk.entry("LOOP", kPrg, start, 70);
  disk.file("LAST", 30);
  return disk.bytes();
}

Kind kindFor(Drive drive) {
  if (drive == Drive::Cbm1541) return Kind::D64;
  return drive == Drive::Cbm1571 ? Kind::D71 : Kind::D81;
}

void expectInStep(const Timeline& timeline, const Timeline::Load& load,
                  const Timeline::Read& read) {
  const Timeline::Track& track = timeline.tracks.at(read.block.track - 1);
  const int64_t angle = (load.angle + read.read - load.start) % timeline.revolution;
  EXPECT_EQ(angle, track.starts.at(read.block.sector)) << read.block;
  EXPECT_EQ(read.done - read.read, track.length) << read.block;
}

/// Each load takes what measure() says, and has each of its blocks read as it passes the head.
void expectTrueToLife(const Surveyed& disk, const LoaderModel& model) {
  SCOPED_TRACE(labelOf(model));
  const Measurement measured = measure(disk.volume, disk.found, disk.inPlace);
  const Timeline timeline = disk.timeline(model);
  EXPECT_EQ(timeline.micros, measured.total.of(model.loader));
  auto read = timeline.blocks.begin();
  int64_t clock = 0;
  for (const Timeline::Load& load : timeline.loads) {
    EXPECT_EQ(load.start, clock);
    EXPECT_EQ(load.end - load.start, measured.files[number(load.file)].of(model.loader));
    std::multiset<BlockIndex> blocks;
    for (; read != timeline.blocks.end() && read->read < load.end; ++read) {
      EXPECT_TRUE(std::ranges::is_sorted(
          std::array{clock, read->leave, read->arrive, read->read, read->done, load.end}));
      expectInStep(timeline, load, *read);
      if (read->file == load.file) blocks.insert(disk.volume.geometry.index(read->block));
      clock = read->done;
    }
    const std::vector<BlockIndex>& wanted = disk.found.blocksOf(disk.found.file(load.file));
    EXPECT_EQ(blocks, std::multiset(wanted.begin(), wanted.end()));
    clock = load.end;
  }
  EXPECT_EQ(clock, timeline.micros);
}

TEST(Timeline, ReadsEachBlockAsItPassesAndEndsWithTheMeasuredTime) {
  for (const LoaderModel& model : measuredModels()) {
    const Buffer scattered = mixedDisk(kindFor(model.drive));
    expectTrueToLife(Surveyed(scattered), model);
    for (const int interleave : {1, 11}) {
      expectTrueToLife(
          Surveyed(defragmented(scattered, {.layout = Layout::Dos, .interleave = interleave})),
          model);
    }
  }
}

TEST(Timeline, OfOneFileStartsAtZeroAndSearchesTheDirectory) {
  const Surveyed disk(mixedDisk(Kind::D64));
  const LoaderModel& epyx = *modelOf(Loader::Epyx, Drive::Cbm1541);
  const Timeline last = disk.timeline(epyx, FileId{25});
  ASSERT_EQ(last.loads.size(), 1);
  EXPECT_EQ(last.micros, disk.disk.analyze().files[25].effort.of(Loader::Epyx));
  ASSERT_EQ(last.blocks.size(), 4 + 30);
  EXPECT_EQ(last.blocks[0].block, (BlockAddress{18, 1}));
  EXPECT_EQ(last.blocks[3].file, kNoFile);
  EXPECT_EQ(last.blocks[4].file, FileId{25});
  for (const uint32_t untimed : {2, 3, 4})
    EXPECT_THAT(disk.timeline(epyx, FileId{untimed}).loads, IsEmpty());
}

TEST(Timeline, AMissedSectorIsAWaitOfNearlyARevolution) {
  Builder disk;
  disk.fileAt("A", {{17, 0}, {17, 12}, {17, 1}, {17, 8}});
  const Timeline timeline = Surveyed(disk.bytes()).timeline(*modelOf(Loader::Epyx, Drive::Cbm1541));
  EXPECT_LT(timeline.blocks.at(3).read - timeline.blocks.at(3).arrive, 35'000);
  EXPECT_GT(timeline.blocks.at(4).read - timeline.blocks.at(4).arrive, 190'000);
}

TEST(Timeline, ThousandsOfLoopFilesAreMeasuredButNotShownAllAtOnce) {
  Builder disk(Kind::D81);
  const BlockAddress start = disk.file("LONG", 3000).data.front();
  for (int entry = 0; entry < 100; ++entry) disk.entry("LOOP", kPrg, start, 3000);
  const Surveyed loops(disk.bytes());
  const LoaderModel& model = *modelOf(Loader::Kernal, Drive::Cbm1581);
  EXPECT_EQ(timelineOf(loops.volume, loops.found, loops.inPlace, model).error().code, "too-large");
  EXPECT_EQ(loops.timeline(model, FileId{100}).micros,
            measure(loops.volume, loops.found, loops.inPlace).files[100].of(Loader::Kernal));
}

/// Records the sectors where `platter` has them.
void recordAngles(Volume& volume, const Platter& platter) {
  volume.sectorAngles.clear();
  for (const BlockIndex block : volume.geometry.blocks()) {
    const int64_t begins = platter.waitFor(volume.geometry.address(block), 0);
    volume.sectorAngles.push_back(
        static_cast<Angle>(begins * kAnglesPerTurn / platter.revolution()));
  }
}

TEST(Platter, RecordedAnglesGiveTheSameTimesAsTheSkewThatTheyRecord) {
  Surveyed disk(mixedDisk(Kind::D64));
  const Effort usual = measure(disk.volume, disk.found, disk.inPlace).total;
  const Effort skewed = measure(disk.volume, disk.found, disk.inPlace, {}, {300, 13}).total;
  recordAngles(disk.volume, Platter(disk.volume, {300, 13}));
  EXPECT_EQ(measure(disk.volume, disk.found, disk.inPlace).total.micros, skewed.micros);
  EXPECT_NE(usual.micros, skewed.micros);
}

TEST(Platter, FollowsSectorsThatWereFormattedOutOfOrder) {
  Builder builder;
  Chain chain;
  for (int sector = 0; sector < 21; ++sector) chain.push_back({17, sector});
  builder.fileAt("A", chain);
  Surveyed disk(builder.bytes());
  const int64_t usual = measure(disk.volume, disk.found, disk.inPlace).total.of(Loader::Epyx);
  recordAngles(disk.volume, Platter(disk.volume, {}));
  const std::vector<Angle> inOrder = disk.volume.sectorAngles;
  const size_t first = number(disk.volume.geometry.index({17, 0}));
  for (size_t sector = 0; sector < 21; ++sector)
    disk.volume.sectorAngles[first + sector] = inOrder[first + sector * 10 % 21];
  // Each of 20 steps now takes 10 sectors in place of 22, of 9.5 ms each.
  const int64_t interleaved = measure(disk.volume, disk.found, disk.inPlace).total.of(Loader::Epyx);
  EXPECT_NEAR(usual - interleaved, 20 * 12 * 9'500, 220'000);
  for (const LoaderModel& model : loadersFor(Drive::Cbm1541)) {
    const Timeline timeline = disk.timeline(model);
    EXPECT_EQ(timeline.blocks.size(), 1 + 21);
    EXPECT_LE(timeline.blocks.back().done, timeline.micros);
  }
}

}  // namespace
}  // namespace cbm_defrag::test
