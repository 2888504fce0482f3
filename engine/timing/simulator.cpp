#include "simulator.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <numeric>

namespace cbm_defrag {
namespace {

// At each poll the DOS reads the next sector header. It stays for the wanted sector only if that
// is this many sectors ahead; otherwise it goes back to sending.
constexpr int kNearestCatch = 2;
constexpr int kFurthestCatch = 7;
/// From the start of a sector until its header has been read and decoded.
constexpr Micros kHeaderTime = 1000;

/// The sector that comes up first after a seek may belong to another file. A layout can still
/// choose among several, so the mean wait is this part of a revolution and not a half.
constexpr int kWaitsPerRevolution = 8;

/// At its best a Guessing loader gets this many blocks for every two that it waits for.
constexpr int kBlocksPerGuessedRound = 4;

}  // namespace

Progress Simulator::start(BlockAddress directoryBlock) const {
  Progress progress;
  advance(progress, catchBlock(progress, 0, directoryBlock), directoryBlock);
  progress.elapsed = model_.startup;
  return progress;
}

Fetch Simulator::search(Progress& progress, BlockAddress directoryBlock) const {
  const Micros ready = model_.search + seekTime(progress, directoryBlock);
  const Micros passed = model_.search == 0 ? 0 : catchBlock(progress, ready, directoryBlock);
  const Micros total = std::max(ready, passed) + model_.scan;
  advance(progress, total, directoryBlock);
  return {model_.search, ready, passed, total};
}

Fetch Simulator::read(Progress& progress, BlockAddress block) const {
  Fetch fetch;
  switch (model_.technique) {
    case Technique::ReadAhead:
      fetch = readAhead(progress, block);
      break;
    case Technique::BlockByBlock:
      fetch = readSingly(progress, block);
      break;
    case Technique::WholeTrack:
      fetch = readWithTrack(progress, block);
      break;
    case Technique::Guessing:
      fetch = readGuessing(progress, block);
      break;
  }
  advance(progress, fetch.total, block);
  ++progress.blocksRead;
  return fetch;
}

Micros Simulator::leastReadTime(const Progress& progress, int track) const {
  const Micros sending = progress.blocksRead == 0 ? 0 : model_.perBlock;
  if (model_.technique == Technique::Guessing) return std::min(sending, model_.perGuess);
  if (model_.technique != Technique::ReadAhead) return sending;
  // The bus stands still from the header that says "near enough" until the block is decoded.
  return sending + (kNearestCatch + 1) * platter_.track(track).slot - kHeaderTime + model_.decode;
}

Micros Simulator::bestPace(int track) const {
  const Micros slot = platter_.track(track).slot;
  if (model_.technique == Technique::ReadAhead || model_.technique == Technique::WholeTrack) {
    Progress underWay;
    underWay.blocksRead = kOpeningBlocks;
    return leastReadTime(underWay, track);
  }
  const int interleave = (model_.perBlock + slot - 1) / slot + model_.lead + 1;
  const int sectors = platter_.track(track).sectors;
  // An interleave that shares a factor with the track comes back to sectors that it has had, and
  // must then go one further.
  const int sidesteps = std::gcd(interleave, sectors) - 1;
  const Micros pace = (interleave * platter_.revolution() + sidesteps * slot) / sectors;
  if (model_.technique == Technique::BlockByBlock) return pace;
  return (2 * pace + 2 * model_.perGuess) / kBlocksPerGuessedRound;
}

Micros Simulator::hopCost(int tracks, int blocksRead) const {
  const Micros seek = model_.perVisit + model_.step * tracks;
  // Splitting a visit in two adds about one `gather` to the waits within them.
  if (model_.technique == Technique::WholeTrack) return seek + model_.gather;
  const Micros wait = platter_.revolution() / kWaitsPerRevolution;
  if (model_.technique == Technique::ReadAhead && blocksRead >= kOpeningBlocks) {
    // The seek, and on average half a revolution of looking, hide behind the sending.
    return wait + std::max(0, seek + platter_.revolution() / 2 - model_.perBlock);
  }
  return wait + (tracks == 0 ? 0 : seek);
}

void Simulator::advance(Progress& progress, Micros time, BlockAddress block) const {
  assert(time >= 0);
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
Fetch Simulator::readAhead(const Progress& progress, BlockAddress block) const {
  const Platter::Track& track = platter_.track(block.track);
  // With rarer polls it could miss the sectors that it stays for, for ever.
  assert(model_.poll < (kFurthestCatch - kNearestCatch) * track.slot);
  const Micros revolution = platter_.revolution();
  const bool overlaps = progress.blocksRead >= kOpeningBlocks;
  Micros leave = 0;
  if (!overlaps) leave = progress.blocksRead == 0 ? model_.open : model_.perBlock;
  Micros sent = seekTime(progress, block);
  const Micros arrive = leave + sent;
  // Only the headers just before the block matter, so all are taken to be evenly spaced from it.
  const Micros origin = track.start + platter_.shiftOf(block);
  const Micros begin = (progress.phase + arrive + 2 * revolution - origin) % revolution;
  // `angle` counts from the start of the track and `turns` the whole revolutions since `begin`.
  Micros angle = begin;
  Micros turns = 0;
  int ahead = 0;
  do {
    sent += model_.poll;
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

  const Micros passed = catchBlock(progress, arrive + turns * revolution + angle - begin, block);
  const Micros unsent = overlaps ? std::max(model_.perBlock - sent, 0) : 0;
  return {leave, arrive, passed, passed + model_.decode + unsent};
}

Fetch Simulator::readSingly(const Progress& progress, BlockAddress block) const {
  const Micros extra = progress.blocksRead == 1 ? model_.firstBlockExtra : 0;
  const Micros leave = progress.blocksRead == 0 ? model_.open : model_.perBlock + extra;
  const Micros arrive = leave + seekTime(progress, block);
  const Micros ready = arrive + platter_.waitFor(block, progress.phase + arrive, model_.lead);
  const Micros passed = catchBlock(progress, ready, block);
  return {leave, arrive, passed, passed};
}

Fetch Simulator::readGuessing(Progress& progress, BlockAddress block) const {
  if (platter_.lane(block) != progress.lane) progress.guesses = {};
  if (progress.guesses.take(block.sector)) return {.total = model_.perGuess};
  return readSingly(progress, block);
}

Fetch Simulator::readWithTrack(Progress& progress, BlockAddress block) const {
  // A file on the directory track has to be fetched like any other.
  const bool arrives = progress.blocksRead == 0 || platter_.lane(block) != progress.lane;
  if (arrives) progress.blocksInVisit = 0;
  // The waits of a visit add up to the same in any order, so the longest may as well come first.
  const Micros wait = model_.gather / (++progress.blocksInVisit + 1);
  const Micros visit = arrives ? std::max(seekTime(progress, block), model_.perVisit) : 0;
  return {.total = visit + wait + model_.perBlock};
}

}  // namespace cbm_defrag
