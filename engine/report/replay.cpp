#include "replay.h"

#include <algorithm>

namespace cbm_defrag {

Timeline replayOf(const Volume& volume, const Reading& reading, Cycle until) {
  Timeline timeline = emptyTimeline(volume);
  const Platter platter(volume, {});
  timeline.micros = until;
  Cycle last = 0;
  bool paused = true;
  for (const Sighting& sighting : reading.sightings) {
    const BlockAddress block = sighting.read.block;
    if (sighting.clock > until) break;
    // The first block after a pause counts for no time.
    paused = paused || sighting.clock == last;
    if (sighting.clock == last || volume.geometry.index(block) == kNoBlock) continue;

    const auto clockAt = [&](Cycle time) {
      return std::clamp(sighting.clock - (sighting.read.ended - time), last, sighting.clock);
    };
    const Cycle begins = clockAt(sighting.read.ended - platter.track(block.track).slot);
    if (paused || (sighting.file != kNoFile && sighting.file != timeline.loads.back().file)) {
      const auto turned = static_cast<Micros>((begins - last) % platter.revolution());
      timeline.loads.push_back({sighting.file, last, last, platter.waitFor(block, turned)});
    }
    timeline.blocks.push_back(
        {block, sighting.file, std::min(clockAt(sighting.read.sought), begins),
         std::min(clockAt(sighting.read.arrived), begins), begins, sighting.clock});
    timeline.loads.back().end = last = sighting.clock;
    paused = false;
  }
  return timeline;
}

}  // namespace cbm_defrag
