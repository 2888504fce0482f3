#include "measure.h"

namespace cbm_defrag {
namespace {

constexpr Micros kNominalRevolution = 200'000;

void addTravel(Effort& effort, const Volume& volume, std::span<const BlockAddress> path) {
  const Geometry& geometry = volume.geometry;
  effort.fragments = 1;
  effort.headTravel = geometry.distance(volume.directoryTrack(), path.front().track);
  for (size_t at = 1; at < path.size(); ++at) {
    effort.headTravel += geometry.distance(path[at - 1].track, path[at].track);
    effort.fragments += continuesRun(volume, path[at - 1], path[at]) ? 0 : 1;
  }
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

Measurement measure(const Volume& volume, const Survey& survey, const Placement& placement,
                    std::optional<Loader> asked, Spin spin) {
  std::vector<Simulator> simulators;
  std::vector<SearchResults> searches;
  for (const LoaderModel& model : loadersFor(volume.format.drive)) {
    if (model.standing == Standing::OnRequest && model.loader != asked) continue;
    simulators.emplace_back(volume, model, spin);
    searches.push_back(searchDirectories(simulators.back(), volume.geometry, survey, placement));
  }
  Measurement result{{}, std::vector<Effort>(survey.files.size())};
  std::vector<BlockAddress> path;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    const File& owner = file.sameAs == kNoFile ? file : survey.file(file.sameAs);
    if (owner.blocks.empty() || file.damage != Damage::None || owner.damage != Damage::None)
      continue;
    Effort& effort = result.files[index];
    const bool timed = file.reader == Reader::Loader && !simulators.empty();
    if (&owner != &file && !timed) {
      effort = result.files[number(file.sameAs)];
    } else {
      path.clear();
      for (const BlockIndex block : owner.blocks)
        path.push_back(volume.geometry.address(placement[block]));
      addTravel(effort, volume, path);
    }
    for (size_t which = 0; timed && which < simulators.size(); ++which) {
      const Simulator& simulator = simulators[which];
      Progress progress = searches[which][file.directory][file.directoryBlock];
      for (const BlockAddress block : path) simulator.read(progress, block);
      effort.micros[static_cast<size_t>(simulator.model().loader)] = simulator.finish(progress);
    }
    result.total += effort;
  }
  return result;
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
  constexpr Micros kStep = 30'000;
  return kNominalRevolution + kStep * tracks;
}

Micros pacedCost(const Geometry& geometry, BlockAddress from, BlockAddress to, int interleave) {
  if (from.track != to.track) return pacedHopCost(geometry.distance(from.track, to.track));
  const int sectors = geometry.sectors(to.track);
  const int late = (to.sector - from.sector - interleave + 2 * sectors) % sectors;
  return (interleave + late) * kNominalRevolution / sectors;
}

}  // namespace cbm_defrag
