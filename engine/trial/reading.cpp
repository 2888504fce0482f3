#include "reading.h"

#include <algorithm>

namespace cbm_defrag {
namespace {

/// A loader that reads whole tracks takes in shorter files by chance.
constexpr size_t kLeastTimedBlocks = 4;
/// A loader goes block by block if this many percent of the blocks that it reads on a track follow
/// the link of the one before. Retries and jumps make up the rest.
constexpr size_t kLeastPercentInOrder = 70;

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

Technique techniqueOf(const Survey& survey, std::span<const Sighting> sightings) {
  PerBlock<BlockIndex> next(survey.role.blocks().size(), kNoBlock);
  for (const Pointer& pointer : survey.pointers) {
    if (pointer.offset == kLink) next[pointer.holder] = pointer.target;
  }
  size_t pairs = 0;
  size_t inOrder = 0;
  for (size_t at = 1; at < sightings.size(); ++at) {
    const Sighting& from = sightings[at - 1];
    const Sighting& to = sightings[at];
    if (!to.own || from.file == kNoFile || next[from.block] == kNoBlock || to.block == from.block ||
        to.read.block.track != from.read.block.track)
      continue;
    ++pairs;
    inOrder += next[from.block] == to.block ? 1 : 0;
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

void findReadsByNumber(Reading& reading, const Geometry& geometry, const Survey& survey,
                       Cycle programStart) {
  Knowledge knowledge(survey, programStart);
  const auto takenWith = [&](const Sighting& first, const Sighting& sighting) {
    return reading.technique == Technique::WholeTrack && first.own && sighting.own &&
           first.read.block.track == sighting.read.block.track;
  };
  for (std::span<Sighting> rest = reading.sightings; !rest.empty();) {
    size_t count = 1;
    while (count < rest.size() && takenWith(rest.front(), rest[count])) ++count;
    // On a track with something that it wants, a whole-track loader takes in the rest by chance.
    const bool explained = knowledge.reach(rest.first(count));
    for (const Sighting& sighting : rest.first(count)) {
      const BlockIndex place = geometry.index(sighting.read.block);
      // DOS is handed a number even by a program that follows the links, so it may as well not.
      const bool handed = !sighting.own && sighting.read.by != ReadBy::DosLink;
      if (place == kNoBlock || (explained && !handed)) continue;
      reading.byNumber.push_back(place);
      reading.ownByNumber = reading.ownByNumber || sighting.own;
    }
    rest = rest.subspan(count);
  }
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
    file.own = file.own || sighting.own;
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
  reading.technique = techniqueOf(survey, reading.sightings);
  findReadsByNumber(reading, geometry, survey, record.firstLoadEnd.value_or(0));
  reading.files = filesOf(survey, reading.sightings, record.driveCodeAt.value_or(0));
  for (const Sighting& sighting : reading.sightings) reading.ownReads += sighting.own ? 1 : 0;
  if (reading.technique == Technique::WholeTrack) {
    // Part of a file is what lay on the tracks of another.
    std::erase_if(reading.files, [](const FileRead& file) { return file.own && !file.last; });
  }
  return reading;
}

}  // namespace cbm_defrag
