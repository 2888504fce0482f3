#include "drive.h"

#include <algorithm>

#include "../image/formats.h"
#include "../layout/dos.h"
#include "../plan/bam_editor.h"

namespace cbm_defrag {
namespace {

constexpr int kTracks = 35;
constexpr size_t kBlocks = 683;

void writeAddress(uint8_t* bytes, BlockAddress address) {
  bytes[0] = static_cast<uint8_t>(address.track);
  bytes[1] = static_cast<uint8_t>(address.sector);
}

void writePadded(uint8_t* bytes, std::string_view text, size_t size) {
  std::fill(std::copy(text.begin(), text.end(), bytes), bytes + size, kNamePadding);
}

}  // namespace

SampleDrive::SampleDrive()
    : image_(kBlocks * kBlockSize),
      volume_(d64Volume({image_, 0, kTracks})),
      space_(volume_.geometry),
      directory_{volume_.header()} {
  for (const BlockIndex block : volume_.geometry.blocks()) {
    if (!volume_.directoryArea().contains(block)) space_.add(block);
  }
}

SavedFile SampleDrive::save(const Title& title) {
  DosAllocator allocator(volume_, space_, volume_.format.interleave.file);
  SavedFile file{title, {}};
  for (int count = 0; count < title.blocks; ++count) {
    file.blocks.push_back(allocator.after(count == 0 ? kNoBlock : file.blocks.back()));
  }
  return file;
}

void SampleDrive::scratch(const SavedFile& file) {
  for (const BlockIndex block : file.blocks) space_.add(block);
}

uint8_t* SampleDrive::nextEntry() {
  constexpr size_t kEntriesPerBlock = kBlockSize / Entry::kSize;
  const size_t slot = entries_++ % kEntriesPerBlock;
  if (slot == 0) {
    BlockAddress next = volume_.format.firstDirectoryBlock;
    next.sector += static_cast<int>(directory_.size() - 1) * volume_.format.interleave.directory;
    writeAddress(at(directory_.back()), next);
    directory_.push_back(volume_.geometry.index(next));
  }
  return at(directory_.back()) + slot * Entry::kSize;
}

void SampleDrive::write(const SavedFile& file, Bytes content) {
  constexpr uint8_t kClosed = 0x80;
  uint8_t* entry = nextEntry();
  entry[Entry::kType] = kClosed | static_cast<uint8_t>(file.title.type);
  writeAddress(entry + Entry::kStart, volume_.geometry.address(file.blocks.front()));
  writePadded(entry + Entry::kName, file.title.name, kNameSize);
  entry[Entry::kBlockCount] = static_cast<uint8_t>(file.blocks.size());

  for (size_t index = 0; index < file.blocks.size(); ++index) {
    uint8_t* block = at(file.blocks[index]);
    const Bytes part = content.first(std::min(content.size(), kPayloadSize));
    content = content.subspan(part.size());
    std::copy(part.begin(), part.end(), block + kLinkSize);
    writeAddress(block, content.empty() ? BlockAddress{0, static_cast<int>(part.size()) + 1}
                                        : volume_.geometry.address(file.blocks[index + 1]));
  }
}

std::vector<uint8_t> SampleDrive::finish(std::string_view name) {
  // DOS pads the name through the ID and the format's letters, and then writes those over it.
  constexpr size_t kLabelSize = 27;
  constexpr std::string_view kIdAndFormat = "87\xA0\x32\x41";
  const Format& format = volume_.format;
  uint8_t* header = at(volume_.header());
  header[kLinkSize] = format.dosVersion;
  writePadded(header + format.nameOffset, name, kLabelSize);
  writePadded(header + format.idOffset, kIdAndFormat, kIdAndFormat.size());
  writeAddress(at(directory_.back()), {0, kBlockSize - 1});

  BamEditor bam(image_);
  for (const BlockIndex block : volume_.geometry.blocks()) {
    bam.setFree(volume_, block, space_.isOpen(block) || volume_.directoryArea().contains(block));
  }
  for (const BlockIndex block : directory_) bam.setFree(volume_, block, false);
  return image_;
}

}  // namespace cbm_defrag
