#include "json.h"

#include <array>
#include <cstdlib>

namespace cbm_defrag {

Json& Json::end() {
  put({&closers_.back(), 1});
  closers_.pop_back();
  return *this;
}

Json& Json::textOrNull(const char* key, std::string_view utf8) {
  return utf8.empty() ? null(key) : text(key, utf8);
}

Json& Json::number(const char* key, int64_t value) {
  std::array<char, 20> digits;
  size_t first = digits.size();
  for (int64_t rest = value; rest != 0 || first == digits.size(); rest /= 10)
    digits[--first] = static_cast<char>('0' + std::abs(rest % 10));
  if (value < 0) digits[--first] = '-';
  return raw(key, {&digits[first], digits.size() - first});
}

Json& Json::index(const char* key, int64_t value) {
  return value < 0 ? null(key) : number(key, value);
}

Json& Json::seconds(const char* key, int64_t micros) {
  return number(key, (micros + 500) / 1000).put("e-3");
}

std::string Json::finish() {
  while (!closers_.empty()) end();
  out_.resize(size_);
  return std::move(out_);
}

Json& Json::open(const char* key, char opener, char closer) {
  closers_ += closer;
  return raw(key, {&opener, 1});
}

Json& Json::quote(const char* key, std::string_view value, bool escapeHighBytes) {
  constexpr std::string_view kHex = "0123456789abcdef";
  raw(key, "\"");
  for (const char letter : value) {
    const auto code = static_cast<uint8_t>(letter);
    if (code < ' ' || letter == '"' || letter == '\\' || (escapeHighBytes && code >= 0x80)) {
      put("\\u00").put(kHex.substr(code >> 4, 1)).put(kHex.substr(code & 15, 1));
    } else {
      put({&letter, 1});
    }
  }
  return put("\"");
}

Json& Json::raw(const char* key, std::string_view value) {
  if (size_ != 0 && out_[size_ - 1] != '{' && out_[size_ - 1] != '[') put(",");
  if (*key != '\0') put("\"").put(key).put("\":");
  return put(value);
}

Json& Json::put(std::string_view letters) {
  if (size_ + letters.size() > out_.size()) out_.resize(2 * size_ + letters.size());
  char* next = &out_[size_];
  for (const char letter : letters) *next++ = letter;
  size_ += letters.size();
  return *this;
}

}  // namespace cbm_defrag
