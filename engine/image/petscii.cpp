#include "petscii.h"

namespace cbm_defrag {
namespace {

std::string readable(uint8_t code) {
  if (code == 0x5C) return "£";
  if (code == 0x5E) return "↑";
  if (code == 0x5F) return "←";
  if (code == 0x60 || code == 0xC0) return "─";
  if (code == 0x7D || code == 0xDD) return "│";
  // $61-7A are graphics on a C64, but GEOS and PC tools write ASCII.
  if (code >= 0x20 && code <= 0x7A) return {static_cast<char>(code)};
  if (code >= 0xC1 && code <= 0xDA) return {static_cast<char>(code - 0x80)};
  return (code & 0x7F) < 0x20 ? "?" : "▒";
}

}  // namespace

std::string readableName(Bytes petscii) {
  std::string text;
  for (const uint8_t code : petscii) {
    if (code == kNamePadding) break;
    text += readable(code);
  }
  return text;
}

}  // namespace cbm_defrag
