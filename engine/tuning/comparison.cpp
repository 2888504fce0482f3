#include "comparison.h"

#include <algorithm>

namespace cbm_defrag {
namespace {

/// Right data matches nine tenths and more. The rest is what the program wrote meanwhile.
constexpr size_t kLeastPercentFound = 80;
/// Fewer may all be the program's own doing.
constexpr size_t kLeastArrivals = 8;
/// A boot was cut short if it read a block this shortly before its time was up.
constexpr Cycle kStillReading = 10 * kCyclesPerSecond;

/// Blocks that the survey did not find cannot have moved, so those go by their place.
bool isSameBlock(const Sighting& one, const Sighting& other) {
  return one.block == other.block && (one.block != kNoBlock || one.read.block == other.read.block);
}

/// The own loader's reads, without the repeats of a retry.
std::vector<const Sighting*> trailOf(const Reading& reading) {
  std::vector<const Sighting*> trail;
  for (const Sighting& sighting : reading.sightings) {
    if (sighting.own && !sighting.stray && (trail.empty() || !isSameBlock(*trail.back(), sighting)))
      trail.push_back(&sighting);
  }
  return trail;
}

/// How many of the first boot's reads the second got round to: all, unless it ran out of time.
/// Nothing if it went another way.
std::optional<size_t> readsMatched(const Reading& before, const Boot& second,
                                   const Reading& after) {
  const bool timeUp = second.end >= second.record.firstLoadEnd.value_or(0) + kWatchTime;
  const bool cutShort = timeUp && !after.sightings.empty() &&
                        second.end - after.sightings.back().read.ended <= kStillReading;
  // What a whole-track loader reads by chance, and so the order, depends on the layout.
  const bool strict =
      before.technique == Technique::BlockByBlock && after.technique == Technique::BlockByBlock;
  size_t reached = 0;
  for (const FileRead& file : before.files) {
    const FileRead* again = after.find(file.file);
    if (again == nullptr || (file.last && !again->last)) {
      if (cutShort) return file.first;
      if (strict && file.last) return std::nullopt;
      continue;
    }
    if (!file.last) continue;
    if (strict && again->first < reached) return std::nullopt;
    reached = again->first;
  }
  const bool lessRead = after.ownReads < before.ownReads;
  const bool endedEarly = second.record.state == MachineState::Running && !timeUp;
  return lessRead && (cutShort || (strict && endedEarly)) ? after.sightings.size()
                                                          : before.sightings.size();
}

}  // namespace

Comparison compare(const Survey& survey, const Reading& before, const Reading& after) {
  Comparison comparison;
  const std::vector<const Sighting*> old = trailOf(before);
  const std::vector<const Sighting*> now = trailOf(after);
  for (size_t at = 0; at < std::min(old.size(), now.size()); ++at) {
    if (!isSameBlock(*old[at], *now[at])) break;
    comparison.throughout = {old[at]->clock, now[at]->clock};
  }
  for (const FileRead& file : before.files) {
    const std::optional<Cycle> was = before.clockAtEndOf(survey, file.file);
    const std::optional<Cycle> is = after.clockAtEndOf(survey, file.file);
    if (!was || !is) continue;
    comparison.files = {std::max(comparison.files.before, *was),
                        std::max(comparison.files.after, *is)};
  }
  if (comparison.files.before == 0) comparison.files = comparison.throughout;
  if (comparison.throughout.before < comparison.files.before)
    comparison.throughout = comparison.files;
  return comparison;
}

bool receivesTheSame(const Survey& survey, const Boot& first, const Reading& before,
                     const Boot& second, const Reading& after) {
  if (second.record.state == MachineState::Lost || after.ownReads == 0) return false;
  const std::optional<size_t> matched = readsMatched(before, second, after);
  if (!matched) return false;

  // One tally for each file, and a last one for blocks of no file.
  struct Tally {
    size_t expected = 0;
    size_t found = 0;
  };
  std::vector<Tally> tallies(survey.files.size() + 1);
  for (size_t at = 0; at < first.arrivals.size(); ++at) {
    const size_t reads = first.arrivals[at].reads;
    if (reads > *matched) continue;
    Tally& tally = tallies[std::min(number(before.sightings[reads - 1].file), survey.files.size())];
    ++tally.expected;
    tally.found += second.found[at];
  }
  return std::all_of(tallies.begin(), tallies.end(), [](Tally tally) {
    return tally.expected < kLeastArrivals ||
           100 * tally.found >= kLeastPercentFound * tally.expected;
  });
}

}  // namespace cbm_defrag
