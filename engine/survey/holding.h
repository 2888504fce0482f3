#pragma once

// The searches behind readSigns(), and what they share.

#include "signs.h"

namespace cbm_defrag {

/// A Hold in the making. Anything may be added more than once.
class Holding {
 public:
  Holding(const VolumeView& view, const Survey& survey)
      : view_(view),
        survey_(survey),
        files_(survey.files.size()),
        blocks_(view.geometry().blockCount()) {}

  void addFile(FileId id) { files_[number(id)] |= kHeld; }
  void addSource(FileId id) { files_[number(id)] |= kSource; }
  bool hasFile(FileId id) const { return (files_[number(id)] & kHeld) != 0; }

  /// Adds the block if nothing owns it, or else the file that does.
  void addBlock(BlockIndex block);
  /// Adds what a loader would read from `start` on. kNoBlock is ignored.
  void addChain(BlockIndex start);

  Hold finish(Pin pin) const;

 private:
  static constexpr uint8_t kHeld = 1;
  static constexpr uint8_t kSource = 2;
  /// Of a block: its link has been followed.
  static constexpr uint8_t kFollowed = 2;

  const VolumeView& view_;
  const Survey& survey_;
  std::vector<uint8_t> files_;
  PerBlock<uint8_t> blocks_;
};

/// The data of each file, by FileId.
using Payloads = std::vector<Bytes>;

/// The files whose first blocks stand in a table in some file, three or more together.
void holdListedFiles(const VolumeView& view, const Survey& survey, Payloads payloads,
                     Holding& holding);

/// Directory blocks beside the real ones, which cc1541 can write for a loader, and what they list.
void holdShadowDirectory(const VolumeView& view, const Survey& survey, Holding& holding);

/// On a GEOS boot disk, the boot and system files and all that its loader reads from fixed places.
void holdGeosBoot(const VolumeView& view, const Survey& survey, Holding& holding);

/// The tracks of Transwarp files, which no chain leads to.
void holdTranswarpTracks(const VolumeView& view, const Survey& survey, Holding& holding);

}  // namespace cbm_defrag
