#pragma once

#include <string_view>
#include <vector>

#include "../image/volume.h"
#include "../layout/space.h"
#include "../survey/entry.h"

namespace cbm_defrag {

struct Title {
  std::string_view name;
  FileType type;
  int blocks;
};

struct SavedFile {
  Title title;
  std::vector<BlockIndex> blocks;
};

constexpr int blocksFor(Bytes content) {
  return static_cast<int>((content.size() + kPayloadSize - 1) / kPayloadSize);
}

/// A D64 with only as much of a DOS as the samples need. Saving a file only sets its blocks aside,
/// so one that is scratched before it is written leaves no data behind.
class SampleDrive {
 public:
  SampleDrive();

  size_t blocksFree() const { return space_.size(); }

  SavedFile save(const Title& title);
  void scratch(const SavedFile& file);

  /// Fills the file's blocks, and gives it the next entry of the directory.
  void write(const SavedFile& file, Bytes content);

  /// Writes the header and the BAM.
  std::vector<uint8_t> finish(std::string_view name);

 private:
  uint8_t* at(BlockIndex block) { return image_.data() + volume_.offsetOf(block); }
  uint8_t* nextEntry();

  std::vector<uint8_t> image_;
  Volume volume_;
  Space space_;
  /// The header, and the directory blocks so far.
  std::vector<BlockIndex> directory_;
  size_t entries_ = 0;
};

}  // namespace cbm_defrag
