// What holds for every disk and all options, tried on each format with disks made at random.

#include <rapidcheck.h>

#include <cstdlib>
#include <iostream>
#include <map>

#include "helpers.h"

namespace cbm_defrag::test {
namespace {

int pick(int low, int high) { return *rc::gen::resize(100, rc::gen::inRange(low, high + 1)); }
bool oneIn(int chances) { return pick(1, chances) == chances; }

void addFiles(Builder& disk, std::vector<BuiltFile>& files) {
  for (int count = pick(1, 9); count > 0 && disk.room() > 40; --count) {
    const int type = pick(0, 6);
    if (type <= 2) files.push_back(disk.file("PLAIN", pick(1, 12), kSeq + type));
    if (type == 3) files.push_back(disk.rel("REL", pick(1, 12)));
    if (type == 4) files.push_back(disk.vlir("VLIR", {pick(1, 4), pick(0, 4), pick(0, 4)}));
    if (type == 5) disk.entry("LOOP", kPrg, disk.file("LOOPED", pick(1, 5)).data.front());
    if (type == 6) disk.entry("ART", kDel, oneIn(2) ? disk.medium().header : BlockAddress{});
  }
}

void addDamage(Builder& disk, const std::vector<BuiltFile>& files) {
  const auto any = [](const auto& items) {
    return items[pick(0, static_cast<int>(items.size()) - 1)];
  };
  const BuiltFile file = any(files);
  const int damage = pick(0, 6);
  if (damage == 0) disk.link(file.data.back(), any(any(files).data));
  if (damage == 1) disk.link(any(file.data), {250, 250});
  if (damage == 2) disk.bytes()[file.entry + 2] &= 0x7F;
  if (damage == 3 && disk.medium().kind != Kind::Dnp) disk.setError(any(file.data), 5);
  if (damage == 4 && !file.index.empty()) disk.link(file.index.back(), any(any(files).data), 0x10);
  if (damage == 5) disk.setFree(any(file.data), true);
  if (damage == 6) disk.stray(oneIn(2));
}

/// Something that the precautions act on: a table of start blocks, or a shadow directory.
void addSign(Builder& disk, const std::vector<BuiltFile>& files) {
  if (oneIn(2)) {
    std::copy_n(disk.at(disk.medium().directory), 256, disk.at(disk.stray(true)));
    return;
  }
  const BlockAddress holder = disk.file("TABLE", 2).data.front();
  for (size_t at = 0; at < std::min<size_t>(files.size(), 4); ++at) {
    disk.link(holder, addressAt(disk.bytes(), files[at].entry + 3), 9 + 2 * at);
  }
}

Builder anyDisk(Kind kind, bool mayBeFull) {
  Builder disk(kind, pick(0, 1'000'000));
  std::vector<BuiltFile> files;
  std::vector<BuiltFile> undamaged;
  if (kind == Kind::D81 && !oneIn(4)) {
    Builder inner = disk.partition("PARTITION", pick(41, 70), pick(3, 6));
    addFiles(inner, undamaged);
  }
  files.push_back(disk.file("FIRST", pick(1, 30)));
  addFiles(disk, files);
  Builder inner = disk;
  for (int depth = kind == Kind::Dnp ? pick(0, 3) : 0, level = 0; level < depth; ++level) {
    inner = (level == 0 ? disk : inner).subdirectory("SUB");
    addFiles(inner, files);
  }
  for (int count = oneIn(2) ? pick(1, 3) : 0; count > 0; --count) addDamage(disk, files);
  if (oneIn(5)) addSign(disk, files);
  if (mayBeFull && oneIn(5)) disk.fillUp();
  return disk;
}

Loader anyLoader() {
  return allLoaders()[pick(0, static_cast<int>(allLoaders().size()) - 1)].loader;
}

Options anyOptions() {
  Options options;
  options.layout = static_cast<Layout>(pick(0, 3));
  if (oneIn(2)) options.loader = anyLoader();
  options.reuse = static_cast<Reuse>(pick(0, 2));
  if (oneIn(3)) options.interleave = pick(1, 20);
  options.seed = pick(0, 1000);
  options.useDirectoryTrack = oneIn(3);
  options.reinterleaveDirectory = oneIn(3);
  options.precautions = !oneIn(5);
  // The files are filler, so there is nothing to boot.
  options.trial = false;
  return options;
}

/// Where each block has gone, from the maps alone.
std::map<BlockIndex, BlockIndex> displacement(const BlockMap& before, const BlockMap& after) {
  std::map<std::pair<FileId, uint32_t>, BlockIndex> places;
  const auto movable = [](Role role) { return role == Role::File || role == Role::Directory; };
  for (const BlockIndex block : after.role.blocks()) {
    if (movable(after.role[block])) places[{after.owner[block], after.order[block]}] = block;
  }
  std::map<BlockIndex, BlockIndex> moved;
  for (const BlockIndex block : before.role.blocks()) {
    if (!movable(before.role[block])) continue;
    const BlockIndex place = places.at({before.owner[block], before.order[block]});
    if (place != block) moved[block] = place;
  }
  return moved;
}

BlockMap mapWith(const VolumeView& view, const Options& options) {
  BlockMap map = mapOf(view, options.reuse);
  map.pin = pinBlocks(view, survey(view), options.reuse, options.precautions);
  return map;
}

size_t fewestMoves(const BlockMap& before, const BlockMap& after) {
  std::map<BlockIndex, BlockIndex> moved = displacement(before, after);
  bool anySpare = false;
  for (const BlockIndex block : before.role.blocks()) {
    anySpare = anySpare || (before.role[block] == Role::Unowned && before.pin[block] == Pin::None);
  }
  size_t moves = moved.size();
  while (!moved.empty()) {
    const BlockIndex start = moved.begin()->first;
    BlockIndex at = start;
    while (moved.contains(at)) at = moved.extract(at).mapped();
    if (at == start) moves += anySpare ? 1 : -1;
  }
  return moves;
}

class Property : public testing::TestWithParam<int> {
 protected:
  static Kind kind() { return static_cast<Kind>(GetParam()); }

  /// Seeded, unless RC_PARAMS asks for something else.
  static void holds(int cases, const std::function<void()>& property) {
    static const bool kOverridden = std::getenv("RC_PARAMS") != nullptr;
    setenv("RC_PARAMS", "seed=1541", 0);
    rc::detail::TestParams params = rc::detail::configuration().testParams;
    if (!kOverridden) params.maxSuccess = cases;
    const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata(), params);
    if (!result.is<rc::detail::SuccessResult>()) rc::detail::printResultMessage(result, std::cerr);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>());
  }
};

TEST_P(Property, FilesAreUnchangedAfterEveryStepAndRewindingIsExact) {
  holds(16, [] {
    Builder built = anyDisk(kind(), false);
    const Contents before = readContents(built.medium(), built.bytes());
    Disk disk = open(built.bytes());
    Plan& plan = planOf(disk, anyOptions());
    while (plan.step()) {
      const Contents now = readContents(built.medium(), bytesOf(disk));
      RC_ASSERT(now.files == before.files);
      RC_ASSERT(now.faults.size() <= before.faults.size());
    }
    plan.seek(0);
    RC_ASSERT(bytesOf(disk) == built.bytes());
  });
}

TEST_P(Property, MovesAreMisplacedBlocksPlusCycles) {
  holds(30, [] {
    Builder built = anyDisk(kind(), true);
    const Options options = anyOptions();
    const Disk before = open(built.bytes());
    Disk disk = open(built.bytes());
    Plan& plan = planOf(disk, options);
    plan.finish();
    size_t expected = 0;
    for (size_t volume = 0; volume < disk.image().volumes.size(); ++volume) {
      expected +=
          fewestMoves(mapWith(before.view(volume), options), mapWith(disk.view(volume), options));
    }
    if (expected == 0 && plan.orphanCount() != 0) expected = 1;
    RC_ASSERT(plan.length() == expected);
    RC_ASSERT(readContents(built.medium(), bytesOf(disk)).files ==
              readContents(built.medium(), built.bytes()).files);
  });
}

TEST_P(Property, ASecondRunFindsTheSamePinsAndMovesNothing) {
  holds(30, [] {
    const Options options = anyOptions();
    Builder built = anyDisk(kind(), true);
    Disk again = open(defragmented(built.bytes(), options));
    RC_ASSERT(planOf(again, options).length() == size_t{0});
    if (!options.precautions) return;
    const auto pinned = [](const Disk& disk) {
      std::vector<bool> files;
      for (const FileReport& file : disk.analyze().files) files.push_back(file.pin != Pin::None);
      return files;
    };
    RC_ASSERT(pinned(again) == pinned(open(built.bytes())));
  });
}

/// Load time after over before, as the mean over the loaders that a plan is made for.
double ratioFor(std::optional<Loader> asked, Drive drive, const Forecast& forecast) {
  const bool applies = asked && modelOf(*asked, drive) != nullptr;
  double sum = 0;
  int count = 0;
  for (const LoaderModel& model : loadersFor(drive)) {
    const int64_t before = forecast.before.total.of(model.loader);
    if (before == 0 || (applies ? model.loader != asked : model.standing != Standing::Balanced))
      continue;
    sum += static_cast<double>(forecast.after.total.of(model.loader)) / static_cast<double>(before);
    ++count;
  }
  return count == 0 ? 1 : sum / count;
}

TEST_P(Property, FastestIsNeverSlowerThanTheDiskAsFound) {
  const Drive drive = open(Builder(kind()).bytes()).image().volumes[0].format.drive;
  std::vector<std::optional<Loader>> choices{std::nullopt};
  for (const LoaderModel& model : loadersFor(drive)) choices.emplace_back(model.loader);
  size_t turn = 0;
  holds(18, [&] {
    Disk disk = open(defragmented(anyDisk(kind(), false).bytes(), anyOptions()));
    const std::optional<Loader> loader = choices[turn++ % choices.size()];
    planOf(disk, {.loader = loader, .trial = false});
    for (const Forecast& forecast : disk.forecasts()) {
      RC_ASSERT(ratioFor(loader, drive, forecast) <= 1.0);
      RC_ASSERT(drive != Drive::Unmeasured ||
                forecast.after.total.fragments <= forecast.before.total.fragments);
    }
  });
}

TEST_P(Property, AContainerKeepsThePartitionsFiles) {
  const std::map<Kind, uint8_t> types{
      {Kind::Dnp, 1}, {Kind::D64, 2}, {Kind::D71, 3}, {Kind::D81, 4}};
  const auto type = types.find(kind());
  holds(20, [&] {
    Builder built = anyDisk(kind(), false);
    const bool inPartition = type != types.end();
    const Partitions partitions{{inPartition ? type->second : 7, built.bytes()},
                                {2, Builder().bytes()}};
    const bool hardDisk = oneIn(2);
    const Buffer result = defragmented(
        hardDisk ? cmdHardDisk(partitions) : cmdFloppy(6480, partitions), anyOptions());
    const uint8_t* start = &result[hardDisk ? 0x12000 : 0];
    const Buffer inside(start, start + built.bytes().size());
    RC_ASSERT(inPartition || inside == built.bytes());
    RC_ASSERT(readContents(built.medium(), inside).files ==
              readContents(built.medium(), built.bytes()).files);
  });
}

INSTANTIATE_TEST_SUITE_P(EveryFormat, Property, testing::Range(0, kKindCount));

}  // namespace
}  // namespace cbm_defrag::test
