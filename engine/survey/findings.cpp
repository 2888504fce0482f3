#include "findings.h"

#include <algorithm>
#include <array>

#include "../support/order.h"
#include "../support/text.h"
#include "dump.h"
#include "examination.h"
#include "reach.h"
#include "refusal.h"

namespace cbm_defrag {
namespace {

struct DamageText {
  std::string_view code;
  std::string_view what;
};

constexpr std::array<DamageText, 11> kDamageTexts{{
    {"", ""},
    {"unclosed-file", "Never closed (a splat file)"},
    {"loop", "Leads back into itself"},
    {"illegal-link", "Links to a block that does not exist"},
    {"cross-link", "Shares blocks with another file or the directory"},
    {"bad-block-in-file", "Holds a block with a read error"},
    {"side-sectors", "Side sectors disagree with the chain"},
    {"record-index", "The GEOS record index is malformed"},
    {"bad-partition", "The partition overlaps something or runs off the disk"},
    {"bad-subdirectory", "The subdirectory has no header"},
    {"unread-sector", "Cut short by a sector that the dump could not read"},
}};

Finding refusalFinding(const VolumeView& view, const Survey& survey, Refusal refusal) {
  if (refusal == Refusal::Cpm) {
    return {"cpm", Verdict::Refused, "This is a CP/M disk. It keeps no files in CBM chains.", {}};
  }
  if (refusal == Refusal::Unformatted) {
    return {
        "no-file-system",
        Verdict::Refused,
        "There is no CBM header or directory: the disk is unformatted or has a format of its own.",
        {}};
  }
  const bool unread = isFiller(view.read(survey.directories.front().blocks.front()));
  return {"garbage-directory",
          Verdict::Refused,
          unread
              ? "The dump could not read the first block of the directory."
              : "The directory is garbage: the disk is badly damaged or has a format of its own.",
          {}};
}

void checkDamage(Examination& exam) {
  for (size_t kind = 1; kind < kDamageTexts.size(); ++kind) {
    const std::vector<FileId> files =
        exam.filesWhere([&](const File& file) { return file.damage == static_cast<Damage>(kind); });
    if (files.empty()) continue;
    exam.caution(kDamageTexts[kind].code,
                 {kDamageTexts[kind].what, ": ", exam.names(files), ". Left in place, as found."},
                 files);
  }
  const std::vector<FileId> zeroed = exam.filesWhere([&](const File& file) {
    return file.damage == Damage::None && !entryOf(exam.view, file).mayBeArt() &&
           hasZeroedBlock(exam.view, file);
  });
  if (!zeroed.empty()) {
    exam.note("zeroed-last-block",
              {"Ends in a block of zeros, perhaps a sector that the dump could not read: ",
               exam.names(zeroed), "."},
              zeroed);
  }
}

void checkDirectories(Examination& exam) {
  bool broken = !exam.survey.garbled.empty();
  bool unread = false;
  for (const Directory& directory : exam.survey.directories) {
    if (!directory.broken) continue;
    broken = true;
    if (directory.blocks.empty()) continue;
    const Block last = exam.view.read(directory.blocks.back());
    unread = unread || isFiller(last) || isZeroed(last);
  }
  if (!broken) return;
  exam.caution("broken-directory", {"A directory ",
                                    unread ? "breaks off at a sector that the dump could not read"
                                           : "loops, breaks off or runs into garbage",
                                    ". It may hide further files."});
}

/// Tracks 36 and up of a D64, if they hold nothing. Tools read them in case they are formatted.
BlockRange emptyExtraTracks(const VolumeView& view, const Survey& survey) {
  if (view.volume().format.drive != Drive::Cbm1541) return {};
  const size_t end = view.geometry().blockCount();
  size_t first = end;
  while (first > reachOf(view.volume()).size()) {
    const BlockRange track =
        view.geometry().blocksOn(view.geometry().track(blockNumbered(first - 1)));
    for (const BlockIndex block : track) {
      const bool empty = isBlank(view.read(block)) || isFiller(view.read(block));
      if (!empty || survey.role[block] != Role::Unowned) return {blockNumbered(first), end - first};
    }
    first = number(track.front());
  }
  return {blockNumbered(first), end - first};
}

void checkUnreadBlocks(Examination& exam) {
  const VolumeView& view = exam.view;
  const BlockRange extra = emptyExtraTracks(view, exam.survey);
  size_t unformatted = 0;
  size_t bad = 0;
  size_t freeFiller = 0;
  size_t allocatedFiller = 0;
  for (const BlockIndex block : view.geometry().blocks()) {
    const bool filler = exam.survey.role[block] == Role::Unowned && isFiller(view.read(block));
    if (!filler && !view.isBad(block)) continue;
    if (extra.contains(block)) {
      ++unformatted;
    } else if (view.isBad(block)) {
      ++bad;
    } else {
      ++(view.isFree(block) ? freeFiller : allocatedFiller);
    }
  }
  if (bad != 0) {
    exam.caution("error-codes", {"Error codes on ", counted(bad, "block"),
                                 ": a worn disk or copy protection. They stay where they are."});
  }
  if (freeFiller + allocatedFiller != 0) {
    exam.add("unread-blocks", allocatedFiller != 0 ? Verdict::Caution : Verdict::Safe,
             {"The dump could not read ", counted(freeFiller + allocatedFiller, "block"),
              " outside any file."});
  }
  if (unformatted != 0) {
    exam.note("unformatted-tracks",
              {"The dump could not read ", counted(unformatted, "block"),
               " on empty tracks beyond 35. Most disks are not formatted there."});
  }
}

void checkOddTracks(Examination& exam) {
  const auto& tracks = exam.view.volume().oddTracks;
  if (tracks.empty()) return;
  const std::vector<FileId> files = exam.filesWhere([&](const File& file) {
    return std::any_of(file.blocks.begin(), file.blocks.end(), [&](BlockIndex block) {
      return exam.view.volume().isOddTrack(exam.view.geometry().track(block));
    });
  });
  exam.caution("odd-tracks",
               {counted(tracks.size(), "track"), tracks.size() == 1 ? " is" : " are",
                " not standard, which may be copy protection: track ", tracks.front().name, " ",
                tracks.front().why, ". Such tracks are kept bit for bit",
                files.empty() ? "" : ", and the files on them stay: ", exam.names(files), "."},
               files);
}

void checkUnownedBlocks(Examination& exam) {
  const VolumeView& view = exam.view;
  PerBlock<bool> explained(view.geometry().blockCount());
  for (const BlockIndex block : bootBlocks(view)) explained[block] = true;
  for (const Hold& hold : exam.signs.holds) {
    for (const BlockIndex block : hold.blocks) explained[block] = true;
  }
  size_t orphans = 0;
  size_t leftovers = 0;
  for (const BlockIndex block : view.geometry().blocks()) {
    if (exam.survey.role[block] != Role::Unowned || explained[block]) continue;
    if (isBlank(view.read(block)) || isFiller(view.read(block))) continue;
    ++(view.isFree(block) ? leftovers : orphans);
  }
  if (orphans != 0) {
    exam.caution("orphans", {"Data outside any file, in ", counted(orphans, "block"),
                             " that the BAM does not call free. A program may read it by sector "
                             "number, and its files too."});
  }
  if (leftovers == 0) return;
  if (exam.filesWhere([](const File& file) { return !file.blocks.empty(); }).empty()) {
    exam.caution("data-without-files",
                 {"There are no files, yet data in ", counted(leftovers, "block"),
                  ". A program probably reads this disk by sector number."});
  } else {
    exam.note("leftovers", {"Data in ", counted(leftovers, "free block"),
                            ", probably left by scratched files."});
  }
}

/// Whether the BAM's row for the directory track is all zeros, though the track has unused blocks.
bool hasZeroedDirectoryRow(const VolumeView& view, const Survey& survey) {
  const int track = view.volume().directoryTrack();
  return view.volume().bam.covers(track) && view.freeOn(track) == 0 && view.countMatches(track) &&
         hasUnusedBlock(view, survey, track);
}

void checkBam(Examination& exam) {
  const VolumeView& view = exam.view;
  if (!bamIsWritable(view, exam.survey)) {
    exam.caution("unwritable-bam",
                 {bamIsUnread(view, exam.survey)
                      ? "The BAM is unreadable"
                      : "The BAM holds other data or lies on a track that must not be written",
                  ", so nothing can move."});
    return;
  }
  size_t unmarked = 0;
  for (const BlockIndex block : exam.survey.found) {
    unmarked += exam.survey.role[block] == Role::File && view.isFree(block) ? 1 : 0;
  }
  if (unmarked != 0) {
    exam.note("used-but-free",
              {"The BAM calls ", counted(unmarked, "block"),
               " free that files use. Saving onto this disk could overwrite them."});
  }
  size_t falseCounts = 0;
  for (int track = view.geometry().firstTrack(); track <= view.geometry().lastTrack(); ++track) {
    falseCounts += view.countMatches(track) ? 0 : 1;
  }
  if (falseCounts != 0) {
    exam.note("bam-counts", {"The free count is false on ", counted(falseCounts, "track"),
                             ". It is corrected where blocks move."});
  }
  if (hasZeroedDirectoryRow(view, exam.survey)) {
    exam.note("directory-track-full", {"The BAM's row for the directory track is all zeros, though "
                                       "the track has room. The directory cannot grow."});
  }
}

}  // namespace

std::vector<Finding> examine(const VolumeView& view, const Survey& survey) {
  const Signs signs = readSigns(view, survey);
  return examine(view, survey, signs, pinBlocks(view, survey, signs, Reuse::Blank));
}

std::vector<Finding> examine(const VolumeView& view, const Survey& survey, const Signs& signs,
                             const Pins& pins, bool precautions) {
  const Refusal refusal = refusalOf(view, survey);
  if (refusal != Refusal::None) return {refusalFinding(view, survey, refusal)};
  Examination exam{view, survey, signs, pins, precautions, {}};
  checkDamage(exam);
  checkDirectories(exam);
  checkOddTracks(exam);
  checkHolds(exam);
  checkUnownedBlocks(exam);
  checkUnreadBlocks(exam);
  checkPrograms(exam);
  checkBam(exam);
  checkOtherFilesThatStay(exam);
  sortBy(exam.findings, [](const Finding& finding) { return finding.severity == Verdict::Safe; });
  return std::move(exam.findings);
}

ImageVerdict judgeImage(const Image& image, std::span<const Verdict> volumes) {
  ImageVerdict result;
  for (const Partition& partition : image.partitions) {
    if (!partition.faulty) continue;
    result.findings.push_back({"bad-partition",
                               Verdict::Caution,
                               join({"Partition ", grouped(partition.number),
                                     " is left alone: ", partition.leftAlone, "."}),
                               {}});
  }
  const auto all = [&](Verdict verdict) {
    return std::all_of(volumes.begin(), volumes.end(), [&](Verdict one) { return one == verdict; });
  };
  if (all(Verdict::Refused)) {
    result.verdict = Verdict::Refused;
  } else if (!all(Verdict::Safe) || !result.findings.empty()) {
    result.verdict = Verdict::Caution;
  }
  return result;
}

Verdict verdictOf(const std::vector<Finding>& findings) {
  Verdict worst = Verdict::Safe;
  for (const Finding& finding : findings) worst = std::max(worst, finding.severity);
  return worst;
}

std::string_view codeOf(Damage damage) { return kDamageTexts[static_cast<size_t>(damage)].code; }

}  // namespace cbm_defrag
