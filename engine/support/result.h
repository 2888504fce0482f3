#pragma once

#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>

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
  Result(T value) : state_(Stored(std::forward<T>(value))) {}
  Result(Error error) : state_(std::move(error)) {}

  explicit operator bool() const { return state_.index() == 0; }
  Value& operator*() { return std::get<0>(state_); }
  Value* operator->() { return &**this; }
  const Error& error() const { return std::get<1>(state_); }

 private:
  std::variant<Stored, Error> state_;
};

}  // namespace cbm_defrag
