#pragma once

#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

namespace cbm_defrag {

/// Why a call failed: a stable `code` for programs and a plain `message` for people.
struct Error {
  std::string code;
  std::string message;
  /// For a file that does not open, what it seems to be, to count by: "Lynx archive". Else empty.
  std::string kind = {};
};

/// A value or an Error. The engine throws nothing, so that it builds without exceptions.
template <class T>
class [[nodiscard]] Result {
  using Value = std::remove_reference_t<T>;
  using Stored = std::conditional_t<std::is_reference_v<T>, std::reference_wrapper<Value>, T>;

 public:
  Result(T value) : value_(Stored(std::forward<T>(value))) {}
  Result(Error error) : error_(std::move(error)) {}

  explicit operator bool() const { return value_.has_value(); }
  Value& operator*() { return value_.value(); }
  Value* operator->() { return &**this; }
  const Error& error() const { return error_; }

 private:
  std::optional<Stored> value_;
  Error error_;
};

}  // namespace cbm_defrag
