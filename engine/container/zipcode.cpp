// A part is a load address and then a record for each sector of its tracks: the track and the
// method in one byte, the sector, and the packed block.

#include "zipcode.h"

#include <algorithm>

#include "../support/text.h"
#include "sectors.h"

namespace cbm_defrag {
namespace {

/// Each part ends before the next one's first track.
constexpr std::array<int, 6> kFirstTracks{1, 9, 17, 26, 36, 41};
constexpr size_t kMostParts = kFirstTracks.size() - 1;
constexpr size_t kUsualParts = 4;

constexpr std::string_view kLoadAddress{"\x00\x04", 2};
/// Part 1 loads two bytes lower, for the disk's ID.
constexpr std::string_view kLoadAddressWithId = "\xFE\x03";

constexpr uint8_t kTrackBits = 0x3F;
constexpr uint8_t kStored = 0x00;
constexpr uint8_t kFilled = 0x40;
constexpr uint8_t kRunLength = 0x80;

/// Gives zeros past the end, so that a record need be checked only once it has been read.
struct Reader {
  Bytes file;
  size_t at = 0;

  uint8_t next() { return at++ < file.size() ? file[at - 1] : 0; }
  bool overran() const { return at > file.size(); }
};

/// A length, a marker, and that many bytes, among which the marker opens a count and a value.
bool readRuns(Reader& reader, uint8_t* block) {
  const size_t length = reader.next();
  const uint8_t marker = reader.next();
  const size_t end = reader.at + length;
  size_t size = 0;
  while (reader.at < end) {
    uint8_t value = reader.next();
    size_t count = 1;
    if (value == marker) {
      count = reader.next();
      value = reader.next();
    }
    if (size + count > kSectorSize) return false;
    std::fill_n(block + size, count, value);
    size += count;
  }
  return size == kSectorSize && reader.at == end;
}

bool readBlock(Reader& reader, int method, uint8_t* block) {
  if (method == kFilled) {
    std::fill_n(block, kSectorSize, reader.next());
  } else if (method == kStored) {
    std::generate_n(block, kSectorSize, [&] { return reader.next(); });
  } else if (method != kRunLength || !readRuns(reader, block)) {
    return false;
  }
  return !reader.overran();
}

/// Each sector must come once, in any order.
bool readTrack(Reader& reader, int track, uint8_t* blocks) {
  uint32_t seen = 0;
  for (int left = sectorsOnTrack(track); left > 0; --left) {
    const uint8_t opening = reader.next();
    const uint8_t sector = reader.next();
    if ((opening & kTrackBits) != track || sector >= sectorsOnTrack(track) ||
        (seen >> sector & 1) != 0 ||
        !readBlock(reader, opening & ~kTrackBits, blocks + sector * kSectorSize)) {
      return false;
    }
    seen |= 1U << sector;
  }
  return true;
}

/// If a part opens here, steps to its first record and returns its index. Otherwise kMostParts.
size_t enterPart(Reader& reader) {
  const bool hasId = hasAt(reader.file, reader.at, kLoadAddressWithId);
  if (!hasId && !hasAt(reader.file, reader.at, kLoadAddress)) return kMostParts;
  const size_t records = reader.at + kLoadAddress.size() + (hasId ? sizeof(DiskId) : 0);
  const int track = Reader{reader.file, records}.next() & kTrackBits;
  size_t part = 0;
  while (part < kMostParts && kFirstTracks[part] != track) ++part;
  if (part < kMostParts) reader.at = records;
  return part;
}

/// Steps over the padding that a transfer may have left after the part before.
size_t enterNextPart(Reader& reader) {
  for (size_t skipped = 0; skipped <= kMostStrayBytes; ++skipped, ++reader.at) {
    if (const size_t part = enterPart(reader); part < kMostParts) return part;
  }
  return kMostParts;
}

/// Many a program loads at $0400, so there it takes a whole track to tell.
bool claims(Bytes file) {
  Reader reader{file};
  const size_t part = enterPart(reader);
  std::array<uint8_t, blocksOnTracks(1) * kSectorSize> blocks;
  return part < kMostParts && (hasAt(file, 0, kLoadAddressWithId) ||
                               readTrack(reader, kFirstTracks[part], blocks.data()));
}

std::string nameOfPart(size_t part) { return join({grouped(part + 1), "!"}); }

Error damaged(std::string_view before, size_t part, std::string_view after = {}) {
  return {"damaged",
          join({"This Zipcode set ", before, " part ", nameOfPart(part), after,
                ". Try to fetch it again."}),
          "damaged Zipcode set"};
}

Result<Unpacked> unpack(Bytes file) {
  Unpacked unpacked;
  unpacked.image.resize(blocksOnTracks(kFirstTracks.back() - 1) * kSectorSize);
  std::array<bool, kMostParts> found{};
  Reader reader{file};
  for (size_t part = enterPart(reader); part < kMostParts;) {
    if (found[part]) return damaged("has", part, " twice");
    found[part] = true;
    for (int track = kFirstTracks[part]; track < kFirstTracks[part + 1]; ++track) {
      if (!readTrack(reader, track, &unpacked.image[blocksOnTracks(track - 1) * kSectorSize])) {
        return damaged(join({"is damaged or cut short at track ", grouped(track), ", in"}), part);
      }
    }
    const size_t next = enterNextPart(reader);
    if (next == kMostParts && !reader.overran()) return damaged("has other data after", part);
    part = next;
  }

  std::string missing;
  for (size_t part = 0; part < kUsualParts; ++part) {
    if (!found[part]) missing += join({missing.empty() ? "" : ", ", nameOfPart(part)});
  }
  if (!missing.empty()) {
    return Error{"missing-part",
                 join({"This Zipcode set is not complete. Missing: ", missing,
                       ". Open the parts together, from 1! to 4!, or to 5! for 40 tracks."}),
                 "incomplete Zipcode set"};
  }
  unpacked.tracks = kFirstTracks[found.back() ? kMostParts : kUsualParts] - 1;
  unpacked.image.resize(blocksOnTracks(unpacked.tracks) * kSectorSize);
  return unpacked;
}

}  // namespace

const Container kZipcode{claims, unpack};

}  // namespace cbm_defrag
