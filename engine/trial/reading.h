// What the blocks that a boot read mean in terms of files.

#pragma once

#include "../machine/record.h"
#include "../survey/survey.h"
#include "../timing/loader_model.h"

namespace cbm_defrag {

/// A longer gap between two blocks is the program running, not reading.
inline constexpr Cycle kPause = 2 * kCyclesPerSecond;

/// One block read. Blocks are named as the survey knows them, wherever the layout under trial had
/// put them, so that boots of different layouts can be compared.
struct Sighting {
  BlockRead read;
  /// kNoBlock if nothing that the survey found lay there.
  BlockIndex block = kNoBlock;
  FileId file = kNoFile;
  /// By the disk's code in the drive.
  bool own = false;
  /// A directory entry or a link that had been read leads to it.
  bool reached = false;
  /// The loader read it only to get its bearings.
  bool stray = false;
  /// The time spent reading since drive code first ran, pauses left out.
  Cycle clock = 0;
};

struct FileRead {
  FileId file = kNoFile;
  /// The disk's own loader read some of it.
  bool own = false;
  /// Positions in Reading::sightings: its first block, and the one with which it was whole.
  size_t first = 0;
  std::optional<size_t> last = std::nullopt;
};

struct Reading {
  /// As many as the record has reads.
  std::vector<Sighting> sightings;
  /// Since drive code first ran, or in all if none did. In the order begun.
  std::vector<FileRead> files;
  /// Whether the disk's own loader keeps to the order of the links.
  Technique technique = Technique::BlockByBlock;
  /// The places that a program went to without a directory entry or a link.
  std::vector<BlockIndex> byNumber;
  /// Whether the disk's own code in the drive did that.
  bool ownByNumber = false;
  size_t ownReads = 0;

  const FileRead* find(FileId file) const;
  /// The clock when the file was whole, if it became so and is long enough to be timed.
  std::optional<Cycle> clockAtEndOf(const Survey& survey, FileId file) const;
};

/// `placement` is where the survey's blocks lay in this boot.
Reading interpret(const Geometry& geometry, const Survey& survey, const Placement& placement,
                  const MachineRecord& record);

}  // namespace cbm_defrag
