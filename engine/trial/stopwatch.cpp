// Between two blocks a loader is busy, then perhaps moves the head, and then listens. To catch a
// block it must be listening some time before that block begins: its lead. The machine tells when
// it began to listen. The lead shows in which blocks it caught, and which went by for another turn.

#include "stopwatch.h"

#include <algorithm>
#include <cstdlib>

#include "../support/order.h"

namespace cbm_defrag {
namespace {

/// The leads that are tried, in steps. DOS, the slowest, wants a job three sectors early.
constexpr Micros kLeadStep = 1'000;
constexpr Micros kLongestLead = 60'000;
/// What is assumed where no block was missed: for a job of DOS, and for code that reads by itself.
constexpr Micros kUsualJobLead = 24'000;
constexpr Micros kUsualDirectLead = 1'000;
/// A lead that is too short costs a turn, one that is too long a sector or two.
constexpr int kWeightOfMiss = 4;
/// Over two serial lines, no loader sends a block sooner.
constexpr Micros kShortestSending = 12'000;
/// From fewer blocks than these, a file's pace says less than that of the whole disk.
constexpr size_t kLeastSamples = 6;
/// Loaders step at 4 to 30 ms a track. Few seeks are long enough to tell, or for it to matter.
constexpr Micros kUsualStep = 15'000;
/// Assumed where the head never moved: as DOS does it.
constexpr Micros kUsualSettling = 100'000;
/// A longer wait before a file depends on the program, and on the keys that it waits for.
constexpr Cycle kLongestOpen = kCyclesPerSecond / 2;

int tracksBetween(const Sighting& from, const Sighting& to) {
  return std::abs(to.read.block.track - from.read.block.track);
}

/// Calls `visit` for each two blocks of one file that the own loader read without a pause.
template <class Visit>
void forEachPair(const Reading& reading, Visit visit) {
  for (size_t at = 1; at < reading.sightings.size(); ++at) {
    const Sighting& from = reading.sightings[at - 1];
    const Sighting& to = reading.sightings[at];
    if (to.own && to.file != kNoFile && to.file == from.file && to.block != from.block &&
        to.read.ended - from.read.ended <= kPause)
      visit(from, to);
  }
}

Micros leadOf(const Platter& platter, std::span<const Reading* const> readings) {
  std::vector<Micros> waits;
  Micros usual = kUsualDirectLead;
  for (const Reading* reading : readings) {
    forEachPair(*reading, [&](const Sighting& /*from*/, const Sighting& to) {
      if (to.read.byJob) usual = kUsualJobLead;
      const Cycle begins = to.read.ended - platter.track(to.read.block.track).slot;
      waits.push_back(static_cast<Micros>(std::max<Cycle>(begins - to.read.arrived, 0)));
    });
  }
  const auto badness = [&](Micros lead) {
    int64_t wrong = 0;
    for (const Micros wait : waits) {
      const bool missed = wait >= platter.revolution();
      const bool wouldMiss = wait % platter.revolution() < lead;
      if (missed != wouldMiss) wrong += missed ? kWeightOfMiss : 1;
    }
    return wrong * 2 * kLongestLead + std::abs(lead - usual);
  };
  Micros best = 0;
  for (Micros lead = kLeadStep; lead <= kLongestLead; lead += kLeadStep) {
    if (badness(lead) < badness(best)) best = lead;
  }
  return best;
}

Micros median(std::vector<Micros> times, Micros otherwise) {
  sortBy(times, [](Micros time) { return time; });
  return times.empty() ? otherwise : times[times.size() / 2];
}

/// The one spacing that costs least for all of `needs`: each that is longer loses
/// whole turns.
Micros bestSpacing(const std::vector<Micros>& needs, Micros revolution) {
  Micros best = 0;
  int64_t least = INT64_MAX;
  for (const Micros longest : needs) {
    const Micros spacing = longest % revolution;
    int64_t total = 0;
    for (const Micros need : needs)
      total += ((spacing - need) % revolution + revolution) % revolution;
    if (total < least) {
      least = total;
      best = spacing;
    }
  }
  // Whole turns more make no difference to the layout, but a longer time needs a wider margin.
  const Micros turns = (median(needs, 0) - best + revolution / 2) / revolution;
  return best + std::max(turns, 0) * revolution;
}

/// A loader that takes blocks in any order loses no turn by a miss, so the spacing to aim for is
/// its shortest: that of the quickest quarter of the blocks that it sent, and did not just look at.
Micros shortestSpacing(std::vector<Micros> needs) {
  std::erase_if(needs, [](Micros need) { return need < kShortestSending; });
  sortBy(needs, [](Micros need) { return need; });
  return needs.empty() ? 0 : needs[needs.size() / 4];
}

size_t directoryVisits(const Reading& reading) {
  size_t visits = 0;
  bool there = false;
  for (const Sighting& sighting : reading.sightings) {
    const bool directory = sighting.own && sighting.block != kNoBlock && sighting.file == kNoFile;
    visits += directory && !there ? 1 : 0;
    there = directory || (there && sighting.block == kNoBlock);
  }
  return visits;
}

LoaderProfile::Load loadOf(const Reading& reading, const FileRead& file, const LoaderModel& model,
                           Micros lead) {
  LoaderProfile::Load load{file.file, model.perBlock};
  // What a whole-track loader read before, and when it began a file, is a matter of chance.
  if (file.first == 0 || model.technique != Technique::BlockByBlock) return load;
  const Sighting& from = reading.sightings[file.first - 1];
  const Sighting& to = reading.sightings[file.first];
  load.after = from.block;
  const Cycle gap = to.read.arrived - from.read.ended;
  const int tracks = tracksBetween(from, to);
  const Micros seek = tracks == 0 ? 0 : model.perVisit + model.step * tracks;
  if (gap - seek <= kLongestOpen) load.open = static_cast<Micros>(gap) - seek + lead;
  return load;
}

}  // namespace

LoaderProfile profileOf(const Platter& platter, const Survey& survey,
                        std::span<const Reading* const> readings) {
  const Reading& reading = *readings.back();
  const Micros lead = leadOf(platter, readings);
  LoaderProfile profile;
  profile.needs = PerBlock<Micros>(survey.role.blocks().size());
  std::vector<Micros> all;
  std::vector<Micros> hops;
  std::vector<Micros> seeks;
  std::vector<std::vector<Micros>> byFile(survey.files.size());
  forEachPair(reading, [&](const Sighting& from, const Sighting& to) {
    const auto need = static_cast<Micros>(to.read.arrived - from.read.ended) + lead;
    const int tracks = tracksBetween(from, to);
    if (tracks != 0) {
      seeks.push_back(static_cast<Micros>(to.read.arrived - to.read.sought) - kUsualStep * tracks);
      return hops.push_back(need - kUsualStep * tracks);
    }
    all.push_back(need);
    byFile[number(to.file)].push_back(need);
    profile.needs[from.block] = std::max(profile.needs[from.block], need);
  });

  LoaderModel& model = profile.model;
  model.technique = reading.technique;
  const bool inOrder = reading.technique == Technique::BlockByBlock;
  model.perBlock = inOrder ? bestSpacing(all, platter.revolution()) : shortestSpacing(all);
  model.step = kUsualStep;
  // Some loaders move the head while they send, and then a seek costs less than it takes.
  const Micros added = median(hops, model.perBlock + kUsualSettling) - median(all, model.perBlock);
  model.perVisit = std::max(-kUsualStep, std::min(added, median(seeks, kUsualSettling)));
  for (const FileRead& file : reading.files) {
    if (!file.own) continue;
    LoaderProfile::Load& load = profile.loads.emplace_back(loadOf(reading, file, model, lead));
    const std::vector<Micros>& needs = byFile[number(file.file)];
    if (inOrder && needs.size() >= kLeastSamples)
      load.perBlock = bestSpacing(needs, platter.revolution());
  }
  profile.visitsDirectory = 2 * directoryVisits(reading) > profile.loads.size() + 1;
  return profile;
}

}  // namespace cbm_defrag
