#include "sample.h"

#include <algorithm>
#include <array>

#include "../image/formats.h"
#include "../layout/dos.h"
#include "../plan/bam_editor.h"
#include "../support/random.h"
#include "../survey/entry.h"
#include "programs.h"

namespace cbm_defrag {
namespace {

struct Title {
  std::string_view name;
  FileType type;
  int blocks;
};

using enum FileType;
constexpr std::array<Title, 22> kTitles{{
    {"MOON FERRY", Prg, 62},     {"CAVE POSTMAN", Prg, 48},  {"SPRITE STUDIO", Prg, 33},
    {"TURBO TORTOISE", Prg, 71}, {"HIGH SCORES", Seq, 2},    {"SID JUKEBOX", Prg, 41},
    {"LETTER TO GRAN", Seq, 5},  {"PLASMA DEMO", Prg, 27},   {"CHAR EDITOR", Prg, 14},
    {"MATHS HOMEWORK", Prg, 9},  {"LEVEL 1", Seq, 12},       {"LEVEL 2", Seq, 13},
    {"DUNGEON LIFT", Prg, 56},   {"ADDRESS BOOK", Seq, 7},   {"STARFIELD", Prg, 6},
    {"LIGHTHOUSE PIC", Prg, 40}, {"BIORHYTHM", Prg, 11},     {"SCROLLER V3", Prg, 18},
    {"TAPE LIST", Seq, 4},       {"MONITOR $C000", Prg, 17}, {"SNAKE PIT 2", Prg, 29},
    {"DRUM MACHINE", Prg, 24},
}};

struct SavedFile {
  Title title;
  std::vector<BlockIndex> blocks;
};

/// A D64 with only as much of a DOS as the sample needs. Nothing is written until the end, so
/// scratched files leave no data behind.
class SampleDrive {
 public:
  SampleDrive()
      : image_(683 * kBlockSize), volume_(d64Volume({image_, 0, 35})), space_(volume_.geometry) {
    for (const BlockIndex block : volume_.geometry.blocks()) {
      if (!volume_.directoryArea().contains(block)) space_.add(block);
    }
  }

  size_t blocksFree() const { return space_.size(); }

  SavedFile save(const Title& title) {
    DosAllocator allocator(volume_, space_, volume_.format.interleave.file);
    SavedFile file{title, {}};
    for (int count = 0; count < title.blocks; ++count) {
      file.blocks.push_back(allocator.after(count == 0 ? kNoBlock : file.blocks.back()));
    }
    return file;
  }

  void scratch(const SavedFile& file) {
    for (const BlockIndex block : file.blocks) space_.add(block);
  }

  std::vector<uint8_t> writeOut(const std::vector<SavedFile>& files, Random& random) {
    const Format& format = volume_.format;
    BamEditor bam(image_);
    for (const BlockIndex block : volume_.geometry.blocks()) {
      bam.setFree(volume_, block, space_.isOpen(block) || volume_.directoryArea().contains(block));
    }
    BlockIndex directory = volume_.header();
    bam.setFree(volume_, directory, false);
    at(directory)[2] = format.dosVersion;
    writePadded(at(directory) + format.nameOffset, "WORK DISK 1987", 27);
    writePadded(at(directory) + format.idOffset, "87\xA0\x32\x41", 5);

    constexpr size_t kEntriesPerBlock = kBlockSize / Entry::kSize;
    BlockAddress next = format.firstDirectoryBlock;
    for (size_t slot = 0; slot < files.size(); ++slot) {
      if (slot % kEntriesPerBlock == 0) {
        writeAddress(at(directory), next);
        directory = volume_.geometry.index(next);
        bam.setFree(volume_, directory, false);
        next.sector += format.interleave.directory;
      }
      writeEntry(at(directory) + slot % kEntriesPerBlock * Entry::kSize, files[slot]);
      writeChain(files[slot], contentOf(files[slot].title, slot == 0, random));
    }
    writeAddress(at(directory), {0, 0xFF});
    return image_;
  }

 private:
  uint8_t* at(BlockIndex block) { return image_.data() + volume_.offsetOf(block); }

  static void writeAddress(uint8_t* bytes, BlockAddress address) {
    bytes[0] = static_cast<uint8_t>(address.track);
    bytes[1] = static_cast<uint8_t>(address.sector);
  }

  static void writePadded(uint8_t* bytes, std::string_view text, size_t size) {
    std::fill(std::copy(text.begin(), text.end(), bytes), bytes + size, kNamePadding);
  }

  static std::vector<uint8_t> contentOf(const Title& title, bool greeting, Random& random) {
    if (greeting) return greetingProgram();
    std::vector<uint8_t> content;
    if (title.type == Prg) content = standInProgram(title.name);
    const size_t size = title.blocks * kPayloadSize - random.below(kPayloadSize / 2);
    // Graphics characters only, so that the filler never spells a drive command.
    while (content.size() < size)
      content.push_back(static_cast<uint8_t>(random.between(0xA1, 0xDF)));
    return content;
  }

  void writeEntry(uint8_t* entry, const SavedFile& file) const {
    entry[Entry::kType] = 0x80 | static_cast<uint8_t>(file.title.type);
    writeAddress(entry + Entry::kStart, volume_.geometry.address(file.blocks.front()));
    writePadded(entry + Entry::kName, file.title.name, kNameSize);
    entry[Entry::kBlockCount] = static_cast<uint8_t>(file.blocks.size());
  }

  void writeChain(const SavedFile& file, Bytes content) {
    for (size_t index = 0; index < file.blocks.size(); ++index) {
      uint8_t* block = at(file.blocks[index]);
      const Bytes part = content.first(std::min(content.size(), kPayloadSize));
      content = content.subspan(part.size());
      std::copy(part.begin(), part.end(), block + kLinkSize);
      writeAddress(block, content.empty() ? BlockAddress{0, static_cast<int>(part.size()) + 1}
                                          : volume_.geometry.address(file.blocks[index + 1]));
    }
  }

  std::vector<uint8_t> image_;
  Volume volume_;
  Space space_;
};

}  // namespace

std::vector<uint8_t> sampleDisk(uint32_t seed) {
  constexpr int kEdits = 400;
  Random random(seed);
  SampleDrive drive;
  const auto greetingBlocks =
      static_cast<int>((greetingProgram().size() + kPayloadSize - 1) / kPayloadSize);
  std::vector<SavedFile> files{drive.save({"HELLO", Prg, greetingBlocks})};
  for (const Title& title : kTitles) files.push_back(drive.save(title));

  // Files are saved again, a little longer or shorter, while small notes come and go.
  std::vector<SavedFile> notes;
  for (int edit = 0; edit < kEdits; ++edit) {
    const size_t index = random.below(kTitles.size());
    Title title = kTitles[index];
    title.blocks += random.between(-title.blocks / 8, title.blocks / 8);
    drive.scratch(files[index + 1]);
    while (!notes.empty() &&
           (drive.blocksFree() < title.blocks + size_t{8} || random.below(3) == 0)) {
      std::swap(notes[random.below(notes.size())], notes.back());
      drive.scratch(notes.back());
      notes.pop_back();
    }
    if (drive.blocksFree() > title.blocks + size_t{8})
      notes.push_back(drive.save({"", Seq, random.between(1, 8)}));
    files[index + 1] = drive.save(title);
  }
  for (const SavedFile& note : notes) drive.scratch(note);
  return drive.writeOut(files, random);
}

}  // namespace cbm_defrag
