#include "refusal.h"

#include <algorithm>

#include "../image/formats.h"

namespace cbm_defrag {
namespace {

/// Slots of 32 bytes, each unused or a user number and a name in ASCII.
bool isCpmDirectory(Block block) {
  constexpr uint8_t kUnused = 0xE5;
  constexpr size_t kNameLength = 11;
  bool anyFile = false;
  for (size_t offset = 0; offset < kBlockSize; offset += 32) {
    if (block[offset] == kUnused) continue;
    const Bytes name = block.subspan(offset + 1, kNameLength);
    const bool printable = std::all_of(name.begin(), name.end(), [](uint8_t code) {
      return (code & 0x7F) >= ' ' && (code & 0x7F) <= '_';
    });
    if (block[offset] > 15 || !printable || block[offset + 15] > 0x80) return false;
    anyFile = true;
  }
  return anyFile && !isBlank(block);
}

/// CP/M has no formal mark. These are the traces that its formatters leave.
bool isCpm(const VolumeView& view, const Survey& survey) {
  const Block first = view.read(BlockIndex{0});
  if (hasAt(first, 0, "CBM") && hasAt(first, 9, "\x78\x20\x84\xFF\xA9\x3E\x8D")) return true;
  const Format& format = view.volume().format;
  if (hasAt(view.header(), format.nameOffset, "CP/M") &&
      hasAt(view.header(), format.idOffset, "65") && view.blocksFree() == 0) {
    return true;
  }
  constexpr BlockAddress kC64Directory{3, 0};
  constexpr BlockAddress kC128Directory{1, 10};
  const auto hasDirectoryAt = [&](BlockAddress address) {
    const BlockIndex block = view.geometry().index(address);
    return block != kNoBlock && survey.role[block] == Role::Unowned &&
           isCpmDirectory(view.read(block));
  };
  return view.blocksFree() == 0 &&
         (hasDirectoryAt(kC64Directory) || hasDirectoryAt(kC128Directory));
}

}  // namespace

Refusal refusalOf(const VolumeView& view, const Survey& survey) {
  if (isCpm(view, survey)) return Refusal::Cpm;
  const std::vector<BlockIndex>& root = survey.directories.front().blocks;
  const bool formatted = looksFormatted(view);
  if (root.empty() || (survey.files.empty() && !formatted)) return Refusal::Unformatted;
  const bool anySoundFile = std::any_of(
      survey.files.begin(), survey.files.end(),
      [](const File& file) { return !file.blocks.empty() && file.damage == Damage::None; });
  const bool opensGarbled = !survey.garbled.empty() && survey.garbled.front() == root.front();
  if (survey.overrun || (opensGarbled && !(anySoundFile && formatted))) {
    return Refusal::GarbageDirectory;
  }
  return Refusal::None;
}

}  // namespace cbm_defrag
