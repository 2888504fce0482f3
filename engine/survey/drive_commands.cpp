#include "drive_commands.h"

#include <array>

namespace cbm_defrag {
namespace {

/// `recent` holds the last four bytes, the newest lowest.
std::string_view commandEndingIn(uint32_t recent) {
  const std::array letters{static_cast<char>(recent >> 24), static_cast<char>(recent >> 16),
                           static_cast<char>(recent >> 8), static_cast<char>(recent)};
  const std::string_view text(letters.data(), letters.size());
  for (const std::string_view name : {"B-R", "B-W", "B-E", "B-P", "M-W", "M-E"}) {
    if (text.ends_with(name)) return name;
  }
  if (text == "K-RE") return "BLOCK-READ";
  if (text == "K-WR") return "BLOCK-WRITE";
  // Two letters turn up by chance in every program, and UA and UB in words, so these need context.
  const bool quoted =
      text[0] == '"' && std::string_view(": ,;\"").find(text[3]) != std::string_view::npos;
  const bool separated = text[3] == ':' || text[3] == ' ';
  for (const std::string_view name : {"U1", "U2", "UA", "UB"}) {
    if (text.substr(1, 2) == name && (quoted || (separated && name[1] <= '2'))) return name;
  }
  return {};
}

}  // namespace

std::string_view findDriveCommand(const VolumeView& view, std::span<const BlockIndex> blocks) {
  uint32_t recent = 0;
  for (const BlockIndex block : blocks) {
    const Block bytes = view.read(block);
    const size_t end = bytes[kLink] != 0 ? kBlockSize : size_t{bytes[kLink + 1]} + 1;
    for (size_t at = kLinkSize; at < end; ++at) {
      recent = recent << 8 | bytes[at];
      const uint8_t third = recent >> 16 & 0xFF;
      const uint8_t second = recent >> 8 & 0xFF;
      if (third != 'U' && third != '-' && second != '-') continue;
      if (const std::string_view name = commandEndingIn(recent); !name.empty()) return name;
    }
  }
  return {};
}

}  // namespace cbm_defrag
