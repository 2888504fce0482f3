#include "helpers.h"

namespace cbm_defrag::test {
namespace {

constexpr std::array kLayouts{Layout::Fastest, Layout::Dos, Layout::Linear, Layout::Scatter};

std::vector<FileId> ids(const std::vector<int>& numbers) {
  std::vector<FileId> files;
  files.reserve(numbers.size());
  for (const int number : numbers) files.push_back(static_cast<FileId>(number));
  return files;
}

/// Under every layout the files and blocks stay and the last file moves. Each has the pin that
/// is named like the finding, and none without the precautions.
void expectHeld(Builder& disk, std::string_view code, const std::vector<int>& files,
                const Chain& blocks = {}) {
  const Finding finding = findingOf(disk.bytes(), code);
  EXPECT_EQ(finding.severity, Verdict::Caution);
  EXPECT_EQ(finding.files, ids(files));
  const size_t last = open(disk.bytes()).analyze().files.size() - 1;
  for (const Layout layout : kLayouts) {
    const Options options{.layout = layout, .reuse = Reuse::Unowned, .trial = false};
    const Buffer result = defragmented(disk.bytes(), options);
    for (const int file : files) expectUntouched(disk, result, blocksOf(disk.bytes(), file));
    expectUntouched(disk, result, blocks);
    EXPECT_NE(blocksOf(result, last), blocksOf(disk.bytes(), last));
    EXPECT_EQ(findingOf(result, code).files, finding.files);
    EXPECT_TRUE(defragmented(result, options) == result);
  }
  const Disk before = open(disk.bytes());
  const VolumeView view = before.view(0);
  const Pins with = pinBlocks(view, survey(view), Reuse::Blank);
  const Pins without = pinBlocks(view, survey(view), Reuse::Unowned, false);
  for (const BlockAddress block : blocks.empty() ? blocksOf(disk.bytes(), files.back()) : blocks) {
    EXPECT_EQ(describe(with[view.geometry().index(block)]).code, code) << block;
    EXPECT_EQ(without[view.geometry().index(block)], Pin::None) << block;
  }
}

/// A loader, five parts and a bystander.
class Game {
 public:
  explicit Game(Kind kind = Kind::D64, uint32_t seed = 1) : disk(kind, seed) {
    files.push_back(disk.file("BOOT", 5));
    for (int part = 0; part < 5; ++part) files.push_back(disk.file("PART", 6));
    files.push_back(disk.file("BYSTANDER", 60));
  }

  void poke(int at, int value) {
    disk.at(files[0].data[at / 254])[2 + at % 254] = static_cast<uint8_t>(value);
  }

  /// Writes a table into the loader. File -1 is an unused entry.
  void list(const std::vector<int>& listed, int at, int stride, int toSector) {
    for (const int file : listed) {
      const BlockAddress start = file < 0 ? BlockAddress{} : files[file].data.front();
      poke(at, start.track);
      poke(at + toSector, start.sector);
      at += stride;
    }
  }

  std::vector<FileId> held() {
    const Disk opened = open(disk.bytes());
    const Signs signs = readSigns(opened.view(0), survey(opened.view(0)));
    return signs.holds.empty() ? ids({}) : signs.holds.front().files;
  }

  Builder disk;
  std::vector<BuiltFile> files;
};

TEST(StartTable, PinsTheFilesThatItLists) {
  Game game;
  game.list({1, 2, 3, 4, 5}, 100, 2, 1);
  expectHeld(game.disk, "start-listed", {1, 2, 3, 4, 5});
  EXPECT_THAT(findingOf(game.disk.bytes(), "start-listed").message, HasSubstr("\"BOOT\""));
  EXPECT_EQ(pinAt(game.disk.bytes(), game.files[1].data.back()), Pin::StartListed);
}

TEST(StartTable, IsFoundInEveryShapeAndOrderAndAcrossBlocks) {
  const std::vector<std::pair<int, int>> shapes{{2, 1},  {2, -1},  {3, 1},    {4, 2}, {7, -3},
                                                {32, 1}, {1, 4},   {1, -4},   {1, 5}, {1, -16},
                                                {1, 63}, {1, 256}, {1, -256}, {2, 8}};
  uint32_t seed = 0;
  for (const auto& [stride, toSector] : shapes) {
    for (const Kind kind : {Kind::D64, Kind::D81, Kind::Dnp}) {
      Game game(kind, ++seed);
      game.list({5, 1, 4, 2}, 505 - static_cast<int>(seed % 7), stride, toSector);
      EXPECT_EQ(game.held(), ids({1, 2, 4, 5}))
          << stride << " " << toSector << " " << fileNameFor(kind);
    }
  }
}

TEST(StartTable, MayHaveHolesAndRepeatsAndListItsOwnFile) {
  Game game;
  game.list({5, -1, 1, 0, 2, 3, 3, -1, -1, 4}, 0, 2, 1);
  EXPECT_EQ(game.held(), ids({0, 1, 2, 3, 4, 5}));
}

TEST(StartTable, TakesThreeOtherFiles) {
  Game game;
  game.list({0, 1, 2, 1}, 40, 2, 1);
  EXPECT_THAT(game.held(), IsEmpty());
  game.list({1, 2, 3}, 400, 2, 1);
  EXPECT_EQ(game.held(), ids({1, 2, 3}));
}

TEST(StartTable, StandsOutFromPackedDataAndFromNoiseInOtherFiles) {
  Game game;
  Random random(1);
  for (int at = 0; at < 1000; ++at) game.poke(at, random.between(0, 255));
  for (const BlockAddress block : game.files.back().data) {
    std::generate_n(game.disk.at(block) + 2, 254, [&] { return random.between(0, 20); });
  }
  game.list({3, 1, 2}, 500, 1, 3);
  EXPECT_EQ(game.held(), ids({1, 2, 3}));
}

TEST(StartTable, SmallNumbersAndRampsAreNone) {
  for (uint32_t seed = 1; seed <= 4; ++seed) {
    Builder disk(Kind::D64, seed);
    Random random(seed);
    int ramp = 0;
    for (int file = 0; file < 30; ++file) {
      for (const BlockAddress block : disk.file("DATA", random.between(1, 4)).data) {
        std::generate_n(disk.at(block) + 2, 254, [&] {
          return file % 3 == 0 ? ++ramp / (1 + file % 4) % 36 : random.between(0, 20);
        });
      }
    }
    for (const Layout layout : {Layout::Dos, Layout::Linear, Layout::Scatter}) {
      const Buffer moved = defragmented(disk.bytes(), {.layout = layout, .precautions = false});
      EXPECT_THAT(findingsOf(moved), Not(Contains("start-listed"))) << seed;
    }
  }
}

/// Copies the header and the directory to another track, as cc1541 does.
Chain shadow(Builder& disk, int track) {
  Chain blocks;
  for (BlockAddress block = disk.medium().header; block.track != 0;
       block = addressAt(disk.bytes(), disk.medium().offset(block))) {
    const BlockAddress copy = blocks.emplace_back(BlockAddress{track, block.sector});
    std::copy_n(disk.at(block), 256, disk.at(copy));
    if (disk.at(copy)[0] != 0) disk.at(copy)[0] = static_cast<uint8_t>(track);
    disk.setFree(copy, false);
  }
  return blocks;
}

/// Nine files in two directory blocks, clear of tracks 1 and 19.
Builder nineFiles(Kind kind = Kind::D64) {
  Builder disk(kind);
  for (int file = 0; file < 9; ++file) disk.fileAt("PART", {{3 + file, 1}, {30, file}});
  return disk;
}

void addBystander(Builder& disk) {
  Chain chain;
  for (int sector = 0; sector < 17; ++sector)
    chain.insert(chain.end(), {{2, sector}, {35, sector}});
  disk.fileAt("BYSTANDER", chain);
}

TEST(ShadowDirectory, PinsItselfAndTheFilesThatItLists) {
  for (const auto& [kind, track] : {std::pair{Kind::D64, 19}, {Kind::D64, 1}, {Kind::D81, 77}}) {
    Builder disk = nineFiles(kind);
    const Chain blocks = shadow(disk, track);
    addBystander(disk);
    expectHeld(disk, "shadow-directory", {0, 1, 2, 3, 4, 5, 6, 7, 8}, blocks);
  }
}

TEST(ShadowDirectory, MayBeFreeAndListOtherNamesAndHiddenFiles) {
  Builder disk = nineFiles();
  const BuiltFile hidden = disk.fileAt("HIDDEN", {{25, 0}, {25, 1}});
  Chain blocks = shadow(disk, 19);
  for (const BlockAddress block : blocks) disk.setFree(block, true);
  disk.bytes()[hidden.entry + 2] = 0;
  for (size_t slot = 0; slot < 8; ++slot) disk.at({18, 1})[32 * slot + 5] = '*';
  addBystander(disk);
  blocks.insert(blocks.end(), hidden.data.begin(), hidden.data.end());
  expectHeld(disk, "shadow-directory", {0, 1, 2, 3, 4, 5, 6, 7, 8}, blocks);
}

TEST(ShadowDirectory, IsWhatOtherReadersFindWhereA1581DoesNotLook) {
  Builder disk(Kind::D81);
  Chain blocks = disk.fileAt("OLD", {{9, 0}, {9, 1}}).data;
  disk.fileAt("BOTH", {{7, 7}});
  addBystander(disk);
  std::copy_n(disk.at({40, 3}), 256, disk.at({40, 9}));
  disk.at({40, 9})[2] = disk.at({40, 3})[64 + 2] = 0;
  disk.setFree({40, 9}, false);
  disk.link({40, 0}, {40, 9});
  blocks.push_back({40, 3});
  expectHeld(disk, "shadow-directory", {0}, blocks);
}

TEST(ShadowDirectory, RemainsOfADirectoryAreNone) {
  Builder disk = nineFiles();
  std::copy_n(disk.at({18, 1}), 256, disk.at({18, 9}));
  // The drive writes a last block from a buffer that held the directory before.
  for (const BlockAddress last : {BlockAddress{30, 0}, BlockAddress{20, 0}}) {
    std::copy_n(disk.at({18, 1}), 256, disk.at(last));
    disk.link(last, {0, 3});
  }
  EXPECT_THAT(findingsOf(disk.bytes()), ElementsAre("leftovers"));
}

TEST(GeosBoot, PinsBootAndSystemFilesAndWhateverHoldsTheFixedBlocks) {
  Builder disk;
  disk.fileAt("64", {{5, 0}, {19, 13}, {6, 0}});
  disk.fileAt("128", {{24, 4}, {7, 0}});
  const BuiltFile unlisted = disk.fileAt("UNLISTED", {{20, 15}, {8, 0}});
  disk.bytes()[unlisted.entry + 2] = 0;
  const size_t boot = disk.geos("GEOS", 2).entry;
  disk.bytes()[disk.vlir("DESK TOP", {3, 2}).entry + 0x18] = 4;
  disk.file("NOTES", 40);
  EXPECT_THAT(findingsOf(disk.bytes()), Not(Contains("geos-boot")));
  disk.bytes()[boot + 0x18] = 12;
  expectHeld(disk, "geos-boot", {0, 1, 2, 3}, unlisted.data);
}

TEST(Transwarp, ItsTracksStayAllocatedAndUnchanged) {
  for (const bool scrambled : {false, true}) {
    Builder disk;
    disk.fileAt("BOOT", {{18, 10}});
    Chain blocks;
    for (const int track : {17, 16, 19, 20}) {
      for (int sector = 0; sector < disk.medium().sectors(track); ++sector) {
        blocks.push_back({track, sector});
        disk.setFree(blocks.back(), false);
        disk.write(disk.medium().offset(blocks.back()), "RAW DATA");
      }
    }
    for (const auto& [track, count] : {std::pair{17, 42}, {19, 38}}) {
      uint8_t* entry = &disk.bytes()[disk.entry("PART", kPrg, {18, 10}, count)];
      std::copy_n("TW", 2, entry + 0x15);
      entry[0x17] = static_cast<uint8_t>(255 - track - count);
      entry[0x18] = static_cast<uint8_t>(scrambled ? 200 : track);
    }
    addBystander(disk);
    expectHeld(disk, "transwarp", {1, 2}, blocks);
  }
}

bool isWithin35Tracks(const Chain& blocks) {
  return std::all_of(blocks.begin(), blocks.end(),
                     [](BlockAddress block) { return block.track <= 35; });
}

/// Scattered over tracks 1 to 35 but for the directory's.
Chain nearBlocks(const Builder& disk) {
  Chain blocks = disk.medium().blocks();
  std::erase_if(blocks, [](BlockAddress block) { return block.track > 35 || block.track == 18; });
  Random(1).shuffle(blocks);
  return blocks;
}

TEST(Reach, AFileThatAPlain1541ReadsStaysSoAfterEveryStep) {
  for (const Kind kind : {Kind::D71, Kind::SpeedDos}) {
    Builder built(kind);
    const Chain near = nearBlocks(built);
    built.fileAt("FAR", {{36, 0}, near[0], {40, 3}});
    built.fileAt("A", {near.begin() + 1, near.begin() + 330});
    built.fileAt("B", {near.begin() + 330, near.end()});
    EXPECT_EQ(findingOf(built.bytes(), "within-reach").files, ids({1, 2}));
    for (const Layout layout : kLayouts) {
      const Options options{.layout = layout, .trial = false};
      Disk disk = open(built.bytes());
      Plan& plan = planOf(disk, options);
      EXPECT_GT(plan.length(), 600);
      while (const std::optional<Step> step = plan.step()) {
        ASSERT_TRUE(step->file == FileId{0} || step->to.track <= 35);
      }
      EXPECT_TRUE(defragmented(bytesOf(disk), options) == bytesOf(disk));
    }
    EXPECT_FALSE(isWithin35Tracks(
        blocksOf(defragmented(built, {.layout = Layout::Scatter, .precautions = false}), 1)));
  }
}

TEST(Reach, WithSideOneFullToTheLastBlockStepsExchange) {
  Builder built(Kind::D71);
  Chain near = nearBlocks(built);
  for (int sector = 2; sector < 19; ++sector) near.push_back({18, sector});
  built.fileAt("A", near);
  Disk disk = open(built.bytes());
  Plan& plan = planOf(disk, {.layout = Layout::Linear});
  while (const std::optional<Step> step = plan.step()) {
    ASSERT_TRUE(step->exchange && isWithin35Tracks({step->from, step->to}));
  }
  EXPECT_EQ(blocksOf(bytesOf(disk), 0).back(), (BlockAddress{35, 16}));
}

}  // namespace
}  // namespace cbm_defrag::test
