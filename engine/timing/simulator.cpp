#include "simulator.h"

#include <algorithm>
#include <cstdlib>

namespace cbm_defrag {
namespace {

// At each poll the DOS reads the next sector header. It stays for the wanted sector only if that
// is this many sectors ahead; otherwise it goes back to sending.
constexpr int kNearestCatch = 2;
constexpr int kFurthestCatch = 7;
constexpr Micros kHeaderTime = 1000;

/// The DOS reads ahead only once both of its buffers are in use.
constexpr int kBlocksBeforeReadAhead = 2;

}  // namespace

Progress Simulator::start(BlockAddress directoryBlock) const {
  Progress progress;
  advance(progress, catchBlock(progress, 0, directoryBlock), directoryBlock);
  progress.elapsed = model_.startup;
  return progress;
}

void Simulator::search(Progress& progress, BlockAddress directoryBlock) const {
  const Micros seek = seekTime(progress, directoryBlock);
  const Micros time =
      model_.search == 0 ? seek : catchBlock(progress, model_.search + seek, directoryBlock);
  advance(progress, time, directoryBlock);
}

void Simulator::read(Progress& progress, BlockAddress block) const {
  const bool first = progress.blocksRead == 0;
  Micros time = 0;
  switch (model_.technique) {
    case Technique::ReadAhead:
      time = readAhead(progress, block);
      break;
    case Technique::Guessing:
    case Technique::BlockByBlock: {
      const Micros extra = progress.blocksRead == 1 ? model_.firstBlockExtra : 0;
      const Micros busy = first ? model_.open : model_.perBlock + extra;
      const Micros ready = busy + seekTime(progress, block);
      const int sectors = platter_.track(block.track).sectors;
      const BlockAddress cue{block.track, (block.sector + sectors - model_.lead) % sectors};
      time = catchBlock(progress, ready + platter_.waitFor(cue, progress.phase + ready), block);
      break;
    }
    case Technique::WholeTrack:
      // A file on the directory track has to be fetched like any other.
      time = model_.perBlock + std::max(seekTime(progress, block), first ? model_.perVisit : 0);
      break;
  }
  advance(progress, time, block);
  ++progress.blocksRead;
}

Micros Simulator::leastReadTime(const Progress& progress, int track) const {
  const Micros sending = progress.blocksRead == 0 ? 0 : model_.perBlock;
  if (model_.technique != Technique::ReadAhead) return sending;
  return sending + (kNearestCatch + 1) * platter_.track(track).slot - kHeaderTime + model_.decode;
}

Micros Simulator::hopCost(int tracks, int blocksRead) const {
  const Micros seek = model_.perVisit + model_.step * tracks;
  if (model_.technique == Technique::WholeTrack) return seek;
  // The sector that comes up first after a seek may belong to another file.
  const Micros wait = platter_.revolution() / 8;
  if (model_.technique == Technique::ReadAhead && blocksRead >= kBlocksBeforeReadAhead) {
    return wait + std::max(0, seek + platter_.revolution() / 2 - model_.perBlock);
  }
  return wait + (tracks == 0 ? 0 : seek);
}

void Simulator::advance(Progress& progress, Micros time, BlockAddress block) const {
  progress.elapsed += time;
  progress.phase = (progress.phase + time) % platter_.revolution();
  progress.cylinder = static_cast<int16_t>(platter_.track(block.track).cylinder);
  progress.lane = static_cast<int16_t>(platter_.lane(block));
}

Micros Simulator::seekTime(const Progress& progress, BlockAddress block) const {
  const int tracks = std::abs(platter_.track(block.track).cylinder - progress.cylinder);
  const bool arrives = model_.technique == Technique::WholeTrack
                           ? platter_.lane(block) != progress.lane
                           : tracks != 0;
  return arrives ? model_.perVisit + model_.step * tracks : 0;
}

/// The time until the block has passed the head, for a drive that is `ready` no sooner than that.
Micros Simulator::catchBlock(const Progress& progress, Micros ready, BlockAddress block) const {
  return ready + platter_.waitFor(block, progress.phase + ready) + platter_.track(block.track).slot;
}

/// One processor sends the last block and finds this one, so every wait for a header or a sector
/// holds up the bus. A seek does not: it runs from a timer.
Micros Simulator::readAhead(const Progress& progress, BlockAddress block) const {
  const Platter::Track& track = platter_.track(block.track);
  const Micros revolution = platter_.revolution();
  const Micros before = progress.blocksRead == 0                       ? model_.open
                        : progress.blocksRead < kBlocksBeforeReadAhead ? model_.perBlock
                                                                       : 0;
  Micros sending = seekTime(progress, block);
  const Micros begin = (progress.phase + before + sending + revolution - track.start) % revolution;
  // `angle` counts from the start of the track and `turns` the whole revolutions since `begin`.
  Micros angle = begin;
  Micros turns = 0;
  int ahead = 0;
  do {
    sending += model_.poll;
    angle += model_.poll;
    if (angle >= revolution) {
      angle -= revolution;
      ++turns;
    }
    int header = angle / track.slot + 1;
    if (header >= track.sectors) {
      header = 0;
      ++turns;
    }
    angle = header * track.slot + kHeaderTime;
    ahead = block.sector - header + (block.sector < header ? track.sectors : 0);
  } while (ahead < kNearestCatch || ahead > kFurthestCatch);

  const Micros lookedUntil =
      before + seekTime(progress, block) + turns * revolution + angle - begin;
  const Micros unsent =
      progress.blocksRead < kBlocksBeforeReadAhead ? 0 : model_.perBlock - sending;
  return catchBlock(progress, lookedUntil, block) + model_.decode + std::max(unsent, 0);
}

}  // namespace cbm_defrag
