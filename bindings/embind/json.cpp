#include "json.h"

namespace cbm_defrag {

Json& Json::end() {
  out_ += closers_.back();
  closers_.pop_back();
  return *this;
}

Json& Json::textOrNull(std::string_view key, std::string_view utf8) {
  return utf8.empty() ? raw(key, "null") : text(key, utf8);
}

Json& Json::number(std::string_view key, int64_t value) { return raw(key, std::to_string(value)); }

Json& Json::index(std::string_view key, int64_t value) {
  return value < 0 ? raw(key, "null") : number(key, value);
}

Json& Json::seconds(std::string_view key, int64_t micros) {
  number(key, (micros + 500) / 1000).out_ += "e-3";
  return *this;
}

std::string Json::finish() {
  while (!closers_.empty()) end();
  return std::move(out_);
}

Json& Json::open(std::string_view key, char opener, char closer) {
  closers_ += closer;
  return raw(key, {&opener, 1});
}

Json& Json::quote(std::string_view key, std::string_view value, bool escapeHighBytes) {
  constexpr std::string_view kHex = "0123456789abcdef";
  raw(key, "\"");
  for (const char letter : value) {
    const auto code = static_cast<uint8_t>(letter);
    if (code < ' ' || letter == '"' || letter == '\\' || (escapeHighBytes && code >= 0x80)) {
      out_ += "\\u00";
      out_ += kHex[code >> 4];
      out_ += kHex[code & 15];
    } else {
      out_ += letter;
    }
  }
  out_ += '"';
  return *this;
}

Json& Json::raw(std::string_view key, std::string_view value) {
  if (!out_.empty() && out_.back() != '{' && out_.back() != '[') out_ += ',';
  if (!key.empty()) out_.append("\"").append(key).append("\":");
  out_ += value;
  return *this;
}

}  // namespace cbm_defrag
