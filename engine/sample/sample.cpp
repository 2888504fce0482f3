#include "sample.h"

#include <array>

#include "../support/random.h"
#include "drive.h"
#include "landscape.h"
#include "paper_plane.h"
#include "programs.h"

namespace cbm_defrag {
namespace {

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

std::vector<uint8_t> contentOf(const Title& title, Random& random) {
  std::vector<uint8_t> content;
  if (title.type == Prg) content = standInProgram(title.name);
  const size_t size = title.blocks * kPayloadSize - random.below(kPayloadSize / 2);
  // Graphics characters only, so that the filler never spells a drive command.
  while (content.size() < size) content.push_back(static_cast<uint8_t>(random.between(0xA1, 0xDF)));
  return content;
}

}  // namespace

std::vector<uint8_t> sampleDisk(uint32_t seed) {
  constexpr int kEdits = 400;
  Random random(seed);
  SampleDrive drive;
  const std::vector<uint8_t> greeting = greetingProgram();
  std::vector<SavedFile> files{drive.save({"HELLO", Prg, blocksFor(greeting)})};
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

  drive.write(files.front(), greeting);
  for (size_t index = 1; index < files.size(); ++index) {
    drive.write(files[index], contentOf(files[index].title, random));
  }
  return drive.finish("WORK DISK 1987");
}

std::vector<uint8_t> gameSampleDisk() {
  SampleDrive drive;
  const auto add = [&](std::string_view name, Bytes content) {
    drive.write(drive.save({name, Prg, blocksFor(content)}), content);
  };
  add("PAPER PLANE", kPaperPlane);
  Random random(1);
  // The game finds these by their places in the directory.
  for (const std::string_view level : {"DAWN", "NOON", "DUSK", "NIGHT", "WINTER"}) {
    add(level, landscape(random));
  }
  return drive.finish("PAPER PLANE");
}

}  // namespace cbm_defrag
