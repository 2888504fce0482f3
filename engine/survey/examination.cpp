#include "examination.h"

#include <algorithm>

#include "../support/text.h"
#include "reach.h"

namespace cbm_defrag {
namespace {

std::string signOf(const Examination& exam, const Hold& hold) {
  switch (hold.pin) {
    case Pin::StartListed:
      return join({"A table in ", exam.names(hold.sources), " lists where files start."});
    case Pin::ShadowDirectory:
      return "There is a second directory, which a loader may read in place of the first.";
    case Pin::GeosBoot:
      return "This is a GEOS boot disk, whose loader expects files at fixed places.";
    default:
      return "The Transwarp loader keeps its files on whole tracks, outside any chain.";
  }
}

void checkReach(Examination& exam) {
  const BlockRange reach = reachOf(exam.view.volume());
  bool roomBeyond = false;
  for (const BlockIndex block : exam.pins.blocks()) {
    roomBeyond = roomBeyond || (!reach.contains(block) && exam.pins[block] == Pin::None);
  }
  if (!exam.precautions || !roomBeyond) return;
  const std::vector<FileId> files = exam.filesWhere(
      [&](const File& file) { return !file.blocks.empty() && liesWithin(reach, file); });
  if (files.empty()) return;
  const bool twoSides = exam.view.volume().format.drive == Drive::Cbm1571;
  exam.note("within-reach",
            {twoSides ? "Kept on side one, which is all that a 1571 on a C64 sees: "
                      : "Kept within tracks 1 to 35, which are all that a plain 1541 reads: ",
             exam.names(files), "."},
            files);
}

}  // namespace

void Examination::add(std::string_view code, Verdict severity, Words message,
                      const std::vector<FileId>& files) {
  findings.push_back({code, severity, join(message), files});
}

std::string Examination::names(const std::vector<FileId>& files) const {
  constexpr size_t kMostNamed = 3;
  std::string text;
  for (size_t at = 0; at < std::min(files.size(), kMostNamed); ++at) {
    const Entry entry = entryOf(view, survey.file(files[at]));
    text += join({at == 0 ? "\"" : ", \"", readableName(entry.name()), "\""});
  }
  if (files.size() > kMostNamed)
    text += join({" and ", grouped(files.size() - kMostNamed), " more"});
  return text;
}

void checkHolds(Examination& exam) {
  for (const Hold& hold : exam.signs.holds) {
    size_t withData = 0;
    for (const BlockIndex block : hold.blocks) withData += isBlank(exam.view.read(block)) ? 0 : 1;
    const std::string blocks =
        withData == 0 && !hold.files.empty()
            ? ""
            : join({counted(withData, "block"), " of data outside any file"});
    exam.caution(
        describe(hold.pin).code,
        {signOf(exam, hold),
         exam.precautions ? " Left in place: " : " Without the precautions, this is at risk: ",
         exam.names(hold.files), hold.files.empty() || blocks.empty() ? "" : ", and ", blocks, "."},
        hold.files);
  }
}

void checkPrograms(Examination& exam) {
  const std::vector<FileId>& files = exam.signs.commandFiles;
  if (!files.empty()) {
    exam.caution("block-commands",
                 {"Drive commands such as ", exam.signs.firstCommand, " in ", exam.names(files),
                  ". A program that reads sectors by number breaks if its files move."},
                 files);
  }
  if (!bootBlocks(exam.view).empty())
    exam.note("boot-sector", {"A C128 boot sector stays where it is."});
}

void checkOtherFilesThatStay(Examination& exam) {
  checkReach(exam);
  Pins unexplained = exam.pins;
  for (const Hold& hold : exam.signs.holds) {
    for (const FileId id : hold.files) {
      const std::vector<BlockIndex>& blocks = exam.survey.blocksOf(exam.survey.file(id));
      if (exam.precautions && !blocks.empty()) unexplained[blocks.front()] = Pin::None;
    }
  }
  const std::vector<FileId> files = exam.filesWhere([&](const File& file) {
    return file.damage == Damage::None && !file.blocks.empty() &&
           unexplained[file.blocks.front()] != Pin::None;
  });
  if (!files.empty())
    exam.note("pinned-files", {"Sound, but pinned in place: ", exam.names(files), "."}, files);
}

}  // namespace cbm_defrag
