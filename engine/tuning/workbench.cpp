#include "workbench.h"

#include <algorithm>

#include "../plan/plan.h"

namespace cbm_defrag {
namespace {

/// A loader may scan its files and then load them. Beyond that it is going round in a loop.
constexpr size_t kMostPasses = 3;

}  // namespace

Workbench::Workbench(const ImageFile& file, Bytes current, const Survey& survey, const Trial& trial)
    : file_(file), current_(current), survey_(survey), trial_(trial) {
  const Times same{*trial.readingTime, *trial.readingTime};
  attempts_.push_back(std::make_unique<Attempt>(Attempt{
      everythingInPlace(volume().geometry.blockCount()), trial.reading, true, true, {same, same}}));
}

void Workbench::observe(TrialObserver* observer) {
  observer_ = observer;
  boots_ = 1;
}

std::vector<uint8_t> Workbench::imageWith(const Pins& pins, const Placement& placement) const {
  std::vector<uint8_t> image(current_.begin(), current_.end());
  Plan plan(image, file_.image().volumes);
  plan.add(0, survey_, pins, placement);
  plan.finish();
  return image;
}

const Attempt& Workbench::attempt(const Pins& pins, Placement placement, const Reading* guide) {
  for (const auto& earlier : attempts_) {
    if (earlier->placement == placement && (earlier->whole || guide != nullptr)) return *earlier;
  }
  const Boot run = boot(*file_.surface(imageWith(pins, placement)), scriptFor(placement, guide));
  Reading reading = interpret(volume().geometry, survey_, placement, run.record);
  const bool same = receivesTheSame(survey_, trial_.boot, trial_.reading, run, reading);
  const Comparison comparison = compare(survey_, trial_.reading, reading);
  return *attempts_.emplace_back(std::make_unique<Attempt>(
      Attempt{std::move(placement), std::move(reading), guide == nullptr, same, comparison}));
}

Script Workbench::scriptFor(const Placement& placement, const Reading* guide) {
  Script script{.number = ++boots_, .observer = observer_, .expected = trial_.boot.arrivals};
  if (guide == nullptr) return script;
  for (const Reading* reading : {guide, &trial_.reading}) {
    for (const Sighting& sighting : reading->sightings) {
      if (!sighting.own || (sighting.file != kNoFile && reading->find(sighting.file) == nullptr))
        continue;
      if (sighting.file != kNoFile) {
        script.awaited.push_back(volume().geometry.address(placement[sighting.block]));
      } else if (!sighting.reached && reading->ownByNumber) {
        script.awaited.push_back(sighting.read.block);
      }
    }
    if (reading->technique != Technique::BlockByBlock) continue;
    const size_t reads = std::min(reading->ownReads, kMostPasses * trial_.ownBlocks);
    script.leastOwnReads = std::max(script.leastOwnReads, reads);
  }
  return script;
}

}  // namespace cbm_defrag
