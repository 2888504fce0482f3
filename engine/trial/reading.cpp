#include "reading.h"

#include <algorithm>

namespace cbm_defrag {
namespace {

/// A loader that reads whole tracks takes in shorter files by chance.
constexpr size_t kLeastTimedBlocks = 4;
/// A loader goes block by block if this many percent of the blocks that it reads on a track follow
/// the link of the one before, or are asked of DOS one by one. Retries and jumps make up the rest.
constexpr size_t kLeastPercentInOrder = 90;
/// A loader gets its bearings where the head stands, and perhaps once more on its way.
constexpr int kMostStrayVisits = 2;

std::vector<Sighting> sightingsOf(const Geometry& geometry, const Survey& survey,
                                  const Placement& placement, const MachineRecord& record) {
  PerBlock<BlockIndex> occupant(geometry.blockCount(), kNoBlock);
  for (const BlockIndex block : survey.found) occupant[placement[block]] = block;
  std::vector<Sighting> sightings;
  Cycle clock = 0;
  Cycle last = record.driveCodeAt.value_or(INT64_MAX);
  for (const BlockRead& read : record.reads) {
    Sighting& sighting = sightings.emplace_back(Sighting{read});
    const BlockIndex place = geometry.index(read.block);
    if (place != kNoBlock) sighting.block = occupant[place];
    if (sighting.block != kNoBlock) sighting.file = survey.owner[sighting.block];
    if (read.ended <= last) continue;
    sighting.own = read.by == ReadBy::OwnCode;
    sighting.clock = clock += read.ended - last <= kPause ? read.ended - last : 0;
    last = read.ended;
  }
  return sightings;
}

PerBlock<BlockIndex> linksOf(const Survey& survey) {
  PerBlock<BlockIndex> next(survey.role.blocks().size(), kNoBlock);
  for (const Pointer& pointer : survey.pointers) {
    if (pointer.offset == kLink) next[pointer.holder] = pointer.target;
  }
  return next;
}

Technique techniqueOf(const PerBlock<BlockIndex>& next, std::span<const Sighting> sightings) {
  size_t pairs = 0;
  size_t inOrder = 0;
  for (size_t at = 1; at < sightings.size(); ++at) {
    const Sighting& from = sightings[at - 1];
    const Sighting& to = sightings[at];
    if (!to.own || from.file == kNoFile || next[from.block] == kNoBlock || to.block == from.block ||
        to.read.block.track != from.read.block.track)
      continue;
    ++pairs;
    inOrder += next[from.block] == to.block || to.read.byJob ? 1 : 0;
  }
  return 100 * inOrder >= kLeastPercentInOrder * pairs ? Technique::BlockByBlock
                                                       : Technique::WholeTrack;
}

/// Follows what a loader can know: the blocks that the entries and links read so far lead to.
class Knowledge {
 public:
  Knowledge(const Survey& survey, Cycle programStart)
      : survey_(survey), programStart_(programStart), known_(survey.role.blocks().size()) {}

  /// Takes in blocks that were read together, in whatever order. Whether any was reached.
  bool reach(std::span<Sighting> together) {
    bool any = false;
    for (bool more = true; more;) {
      more = false;
      for (Sighting& sighting : together) {
        if (!sighting.reached && reach(sighting)) any = more = true;
      }
    }
    return any;
  }

 private:
  bool reach(Sighting& sighting) {
    if (sighting.block == kNoBlock) return false;
    const bool hasFixedPlace = sighting.file == kNoFile;
    if (!hasFixedPlace && sighting.read.by != ReadBy::DosLink && known_[sighting.block] == 0)
      return false;
    sighting.reached = true;
    // The search for the first program passes entries that the program never gets to see.
    if (hasFixedPlace && sighting.read.ended <= programStart_) return true;
    for (const Pointer& pointer : survey_.pointers) {
      if (pointer.holder == sighting.block) known_[pointer.target] = 1;
    }
    return true;
  }

  const Survey& survey_;
  Cycle programStart_;
  PerBlock<uint8_t> known_;
};

/// Code that reads by itself takes whatever comes, so its blocks of one track belong together.
std::span<Sighting> firstVisit(std::span<Sighting> rest) {
  const auto isDirect = [](const Sighting& each) { return each.own && !each.read.byJob; };
  size_t count = 1;
  while (count < rest.size() && isDirect(rest.front()) && isDirect(rest[count]) &&
         rest[count].read.block.track == rest.front().read.block.track)
    ++count;
  return rest.first(count);
}

/// Many loaders read a block or two to find out where the head is, before they go to the directory.
void markStrays(std::span<Sighting> sightings, int directoryTrack) {
  while (!sightings.empty() && !sightings.front().own) sightings = sightings.subspan(1);
  size_t count = 0;
  for (int visits = 0; visits <= kMostStrayVisits && count < sightings.size(); ++visits) {
    if (sightings[count].read.byJob) return;
    if (sightings[count].read.block.track == directoryTrack) {
      for (Sighting& sighting : sightings.first(count)) sighting.stray = true;
      return;
    }
    count += firstVisit(sightings.subspan(count)).size();
  }
}

void findReadsByNumber(Reading& reading, const Geometry& geometry, const Survey& survey,
                       const PerBlock<BlockIndex>& next, Cycle programStart) {
  Knowledge knowledge(survey, programStart);
  for (std::span<Sighting> rest = reading.sightings; !rest.empty();) {
    const std::span<Sighting> visit = firstVisit(rest);
    rest = rest.subspan(visit.size());
    const bool inPassing = reading.technique == Technique::WholeTrack && visit.size() == 1 &&
                           !visit.front().read.byJob;
    const bool explained = knowledge.reach(visit) || inPassing;
    for (size_t at = 0; at < visit.size(); ++at) {
      const Sighting& sighting = visit[at];
      const BlockIndex place = geometry.index(sighting.read.block);
      // DOS is handed a number even by a program that follows the links, so it may as well not.
      const bool handed = !sighting.own && sighting.read.by != ReadBy::DosLink;
      // On a track with something that it wants, a loader may take in the rest by chance. It is no
      // chance if one that goes block by block follows such a block's link.
      const bool followed = reading.technique == Technique::BlockByBlock &&
                            sighting.file != kNoFile && at + 1 < visit.size() &&
                            visit[at + 1].block == next[sighting.block];
      const bool unexplained = !sighting.reached && (!explained || followed);
      if (place == kNoBlock || sighting.stray || !(handed || unexplained)) continue;
      reading.byNumber.push_back(place);
      reading.ownByNumber = reading.ownByNumber || sighting.own;
    }
  }
}

/// A loader that goes to the directory for most files keeps no entries. So it knew the others.
void findStartsByNumber(Reading& reading, const Geometry& geometry) {
  std::vector<BlockIndex> known;
  size_t lookedUp = 0;
  for (const FileRead& file : reading.files) {
    if (!file.own || file.first == 0) continue;
    const Sighting& before = reading.sightings[file.first - 1];
    const Sighting& start = reading.sightings[file.first];
    if (before.file == kNoFile || !start.own) {
      ++lookedUp;
    } else if (start.read.byJob) {
      known.push_back(geometry.index(start.read.block));
    }
  }
  if (known.empty() || lookedUp <= known.size()) return;
  reading.byNumber.insert(reading.byNumber.end(), known.begin(), known.end());
  reading.ownByNumber = true;
}

std::vector<FileRead> filesOf(const Survey& survey, std::span<const Sighting> sightings,
                              Cycle since) {
  std::vector<FileRead> files;
  std::vector<size_t> position(survey.files.size());
  std::vector<size_t> blocksRead(survey.files.size());
  PerBlock<uint8_t> read(survey.role.blocks().size());
  for (size_t at = 0; at < sightings.size(); ++at) {
    const Sighting& sighting = sightings[at];
    if (sighting.file == kNoFile || sighting.read.ended <= since) continue;
    const size_t id = number(sighting.file);
    if (blocksRead[id] == 0) {
      position[id] = files.size();
      files.push_back({.file = sighting.file, .first = at});
    }
    FileRead& file = files[position[id]];
    file.own = file.own || (sighting.own && !sighting.stray);
    if (read[sighting.block] != 0) continue;
    read[sighting.block] = 1;
    if (++blocksRead[id] == survey.files[id].blocks.size()) file.last = at;
  }
  return files;
}

}  // namespace

const FileRead* Reading::find(FileId file) const {
  const auto found = std::find_if(files.begin(), files.end(),
                                  [&](const FileRead& each) { return each.file == file; });
  return found == files.end() ? nullptr : &*found;
}

std::optional<Cycle> Reading::clockAtEndOf(const Survey& survey, FileId file) const {
  const FileRead* read = find(file);
  if (read == nullptr || !read->last || survey.file(file).blocks.size() < kLeastTimedBlocks)
    return std::nullopt;
  return sightings[*read->last].clock;
}

Reading interpret(const Geometry& geometry, const Survey& survey, const Placement& placement,
                  const MachineRecord& record) {
  Reading reading;
  reading.sightings = sightingsOf(geometry, survey, placement, record);
  const PerBlock<BlockIndex> next = linksOf(survey);
  reading.technique = techniqueOf(next, reading.sightings);
  const BlockIndex directory = placement[survey.directories.front().blocks.front()];
  markStrays(reading.sightings, geometry.track(directory));
  findReadsByNumber(reading, geometry, survey, next, record.firstLoadEnd.value_or(0));
  reading.files = filesOf(survey, reading.sightings, record.driveCodeAt.value_or(0));
  for (const Sighting& sighting : reading.sightings) reading.ownReads += sighting.own ? 1 : 0;
  if (reading.technique == Technique::WholeTrack) {
    // Part of a file is what lay on the tracks of another.
    std::erase_if(reading.files, [](const FileRead& file) { return file.own && !file.last; });
  } else {
    findStartsByNumber(reading, geometry);
  }
  return reading;
}

}  // namespace cbm_defrag
