#include "signs.h"

#include <algorithm>

#include "drive_commands.h"
#include "holding.h"
#include "refusal.h"

namespace cbm_defrag {
namespace {

/// Gathers each file's data into `store`. Index blocks are left out: moves rewrite them.
Payloads readPayloads(const VolumeView& view, const Survey& survey, std::vector<uint8_t>& store) {
  PerBlock<bool> isIndex(view.geometry().blockCount());
  for (const Pointer& pointer : survey.pointers) {
    if (pointer.offset != kLink) isIndex[pointer.holder] = true;
  }
  // With room for all, the spans stay valid.
  store.reserve(survey.found.size() * kPayloadSize);
  Payloads payloads;
  for (const File& file : survey.files) {
    const size_t start = store.size();
    for (const BlockIndex block : file.blocks) {
      const Block bytes = view.read(block);
      const size_t end =
          bytes[kLink] != 0 ? kBlockSize : std::max(kLinkSize, size_t{bytes[kLink + 1]} + 1);
      if (!isIndex[block]) store.insert(store.end(), bytes.data() + kLinkSize, bytes.data() + end);
    }
    payloads.push_back(Bytes(store).subspan(start));
  }
  return payloads;
}

void findCommands(const VolumeView& view, const Survey& survey, const Payloads& payloads,
                  Signs& signs) {
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    const FileType type = entryOf(view, file).type();
    if (!file.geos && type != FileType::Prg && type != FileType::Usr) continue;
    const DriveCommands commands = findDriveCommands(payloads[index]);
    if (commands.first.empty()) continue;
    if (signs.commandFiles.empty()) signs.firstCommand = commands.first;
    signs.commandFiles.push_back(static_cast<FileId>(index));
    signs.driveCode = signs.driveCode || commands.driveCode;
  }
}

}  // namespace

Signs readSigns(const VolumeView& view, const Survey& survey) {
  Signs signs;
  if (refusalOf(view, survey) != Refusal::None) return signs;
  std::vector<uint8_t> store;
  const Payloads payloads = readPayloads(view, survey, store);
  findCommands(view, survey, payloads, signs);

  // The first reason to pin a block is the one given, so the most telling come first.
  for (const Pin pin : {Pin::Transwarp, Pin::GeosBoot, Pin::ShadowDirectory, Pin::StartListed}) {
    Holding holding(view, survey);
    if (pin == Pin::Transwarp) holdTranswarpTracks(view, survey, holding);
    if (pin == Pin::GeosBoot) holdGeosBoot(view, survey, holding);
    if (pin == Pin::ShadowDirectory) holdShadowDirectory(view, survey, holding);
    if (pin == Pin::StartListed) holdListedFiles(view, survey, payloads, holding);
    Hold hold = holding.finish(pin);
    if (!hold.files.empty() || !hold.blocks.empty()) signs.holds.push_back(std::move(hold));
  }
  return signs;
}

}  // namespace cbm_defrag
