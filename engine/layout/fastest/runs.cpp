#include "runs.h"

#include <queue>

#include "../../support/order.h"
#include "../../timing/measure.h"

namespace cbm_defrag {
namespace {

/// Consecutive blocks of a file.
using Part = std::span<const BlockIndex>;

/// Open places that a file can fill without a jump, leading away from the directory.
struct Stretch {
  std::vector<BlockIndex> places;
  std::vector<Part> parts;
  size_t used = 0;

  size_t room() const { return places.size() - used; }
  void add(Part part) {
    parts.push_back(part);
    used += part.size();
  }
};

std::vector<Stretch> findStretches(const Draft& draft) {
  const Geometry& geometry = draft.volume.geometry;
  std::vector<BlockIndex> places = draft.space.all();
  sortBy(places, [&](BlockIndex block) {
    const int track = geometry.track(block);
    const int offset = geometry.cylinder(track) - draft.volume.directoryTrack();
    // Each side of the disk has two arms, which lead from the directory down and up.
    const int arm = 2 * geometry.side(track) + (offset < 0 ? 0 : 1);
    return arm * (geometry.lastTrack() + 1) +
           geometry.distance(track, draft.volume.directoryTrack());
  });
  std::vector<Stretch> stretches;
  BlockIndex last = kNoBlock;
  for (const BlockIndex place : places) {
    if (last == kNoBlock ||
        !continuesRun(draft.volume, geometry.address(last), geometry.address(place))) {
      stretches.emplace_back();
    }
    stretches.back().places.push_back(last = place);
  }
  return stretches;
}

/// Indexes by rank, the highest first, and the lowest index among equals.
class Ranking {
 public:
  bool empty() const { return queue_.empty(); }
  int64_t topRank() const { return queue_.top().first; }
  void push(size_t index, int64_t rank) { queue_.emplace(rank, -static_cast<int64_t>(index)); }
  size_t pop() {
    const auto index = static_cast<size_t>(-queue_.top().second);
    queue_.pop();
    return index;
  }

 private:
  std::priority_queue<std::pair<int64_t, int64_t>> queue_;
};

int64_t nearness(const Draft& draft, const Stretch& stretch) {
  const Geometry& geometry = draft.volume.geometry;
  return -geometry.distance(geometry.track(stretch.places[stretch.used]),
                            draft.volume.directoryTrack());
}

/// Each file goes to the nearest stretch that holds it whole. This gives the least travel, but may
/// leave no room for the largest files, and then returns false.
bool shareOutSmallestFirst(const Draft& draft, std::vector<Stretch>& stretches) {
  std::vector<const File*> files = draft.files;
  sortBy(files, [](const File* file) { return file->blocks.size(); });
  Ranking byNearness;
  for (size_t index = 0; index < stretches.size(); ++index)
    byNearness.push(index, nearness(draft, stretches[index]));
  for (auto file = files.begin(); file != files.end();) {
    if (byNearness.empty()) return false;
    const size_t index = byNearness.pop();
    Stretch& stretch = stretches[index];
    if (stretch.room() < (*file)->blocks.size()) continue;
    stretch.add((*file++)->blocks);
    if (stretch.room() != 0) byNearness.push(index, nearness(draft, stretch));
  }
  return true;
}

/// For a crowded disk. As the files get smaller, more stretches become large enough. A file that
/// fits none is split over the largest.
void shareOutLargestFirst(const Draft& draft, std::vector<Stretch>& stretches) {
  std::vector<Part> waiting;
  Ranking bySize;
  for (const File* file : draft.files) {
    bySize.push(waiting.size(), static_cast<int64_t>(file->blocks.size()));
    waiting.emplace_back(file->blocks);
  }
  Ranking byRoom;
  Ranking byNearness;
  for (size_t index = 0; index < stretches.size(); ++index) {
    byRoom.push(index, static_cast<int64_t>(stretches[index].room()));
  }
  while (!bySize.empty()) {
    while (!byRoom.empty() && byRoom.topRank() >= bySize.topRank()) {
      const size_t index = byRoom.pop();
      byNearness.push(index, nearness(draft, stretches[index]));
    }
    const size_t file = bySize.pop();
    const size_t index = byNearness.empty() ? byRoom.pop() : byNearness.pop();
    Stretch& stretch = stretches[index];
    const size_t blocks = std::min(waiting[file].size(), stretch.room());
    stretch.add(waiting[file].first(blocks));
    waiting[file] = waiting[file].subspan(blocks);
    if (!waiting[file].empty()) bySize.push(file, static_cast<int64_t>(waiting[file].size()));
    if (stretch.room() != 0) byRoom.push(index, static_cast<int64_t>(stretch.room()));
  }
}

void fill(Draft& draft, Stretch& stretch) {
  const Geometry& geometry = draft.volume.geometry;
  const int interleave = draft.volume.format.interleave.file;
  sortBy(stretch.parts, [](Part part) { return part.size(); });
  auto place = stretch.places.begin();
  int sector = 0;
  for (const Part part : stretch.parts) {
    for (const BlockIndex block : part) {
      const BlockIndex next = *place++;
      draft.placement[block] =
          interleave == 1 ? next : draft.space.takeFrom({geometry.track(next), sector});
      sector = geometry.address(draft.placement[block]).sector + interleave;
    }
  }
}

}  // namespace

void placeInRuns(Draft& draft) {
  std::vector<Stretch> stretches = findStretches(draft);
  if (!shareOutSmallestFirst(draft, stretches)) {
    stretches = findStretches(draft);
    shareOutLargestFirst(draft, stretches);
  }
  for (Stretch& stretch : stretches) fill(draft, stretch);
}

}  // namespace cbm_defrag
