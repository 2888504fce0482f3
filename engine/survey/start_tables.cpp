// A loader that skips the directory keeps a table of where its files start. The table is either a
// list of records, each with a track and a sector, or a list of tracks near a list of sectors.
// The search finds every three entries in a row that are starts of files, and has each such match
// weighed: real data is full of small numbers, so most of them are chance.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <utility>

#include "holding.h"
#include "table_odds.h"

namespace cbm_defrag {
namespace {

/// Entries in a row that are unused or lead elsewhere, before a table is taken to have ended.
constexpr int kLongestHole = 4;
/// A copy of a directory entry.
constexpr int kLongestRecord = 32;
/// From track to sector in a record: at most an address and a flag lie between them.
constexpr int kWidestRecordOffset = 4;
/// Far more than a floppy's directory holds. Among so many, most small numbers start some file.
constexpr size_t kMostFiles = 1024;
/// Two programs that fill the memory. A volume larger than any floppy gets its files by copying,
/// which no table survives, so no more than this is read of it.
constexpr size_t kMostBytesOfLargeVolume = size_t{128} << 10;
constexpr size_t kLargestFloppy = 4166;

constexpr int kWordBits = 64;

/// For each track, a bit for each byte of a file: would it, as a sector, make a start on that
/// track? One operation then tries 64 offsets between track and sector.
class SectorBits {
 public:
  SectorBits(const Starts& starts, const Geometry& geometry)
      : tracks_(geometry.lastTrack() + 1),
        tracksWith_(geometry.sectors(geometry.firstTrack())),
        ring_(kRingWords * tracks_) {
    for (const BlockAddress start : starts.all())
      tracksWith_[start.sector].push_back(static_cast<uint8_t>(start.track));
  }

  void open(Bytes data) {
    data_ = data;
    nextWord_ = 0;
  }

  /// Works out the bits that a table from `first` on may need. `first` must not fall between calls.
  void prepareFor(size_t first) {
    nextWord_ = std::max(nextWord_, first / kWordBits);
    for (; nextWord_ < first / kWordBits + kWordsNeeded; ++nextWord_) {
      // Before the file this wraps round, and so lies beyond its end too.
      const size_t from = std::min(nextWord_ * kWordBits - kMostEntries, data_.size());
      uint64_t bit = 1;
      for (const uint8_t byte :
           data_.subspan(from, std::min<size_t>(kWordBits, data_.size() - from))) {
        places_[byte] |= bit;
        bit <<= 1;
      }
      uint64_t* words = &ring_[nextWord_ % kRingWords * tracks_];
      std::fill_n(words, tracks_, 0);
      for (size_t sector = 0; sector < tracksWith_.size(); ++sector) {
        const uint64_t places = std::exchange(places_[sector], 0);
        if (places == 0) continue;
        for (const uint8_t track : tracksWith_[sector]) words[track] |= places;
      }
    }
  }

  /// The bits of the 64 bytes from `from` on, which may lie up to kMostEntries outside the file.
  uint64_t window(int track, int from) const {
    const unsigned bit = from + kMostEntries;
    const unsigned word = bit / kWordBits;
    const unsigned shift = bit % kWordBits;
    const auto at = [&](unsigned index) { return ring_[index % kRingWords * tracks_ + track]; };
    return at(word) >> shift | at(word + 1) << 1 << (kWordBits - 1 - shift);
  }

 private:
  /// The offsets on both sides, and a word each for the entries, a window and its misalignment.
  static constexpr size_t kWordsNeeded = 2 * kMostEntries / kWordBits + 3;
  static constexpr size_t kRingWords = std::bit_ceil(kWordsNeeded);

  size_t tracks_;
  /// By sector: the tracks on which a file starts there.
  std::vector<std::vector<uint8_t>> tracksWith_;
  Bytes data_;
  /// Counted from kMostEntries bytes before the file.
  size_t nextWord_ = 0;
  /// Where each value stands among the 64 bytes at hand. Only those of sectors are kept true.
  std::array<uint64_t, kByteValues> places_{};
  /// The last few words, each for all tracks.
  std::vector<uint64_t> ring_;
};

class Search {
 public:
  Search(const Geometry& geometry, const Starts& starts, const Payloads& payloads, Holding& holding)
      : starts_(starts),
        sectors_(starts, geometry),
        odds_(geometry, starts, payloads),
        holding_(holding) {}

  void run(FileId holder, Bytes data) {
    holder_ = holder;
    data_ = data;
    sectors_.open(data);
    fill_ = {};
    paidUpTo_ = -kMostCredit;
    for (const uint8_t& byte : data) {
      if (starts_.onTrack(byte) != 0) searchFrom(static_cast<int>(&byte - data.data()));
    }
  }

 private:
  // Where the data is all small numbers, hundreds of offsets match at every byte, and no table
  // could stand out. So each match that is weighed uses up some bytes, and the search skips what it
  // owes.
  static constexpr int kBytesPerMatch = 16;
  static constexpr int kMostCredit = 1024 * kBytesPerMatch;

  int size() const { return static_cast<int>(data_.size()); }

  void searchFrom(int first) {
    if (fill_.repeats(data_, first) || first < paidUpTo_) return;
    paidUpTo_ = std::max(paidUpTo_, first - kMostCredit);
    sectors_.prepareFor(first);
    searchRecords(first);
    searchLists(first);
  }

  /// Whether three different files start on the tracks at `first` and the next two entries.
  bool hasThreeTracks(int first, int stride) const {
    if (first + 2 * stride >= size()) return false;
    const int one = data_[first];
    const int two = data_[first + stride];
    const int three = data_[first + 2 * stride];
    return starts_.onTrack(two) > (two == one ? 1 : 0) &&
           starts_.onTrack(three) > (three == one ? 1 : 0) + (three == two ? 1 : 0);
  }

  /// `offsets` has a bit for each offset from `table.offset` up at which the first entry is a
  /// start. Weighs those at which the next two are as well.
  void tryOffsets(Table table, uint64_t offsets) {
    for (int entry = 1; entry < kFewestEntries && offsets != 0; ++entry) {
      const int at = table.first + entry * table.stride;
      offsets &= sectors_.window(data_[at], at + table.offset);
    }
    for (; offsets != 0; offsets &= offsets - 1) {
      const Table match{data_, table.first, table.stride, table.offset + std::countr_zero(offsets)};
      paidUpTo_ += kBytesPerMatch;
      if (odds_.isBeyondChance(match, holder_)) hold(match);
    }
  }

  void searchRecords(int first) {
    constexpr uint64_t kItself = 1 << kWidestRecordOffset;
    constexpr uint64_t kOffsets = (2 * kItself * kItself - 1) & ~kItself;
    const uint64_t offsets = sectors_.window(data_[first], first - kWidestRecordOffset) & kOffsets;
    for (int stride = 2; offsets != 0 && stride <= kLongestRecord; ++stride) {
      if (hasThreeTracks(first, stride))
        tryOffsets({data_, first, stride, -kWidestRecordOffset}, offsets);
    }
  }

  void searchLists(int first) {
    const bool ofBytes = hasThreeTracks(first, 1);
    const bool ofWords = hasThreeTracks(first, 2);
    if (!ofBytes && !ofWords) return;
    for (int offset = -kMostEntries; offset <= kMostEntries; offset += kWordBits) {
      uint64_t offsets = sectors_.window(data_[first], first + offset);
      if (offset == kMostEntries) offsets &= 1;
      if (offsets == 0) continue;
      if (ofBytes) tryOffsets({data_, first, 1, offset}, offsets);
      if (ofWords) tryOffsets({data_, first, 2, offset}, offsets);
    }
  }

  void hold(Table table) {
    holding_.addSource(holder_);
    for (const int step : {1, -1}) {
      int hole = 0;
      for (int index = 0;
           std::abs(index) < std::min(table.capacity(), kMostEntries) && hole <= kLongestHole;
           index += step) {
        const FileId file = starts_.fileAt(table.entry(index));
        hole = file == kNoFile ? hole + 1 : 0;
        if (file != kNoFile) holding_.addFile(file);
      }
    }
  }

  const Starts& starts_;
  SectorBits sectors_;
  TableOdds odds_;
  Holding& holding_;
  FileId holder_ = kNoFile;
  Bytes data_;
  FillDetector fill_;
  int paidUpTo_ = 0;
};

}  // namespace

void holdListedFiles(const VolumeView& view, const Survey& survey, Payloads payloads,
                     Holding& holding) {
  const Starts starts(view, survey);
  if (starts.all().size() <= kFewestEntries || starts.all().size() > kMostFiles) return;
  size_t left = view.geometry().blockCount() > kLargestFloppy ? kMostBytesOfLargeVolume : SIZE_MAX;
  for (Bytes& data : payloads) {
    data = data.first(std::min(left, data.size()));
    left -= data.size();
  }
  Search search(view.geometry(), starts, payloads, holding);
  for (size_t index = 0; index < payloads.size(); ++index) {
    if (!payloads[index].empty()) search.run(static_cast<FileId>(index), payloads[index]);
  }
}

}  // namespace cbm_defrag
