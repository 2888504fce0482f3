#include "drive_commands.h"

#include <array>

namespace cbm_defrag {
namespace {

struct Command {
  std::string_view text;
  std::string_view name;
};

// Two letters turn up by chance in every program, and UA and UB in words, so these need context.
constexpr std::array<Command, 16> kCommands{{
    {"U1:", "U1"},
    {"U1 ", "U1"},
    {"\"U1\"", "U1"},
    {"U2:", "U2"},
    {"U2 ", "U2"},
    {"\"U2\"", "U2"},
    {"\"UA:", "UA"},
    {"\"UB:", "UB"},
    {"B-R", "B-R"},
    {"B-W", "B-W"},
    {"B-E", "B-E"},
    {"B-P", "B-P"},
    {"K-RE", "BLOCK-READ"},
    {"K-WR", "BLOCK-WRITE"},
    {"M-W", "M-W"},
    {"M-E", "M-E"},
}};

/// `recent` holds the last four bytes, the newest lowest.
std::string_view commandEndingIn(uint32_t recent) {
  for (const auto& [text, name] : kCommands) {
    uint32_t pattern = 0;
    for (const char letter : text) pattern = pattern << 8 | static_cast<uint8_t>(letter);
    if ((text.size() == 4 ? recent : recent & 0xFFFFFF) == pattern) return name;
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
