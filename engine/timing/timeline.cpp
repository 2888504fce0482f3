#include "timeline.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>

namespace cbm_defrag {
namespace {

/// How long a head swings after a seek, as the loaders that go block by block show it.
constexpr Micros kSettling = 90'000;

/// Adds one load to a timeline, by watching the simulator.
///
/// For a loader that reads whole tracks the model gives only the length of a visit. Its blocks are
/// shown within that time, each as it comes by.
class Recorder {
 public:
  Recorder(const Simulator& simulator, Timeline& timeline, BlockAddress directoryBlock)
      : simulator_(simulator),
        platter_(simulator.platter()),
        timeline_(timeline),
        start_(timeline.micros),
        firstRead_(timeline.blocks.size()),
        progress_(simulator.start(directoryBlock)),
        angle_(static_cast<Micros>(
            (progress_.phase + platter_.revolution() - progress_.elapsed % platter_.revolution()) %
            platter_.revolution())) {
    // The start-up ends with the revolution in which the directory is first read.
    visit_.leave = std::max(start_, now() - platter_.revolution());
    visit_.blocks.push_back(directoryBlock);
  }

  void search(BlockAddress block) { follow(block, kNoFile); }
  void read(BlockAddress block, FileId file) { follow(block, file); }

  void finish(FileId file) {
    endVisit(now());
    timeline_.micros = start_ + simulator_.finish(progress_);
    timeline_.loads.push_back({file, start_, timeline_.micros, angle_});
    // A G64 may have its sectors closer together, or in another order, than the model allows for.
    int64_t latest = start_;
    for (size_t at = firstRead_; at < timeline_.blocks.size(); ++at) {
      Timeline::Read& read = timeline_.blocks[at];
      for (int64_t* time : {&read.leave, &read.arrive, &read.read, &read.done})
        *time = latest = std::clamp(*time, latest, timeline_.micros);
    }
  }

 private:
  /// Blocks that are read together, in any order.
  struct Visit {
    std::vector<BlockAddress> blocks;
    FileId file = kNoFile;
    int64_t leave = 0;
    int tracksMoved = 0;
  };

  int64_t now() const { return start_ + progress_.elapsed; }
  Micros lengthOf(BlockAddress block) const { return platter_.track(block.track).slot; }

  int64_t nextPassing(BlockAddress block, int64_t from) const {
    const auto phase = static_cast<Micros>((angle_ + from - start_) % platter_.revolution());
    return from + platter_.waitFor(block, phase);
  }

  void follow(BlockAddress block, FileId file) {
    const Progress before = progress_;
    const int64_t then = now();
    const Fetch fetch =
        file == kNoFile ? simulator_.search(progress_, block) : simulator_.read(progress_, block);
    if (fetch.passed != 0) {
      endVisit(then);
      const int64_t done = then + fetch.passed;
      timeline_.blocks.push_back(
          {block, file, then + fetch.leave, then + fetch.arrive, done - lengthOf(block), done});
    } else if (file != kNoFile && simulator_.model().technique == Technique::Guessing) {
      addGuess(block);
    } else {
      if (progress_.lane != before.lane || file != visit_.file) {
        endVisit(then);
        visit_ = {{}, file, then, std::abs(progress_.cylinder - before.cylinder)};
      }
      visit_.blocks.push_back(block);
    }
  }

  /// It was read right behind the sector before it.
  void addGuess(BlockAddress block) {
    auto behind = timeline_.blocks.end();
    while (behind[-1].block != BlockAddress{block.track, block.sector - 1}) --behind;
    const int64_t free = behind[-1].done;
    timeline_.blocks.insert(behind,
                            {block, behind[-1].file, free, free, free, free + lengthOf(block)});
  }

  void endVisit(int64_t end) {
    if (visit_.blocks.empty()) return;
    const LoaderModel& model = simulator_.model();
    const Micros length = lengthOf(visit_.blocks.front());
    int64_t arrive = visit_.leave + model.step * visit_.tracksMoved;
    if (visit_.tracksMoved != 0)
      arrive += std::clamp<int64_t>(end - arrive - platter_.revolution() - length, 0, kSettling);

    const size_t known = timeline_.blocks.size();
    // A loader that sends between the blocks gets the longest pause for that with which it is
    // still done in time. With none, a single revolution always does.
    const bool pauses = model.gather != 0 && visit_.file != kNoFile;
    int64_t pause = pauses ? (end - arrive) / static_cast<int64_t>(visit_.blocks.size()) : 0;
    while (readAsTheyCome(arrive, pause) > end && pause > 0) {
      timeline_.blocks.resize(known);
      pause = std::max<int64_t>(0, pause - length);
    }
    // A 1581 starts up in less than a revolution, since it has the directory in memory.
    while (visit_.file == kNoFile && timeline_.blocks.size() > known &&
           timeline_.blocks.back().done > end)
      timeline_.blocks.pop_back();
    visit_.blocks.clear();
  }

  /// Returns when the last block has passed.
  int64_t readAsTheyCome(int64_t arrive, int64_t pause) {
    int64_t leave = visit_.leave;
    for (auto next = visit_.blocks.begin(); next != visit_.blocks.end(); ++next) {
      std::iter_swap(
          next, std::min_element(next, visit_.blocks.end(), [&](BlockAddress a, BlockAddress b) {
            return nextPassing(a, arrive) < nextPassing(b, arrive);
          }));
      const int64_t read = nextPassing(*next, arrive);
      const int64_t done = read + lengthOf(*next);
      timeline_.blocks.push_back({*next, visit_.file, leave, arrive, read, done});
      // Without a pause it misses no sector, even one that a G64 has closer than usual.
      leave = arrive = pause == 0 ? read : done + pause;
    }
    return timeline_.blocks.back().done;
  }

  const Simulator& simulator_;
  const Platter& platter_;
  Timeline& timeline_;
  int64_t start_;
  size_t firstRead_;
  Progress progress_;
  Micros angle_;
  Visit visit_;
};

}  // namespace

Timeline emptyTimeline(const Volume& volume, Spin spin) {
  const Geometry& geometry = volume.geometry;
  const Platter platter(volume, spin);
  Timeline timeline;
  timeline.revolution = platter.revolution();
  for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track) {
    std::vector<Micros> starts(geometry.sectors(track));
    for (int sector = 0; sector < geometry.sectors(track); ++sector)
      starts[sector] = platter.waitFor({track, sector}, 0);
    timeline.tracks.push_back({track, geometry.cylinder(track), geometry.side(track),
                               std::move(starts), platter.track(track).slot});
  }
  return timeline;
}

Result<Timeline> timelineOf(const Volume& volume, const Survey& survey, const Placement& placement,
                            const LoaderModel& model, std::optional<FileId> file) {
  assert(!file || number(*file) < survey.files.size());
  const Simulator simulator(volume, model);
  const auto placeOf = [&](BlockIndex block) { return volume.geometry.address(placement[block]); };
  Timeline timeline = emptyTimeline(volume);
  size_t blocks = 0;
  for (uint32_t index = 0; index < survey.files.size(); ++index) {
    const FileId id{index};
    const File& entry = survey.file(id);
    if (file.value_or(id) != id || !isTimed(survey, entry)) continue;
    blocks += 1 + entry.directoryBlock + survey.blocksOf(entry).size();
    if (blocks > kMostTimelineBlocks)
      return Error{"too-large",
                   "Loading all of these files reads too many blocks to show. Choose one file."};

    const std::vector<BlockIndex>& directory = survey.directories[entry.directory].blocks;
    Recorder recorder(simulator, timeline, placeOf(directory.front()));
    for (size_t at = 1; at <= entry.directoryBlock; ++at) recorder.search(placeOf(directory[at]));
    for (const BlockIndex block : survey.blocksOf(entry)) recorder.read(placeOf(block), id);
    recorder.finish(id);
  }
  return timeline;
}

}  // namespace cbm_defrag
