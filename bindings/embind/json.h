#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cbm_defrag {

/// Writes JSON, which crosses into JavaScript faster than objects built through Embind.
/// An empty key is for the items of an array.
class Json {
 public:
  Json& object(const char* key = "") { return open(key, '{', '}'); }
  Json& array(const char* key) { return open(key, '[', ']'); }
  Json& end();

  Json& text(const char* key, std::string_view utf8) { return quote(key, utf8, false); }
  /// Null when `utf8` is empty.
  Json& textOrNull(const char* key, std::string_view utf8);
  /// Each byte becomes the character with that code.
  Json& bytes(const char* key, std::string_view codes) { return quote(key, codes, true); }
  Json& number(const char* key, int64_t value);
  /// Null when `value` is negative.
  Json& index(const char* key, int64_t value);
  /// To the millisecond.
  Json& seconds(const char* key, int64_t micros);
  Json& millionths(const char* key, int64_t value) { return number(key, value).put("e-6"); }
  Json& null(const char* key) { return raw(key, "null"); }
  Json& flag(const char* key, bool value) { return raw(key, value ? "true" : "false"); }

  /// Closes whatever is open.
  std::string finish();

 private:
  Json& open(const char* key, char opener, char closer);
  Json& quote(const char* key, std::string_view value, bool escapeHighBytes);
  Json& raw(const char* key, std::string_view value);
  Json& put(std::string_view letters);

  /// Longer than the `size_` letters written, since appending to a string is slow in WebAssembly.
  std::string out_;
  size_t size_ = 0;
  std::string closers_;
};

}  // namespace cbm_defrag
