#include "findings.h"

#include <algorithm>
#include <array>

#include "../support/order.h"
#include "../support/text.h"
#include "geos.h"
#include "refusal.h"

namespace cbm_defrag {
namespace {

struct DamageText {
  std::string_view code;
  std::string_view what;
};

constexpr std::array<DamageText, 10> kDamageTexts{{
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
}};

Finding refusalFinding(Refusal refusal) {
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
  return {"garbage-directory",
          Verdict::Refused,
          "The directory is garbage: the disk is badly damaged or has a format of its own.",
          {}};
}

class Examination {
 public:
  Examination(const VolumeView& view, const Survey& survey, const Signs& signs, const Pins& pins)
      : view_(view), survey_(survey), signs_(signs), pins_(pins) {}

  std::vector<Finding> run() {
    checkDamage();
    checkDirectories();
    checkUnownedBlocks();
    checkErrorCodes();
    checkPrograms();
    checkBam();
    checkHeldFiles();
    sortBy(findings_, [](const Finding& finding) { return finding.severity == Verdict::Safe; });
    return std::move(findings_);
  }

 private:
  void caution(std::string_view code, std::initializer_list<std::string_view> message,
               std::vector<FileId> files = {}) {
    findings_.push_back({code, Verdict::Caution, join(message), std::move(files)});
  }

  void note(std::string_view code, std::initializer_list<std::string_view> message,
            std::vector<FileId> files = {}) {
    findings_.push_back({code, Verdict::Safe, join(message), std::move(files)});
  }

  template <class Test>
  std::vector<FileId> filesWhere(Test test) const {
    std::vector<FileId> files;
    for (size_t index = 0; index < survey_.files.size(); ++index) {
      if (test(survey_.files[index])) files.push_back(static_cast<FileId>(index));
    }
    return files;
  }

  template <class Test>
  size_t countBlocks(Test test) const {
    size_t count = 0;
    for (const BlockIndex block : view_.geometry().blocks()) count += test(block) ? 1 : 0;
    return count;
  }

  std::string names(const std::vector<FileId>& files) const {
    constexpr size_t kMostNamed = 3;
    std::string text;
    for (size_t at = 0; at < std::min(files.size(), kMostNamed); ++at) {
      const Entry entry = entryOf(view_, survey_.file(files[at]));
      text += join({at == 0 ? "\"" : ", \"", readableName(entry.name()), "\""});
    }
    if (files.size() > kMostNamed)
      text += join({" and ", grouped(files.size() - kMostNamed), " more"});
    return text;
  }

  void checkDamage() {
    for (size_t kind = 1; kind < kDamageTexts.size(); ++kind) {
      const std::vector<FileId> files =
          filesWhere([&](const File& file) { return file.damage == static_cast<Damage>(kind); });
      if (files.empty()) continue;
      caution(kDamageTexts[kind].code,
              {kDamageTexts[kind].what, ": ", names(files), ". Left in place, as found."}, files);
    }
  }

  void checkDirectories() {
    const bool broken = std::any_of(survey_.directories.begin(), survey_.directories.end(),
                                    [](const Directory& directory) { return directory.broken; });
    if (broken || !survey_.garbled.empty()) {
      caution("broken-directory",
              {"A directory loops, breaks off or runs into garbage. It may hide further files."});
    }
  }

  /// cc1541 can keep a copy of the directory on another track, for loaders to read instead.
  bool hasShadowDirectory() const {
    const Bytes original =
        view_.read(survey_.directories.front().blocks.front()).subspan(kLinkSize);
    return !survey_.files.empty() &&
           countBlocks([&](BlockIndex block) {
             return survey_.role[block] == Role::Unowned && !view_.isFree(block) &&
                    sameBytes(view_.read(block).subspan(kLinkSize), original);
           }) != 0;
  }

  void checkUnownedBlocks() {
    PerBlock<bool> boot(view_.geometry().blockCount());
    for (const BlockIndex block : bootBlocks(view_)) boot[block] = true;
    size_t orphans = 0;
    size_t leftovers = 0;
    for (const BlockIndex block : view_.geometry().blocks()) {
      if (survey_.role[block] != Role::Unowned || boot[block] || isBlank(view_.read(block)))
        continue;
      ++(view_.isFree(block) ? leftovers : orphans);
    }
    if (hasShadowDirectory()) {
      caution("shadow-directory", {"A second copy of the directory is not updated. A loader that "
                                   "reads it will not find files that have moved."});
    }
    if (orphans != 0) {
      caution("orphans", {"Data outside any file, in ", counted(orphans, "block"),
                          " that the BAM does not call free. A program may read it by sector "
                          "number, and its files too."});
    }
    if (leftovers == 0) return;
    if (filesWhere([](const File& file) { return !file.blocks.empty(); }).empty()) {
      caution("data-without-files",
              {"There are no files, yet data in ", counted(leftovers, "block"),
               ". A program probably reads this disk by sector number."});
    } else {
      note("leftovers",
           {"Data in ", counted(leftovers, "free block"), ", probably left by scratched files."});
    }
  }

  void checkErrorCodes() {
    if (const size_t bad = countBlocks([&](BlockIndex block) { return view_.isBad(block); })) {
      caution("error-codes", {"Error codes on ", counted(bad, "block"),
                              ": a worn disk or copy protection. They stay where they are."});
    }
  }

  void checkPrograms() {
    const std::vector<FileId>& files = signs_.commandFiles;
    if (!files.empty()) {
      caution("block-commands",
              {"Drive commands such as ", signs_.firstCommand, " in ", names(files),
               ". A program that reads sectors by number breaks if its files move."},
              files);
    }
    if (isGeosBootDisk(view_, survey_)) {
      caution("geos-boot",
              {"This is a GEOS boot disk. Its loader may expect files at fixed places."});
    }
    if (!bootBlocks(view_).empty()) note("boot-sector", {"A C128 boot sector stays where it is."});
  }

  void checkBam() {
    if (!bamIsWritable(view_, survey_)) {
      caution("unwritable-bam",
              {"The BAM has a read error or holds other data, so nothing can move."});
      return;
    }
    const size_t unmarked = countBlocks(
        [&](BlockIndex block) { return survey_.role[block] == Role::File && view_.isFree(block); });
    if (unmarked != 0) {
      note("used-but-free", {"The BAM calls ", counted(unmarked, "block"),
                             " free that files use. Saving onto this disk could overwrite them."});
    }
    size_t falseCounts = 0;
    for (int track = view_.geometry().firstTrack(); track <= view_.geometry().lastTrack();
         ++track) {
      falseCounts += view_.countMatches(track) ? 0 : 1;
    }
    if (falseCounts != 0) {
      note("bam-counts", {"The free count is false on ", counted(falseCounts, "track"),
                          ". It is corrected where blocks move."});
    }
  }

  void checkHeldFiles() {
    const std::vector<FileId> files = filesWhere([&](const File& file) {
      return file.damage == Damage::None && !file.blocks.empty() &&
             pins_[file.blocks.front()] != Pin::None;
    });
    if (!files.empty()) {
      note("pinned-files", {"Sound, but pinned in place: ", names(files), "."}, files);
    }
  }

  const VolumeView& view_;
  const Survey& survey_;
  const Signs& signs_;
  const Pins& pins_;
  std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> examine(const VolumeView& view, const Survey& survey) {
  const Signs signs = readSigns(view, survey);
  return examine(view, survey, signs, pinBlocks(view, survey, signs, Reuse::Blank));
}

std::vector<Finding> examine(const VolumeView& view, const Survey& survey, const Signs& signs,
                             const Pins& pins) {
  const Refusal refusal = refusalOf(view, survey);
  if (refusal != Refusal::None) return {refusalFinding(refusal)};
  return Examination(view, survey, signs, pins).run();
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
