#include "reference.h"

#include <deque>
#include <set>

namespace cbm_defrag::test {
namespace {

struct Folder {
  Medium medium;
  std::string path;
  BlockAddress header;
  BlockAddress first;
};

class ReferenceReader {
 public:
  explicit ReferenceReader(const Buffer& bytes) : bytes_(bytes) {}

  Contents read(const Medium& medium) {
    openVolume(medium, "");
    if (hasAt(bytes_, medium.offset(medium.header) + 0xAD, "GEOS format")) {
      folders_.push_back({medium, "border/", medium.header,
                          addressAt(bytes_, medium.offset(medium.header) + 0xAB)});
    }
    for (; !folders_.empty(); folders_.pop_front()) {
      int position = 0;
      for (const BlockAddress block : chain(folders_.front().first)) {
        for (size_t at = 0; at < 256; at += 32) readEntry(block, at, ++position);
      }
    }
    return contents_;
  }

 private:
  const Medium& medium() const { return folders_.front().medium; }
  BlockAddress pointer(BlockAddress block, size_t at) const {
    return addressAt(bytes_, medium().offset(block) + at);
  }
  std::string text(size_t at, size_t size) const { return {&bytes_[at], &bytes_[at] + size}; }

  void openVolume(const Medium& volume, const std::string& path) {
    folders_.push_back({volume, path, volume.header, volume.directory});
    for (int track = volume.firstTrack; track <= volume.lastTrack; ++track) {
      const std::optional<Medium::Row> row = volume.row(track);
      if (!row || !row->count) continue;
      int free = 0;
      for (int sector = 0; sector < volume.sectors(track); ++sector)
        free += volume.isFree(bytes_, {track, sector}) ? 1 : 0;
      if (free != bytes_[*row->count])
        contents_.faults.push_back(path + "count of track " + std::to_string(track));
    }
  }

  std::vector<BlockAddress> chain(BlockAddress block) {
    std::vector<BlockAddress> blocks;
    std::set<size_t> seen;
    for (; medium().has(block) && seen.insert(medium().offset(block)).second;
         block = pointer(block, 0)) {
      if (medium().isFree(bytes_, block))
        contents_.faults.push_back(toString(block) + " is in use but free");
      blocks.push_back(block);
    }
    return blocks;
  }

  std::string payload(BlockAddress block) const {
    return medium().has(block) ? text(medium().offset(block) + 2, 254) : toString(block);
  }

  std::string data(BlockAddress start) {
    std::string all;
    for (const BlockAddress block : chain(start)) {
      all += payload(block);
      if (!medium().has(pointer(block, 0))) all += toString(pointer(block, 0));
    }
    return all;
  }

  /// Reaches each data block as the drive does: through the group list of every side sector.
  std::string dataBySideSectors(BlockAddress first) {
    std::string all;
    const auto through = [&](BlockAddress side, size_t slots) {
      for (size_t slot = 0; medium().has(side) && slot < slots; ++slot)
        all += payload(pointer(side, 16 + 2 * slot));
    };
    for (const BlockAddress side : chain(first)) {
      const bool super = pointer(side, 2).track == 0xFE;
      for (size_t at = super ? 3 : 4; at < (super ? 255 : 16); at += 2)
        through(pointer(side, at), 1);
      if (!super) through(side, 120);
    }
    return all;
  }

  void openSubdirectory(const std::string& path, BlockAddress header, BlockAddress entryBlock) {
    if (pointer(header, 0x20) != header || pointer(header, 0x22) != folders_.front().header ||
        pointer(header, 0x24) != entryBlock) {
      contents_.faults.push_back(path + " has a wrong way back");
    }
    folders_.push_back({medium(), path + "/", header, pointer(header, 0)});
  }

  void readEntry(BlockAddress block, size_t at, int position) {
    const size_t entry = medium().offset(block) + at;
    const int type = bytes_[entry + 2] & 7;
    if (bytes_[entry + 2] == 0) return;
    const std::string path = folders_.front().path + std::to_string(position);
    const BlockAddress start = pointer(block, at + 3);
    const BlockAddress extra = pointer(block, at + 0x15);
    std::string& content = contents_.files[path] =
        text(entry + 2, 1) + text(entry + 5, 16) + text(entry + 0x17, 9);
    if (type == 5)
      return openVolume(
          medium().partition(start.track, (bytes_[entry + 0x1E] + 256 * bytes_[entry + 0x1F]) / 40),
          path + "/");
    if (type == 6) return openSubdirectory(path, start, block);
    if (start == medium().header) return;

    const bool geos = type != 4 && bytes_[entry + 0x18] != 0;
    if (geos) content += data(extra);
    if (type == 4) content += dataBySideSectors(extra);
    if (!geos || bytes_[entry + 0x17] != 1) {
      content += data(start);
      return;
    }
    for (size_t record = 2; record < 256; record += 2)
      content.append("|").append(data(pointer(start, record)));
  }

  const Buffer& bytes_;
  std::deque<Folder> folders_;
  Contents contents_;
};

}  // namespace

Contents readContents(const Medium& medium, const Buffer& bytes) {
  return ReferenceReader(bytes).read(medium);
}

}  // namespace cbm_defrag::test
