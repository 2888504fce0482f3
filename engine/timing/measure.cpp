#include "measure.h"

#include <algorithm>
#include <cassert>

namespace cbm_defrag {
namespace {

const File& ownerOf(const Survey& survey, const File& file) {
  return file.sameAs == kNoFile ? file : survey.file(file.sameAs);
}

bool isReadable(const Survey& survey, const File& file) {
  const File& owner = ownerOf(survey, file);
  return !owner.blocks.empty() && file.damage == Damage::None && owner.damage == Damage::None;
}

Effort travelOf(const Volume& volume, const File& file, const Placement& placement) {
  const Geometry& geometry = volume.geometry;
  Effort effort;
  BlockAddress from{volume.directoryTrack(), 0};
  for (const BlockIndex block : file.blocks) {
    const BlockAddress to = geometry.address(placement[block]);
    effort.headTravel += geometry.distance(from.track, to.track);
    if (effort.fragments == 0 || !continuesRun(volume, from, to)) ++effort.fragments;
    from = to;
  }
  return effort;
}

}  // namespace

Effort& Effort::operator+=(const Effort& other) {
  for (size_t loader = 0; loader < micros.size(); ++loader) micros[loader] += other.micros[loader];
  fragments += other.fragments;
  headTravel += other.headTravel;
  return *this;
}

SearchResults searchDirectories(const Simulator& simulator, const Geometry& geometry,
                                const Survey& survey, const Placement& placement) {
  SearchResults results;
  for (const Directory& directory : survey.directories) {
    std::vector<Progress>& found = results.emplace_back();
    Progress progress;
    for (const BlockIndex block : directory.blocks) {
      const BlockAddress address = geometry.address(placement[block]);
      if (found.empty()) {
        progress = simulator.start(address);
      } else {
        simulator.search(progress, address);
      }
      found.push_back(progress);
    }
  }
  return results;
}

bool isTimed(const Survey& survey, const File& file) {
  return !file.pace && isReadable(survey, file);
}

std::vector<int64_t> loadTimes(const Simulator& simulator, const Geometry& geometry,
                               const Survey& survey, const Placement& placement) {
  const SearchResults searches = searchDirectories(simulator, geometry, survey, placement);
  std::vector<int64_t> times(survey.files.size());
  // By owner, the time from its first block on, which is the same for all of its entries.
  constexpr int64_t kUnknown = -1;
  std::vector<int64_t> rests(survey.files.size(), kUnknown);
  for (size_t index = 0; index < times.size(); ++index) {
    const File& file = survey.files[index];
    if (!isTimed(survey, file)) continue;
    const std::span<const BlockIndex> blocks = survey.blocksOf(file);
    Progress progress = searches[file.directory][file.directoryBlock];
    simulator.read(progress, geometry.address(placement[blocks.front()]));
    const int64_t opened = progress.elapsed;
    int64_t& rest = rests[file.sameAs == kNoFile ? index : number(file.sameAs)];
    if (rest == kUnknown) {
      for (const BlockIndex block : blocks.subspan(1))
        simulator.read(progress, geometry.address(placement[block]));
      rest = simulator.finish(progress) - opened;
    }
    times[index] = opened + rest;
  }
  return times;
}

int64_t totalLoadTime(const Simulator& simulator, const Geometry& geometry, const Survey& survey,
                      const Placement& placement) {
  int64_t total = 0;
  for (const int64_t time : loadTimes(simulator, geometry, survey, placement)) total += time;
  return total;
}

Measurement measure(const Volume& volume, const Survey& survey, const Placement& placement,
                    std::optional<Loader> asked, Spin spin) {
  Measurement result{{}, std::vector<Effort>(survey.files.size())};
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    if (!isReadable(survey, file)) continue;
    assert(file.sameAs == kNoFile || number(file.sameAs) < index);
    result.files[index] = file.sameAs == kNoFile ? travelOf(volume, file, placement)
                                                 : result.files[number(file.sameAs)];
  }
  const Platter platter(volume, spin);
  for (const LoaderModel& model : loadersFor(volume.format.drive)) {
    if (model.standing == Standing::OnRequest && model.loader != asked) continue;
    const std::vector<int64_t> times =
        loadTimes({platter, model}, volume.geometry, survey, placement);
    for (size_t index = 0; index < times.size(); ++index)
      result.files[index].micros[static_cast<size_t>(model.loader)] = times[index];
  }
  for (const Effort& effort : result.files) result.total += effort;
  return result;
}

int64_t leastMicros(const Volume& volume, const Survey& survey, Loader loader) {
  const LoaderModel* model = modelOf(loader, volume.format.drive);
  if (model == nullptr) return 0;
  const Geometry& geometry = volume.geometry;
  const Simulator simulator(volume, *model);
  int64_t pace = INT64_MAX;
  for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track)
    pace = std::min<int64_t>(pace, simulator.bestPace(track));
  const int64_t longestTrack = geometry.sectors(geometry.firstTrack());
  // The stock loader seeks while it sends.
  const int64_t perVisit = model->technique == Technique::ReadAhead ? 0 : model->perVisit;

  const SearchResults searches =
      searchDirectories(simulator, geometry, survey, everythingInPlace(geometry.blockCount()));
  int64_t total = 0;
  for (const File& file : survey.files) {
    if (!isTimed(survey, file)) continue;
    const auto further = static_cast<int64_t>(survey.blocksOf(file).size()) - 1;
    total += searches[file.directory][file.directoryBlock].elapsed + model->open + model->perBlock +
             further * pace + (1 + further / longestTrack) * perVisit;
  }
  return total;
}

bool continuesRun(const Volume& volume, BlockAddress from, BlockAddress to) {
  const Geometry& geometry = volume.geometry;
  const int tracks = geometry.distance(from.track, to.track);
  const bool overDirectory = tracks == 2 && from.track + to.track == 2 * volume.directoryTrack();
  if (tracks > 1 && !overDirectory) return false;
  if (volume.format.interleave.file > 1) return true;
  if (from.track == to.track) return to.sector == from.sector + 1;
  return to.sector == 0 && from.sector == geometry.sectors(from.track) - 1;
}

Micros pacedHopCost(int tracks) {
  // A step as the 1541's DOS makes it, and a revolution to settle and find the sector.
  constexpr Micros kStep = 30'000;
  return kNominalRevolution + kStep * tracks;
}

Micros pacedCost(const Geometry& geometry, BlockAddress from, BlockAddress to, int interleave) {
  if (from.track != to.track) return pacedHopCost(geometry.distance(from.track, to.track));
  const int sectors = geometry.sectors(to.track);
  const int late = (to.sector - from.sector - interleave + 2 * sectors) % sectors;
  return (interleave + late) * kNominalRevolution / sectors;
}

bool isPaced(const Volume& volume, const File& file) {
  return file.pace || volume.format.drive == Drive::Unmeasured;
}

int64_t pacedMicros(const Volume& volume, const Survey& survey, const Placement& placement) {
  // The DOS itself goes one sector short whenever it wraps round, so that cannot be too tight.
  const Pace drivesOwn{std::max(1, volume.format.interleave.file - 1)};
  int64_t total = 0;
  for (const File& file : survey.files) {
    if (!isPaced(volume, file)) continue;
    // On a drive that was not measured, all files are laid out at its own interleave.
    const Pace pace = volume.format.drive == Drive::Unmeasured ? drivesOwn : *file.pace;
    BlockAddress from{volume.directoryTrack(), 0};
    for (const BlockIndex block : file.blocks) {
      const BlockAddress to = volume.geometry.address(placement[block]);
      total += pacedCost(volume.geometry, from, to, pace.on(to.track));
      from = to;
    }
  }
  return total;
}

}  // namespace cbm_defrag
