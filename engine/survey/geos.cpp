#include "geos.h"

namespace cbm_defrag {
namespace {

constexpr size_t kSignature = 0xAD;
constexpr size_t kDiskKind = 0xBD;
constexpr size_t kIconSize = 0x02;
constexpr size_t kRecordList = 0x02;
constexpr int kSystemFileType = 4;
constexpr int kBootFileType = 12;

/// Info and index blocks are full and stand alone.
bool standsAlone(Block block) { return addressAt(block, kLink) == BlockAddress{0, 0xFF}; }

void doubtRecords(Walk& walk, BlockIndex index, size_t from) {
  for (size_t offset = from; offset < kBlockSize; offset += kLinkSize) {
    const BlockIndex record = walk.view().follow(index, offset);
    if (record == kNoBlock) continue;
    walk.doubtChain(record, Doubt::Referenced);
    walk.doubtChain(index, Doubt::Referenced);
  }
}

void walkRecords(Walk& walk, FileId id, BlockIndex index) {
  const Block bytes = walk.view().read(index);
  if (!standsAlone(bytes)) walk.damage(id, Damage::RecordIndex);
  size_t offset = kRecordList;
  if (walk.file(id).damage == Damage::None) {
    for (; offset < kBlockSize && addressAt(bytes, offset) != BlockAddress{}; offset += kLinkSize) {
      walk.claimChain(id, index, offset);
    }
  }
  // GEOS stops at 0/0, but a program may not.
  doubtRecords(walk, index, offset);
}

}  // namespace

bool hasGeosSignature(Block header) { return hasAt(header, kSignature, "GEOS format"); }

bool isGeosFile(const Walk& walk, const Entry& entry) {
  const BlockIndex info = walk.view().geometry().index(entry.extra());
  if (entry.geosType() == 0 || !walk.isData(info)) return false;
  const Block bytes = walk.view().read(info);
  return standsAlone(bytes) &&
         (hasGeosSignature(walk.view().header()) || hasAt(bytes, kIconSize, "\x03\x15"));
}

void walkGeosFile(Walk& walk, FileId id) {
  File& file = walk.file(id);
  const Entry entry = entryOf(walk.view(), file);
  const Interleave& interleave = walk.view().volume().format.interleave;
  file.geos = true;
  file.pace = Pace{interleave.geos, interleave.geosTightensAt};
  walk.claimChain(id, file.entryBlock, file.entryOffset + Entry::kExtra);
  walk.claimChain(id, file.entryBlock, file.entryOffset + Entry::kStart);
  const BlockIndex index = walk.view().geometry().index(entry.start());
  if (entry.claimsVlir() && walk.isData(index)) walkRecords(walk, id, index);
}

void doubtGeosFields(Walk& walk, const Entry& entry) {
  if (entry.geosType() == 0) return;
  const Geometry& geometry = walk.view().geometry();
  walk.doubtChain(geometry.index(entry.extra()), Doubt::Referenced);
  // A VLIR file may lack its info block.
  const BlockIndex start = geometry.index(entry.start());
  if (entry.claimsVlir() && walk.isData(start) && standsAlone(walk.view().read(start))) {
    doubtRecords(walk, start, kRecordList);
  }
}

bool isGeosSystemFile(const VolumeView& view, const File& file) {
  const int type = file.geos ? entryOf(view, file).geosType() : 0;
  return type == kSystemFileType || type == kBootFileType;
}

bool isGeosBootDisk(const VolumeView& view, const Survey& survey) {
  if (hasGeosSignature(view.header()) && view.header()[kDiskKind] != 0) return true;
  int systemFiles = 0;
  for (const File& file : survey.files) {
    if (!isGeosSystemFile(view, file)) continue;
    if (entryOf(view, file).geosType() == kBootFileType) return true;
    ++systemFiles;
  }
  // Early versions have neither mark, but start with a plain program. A work disk may have the
  // deskTop; only a boot disk has the KERNAL beside it.
  return systemFiles >= 2 && entryOf(view, survey.files.front()).type() == FileType::Prg;
}

}  // namespace cbm_defrag
