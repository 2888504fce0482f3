// The names of the options' values. The module, the help, the page and the types are made from
// these tables and from that of the loaders.

#pragma once

#include <array>
#include <string_view>

#include "options.h"

namespace cbm_defrag {

template <class Value>
struct Choice {
  Value value;
  std::string_view id;
  std::string_view label;
  std::string_view description;
};

/// In each table the default comes first.
inline constexpr auto kLayouts = std::to_array<Choice<Layout>>({
    {Layout::Fastest, "fastest", "Fastest", "the least load time for the loader"},
    {Layout::Dos, "dos", "As the drive would save it", "as saved onto an empty disk"},
    {Layout::Linear, "linear", "Linear: tidy, but slower", "from track 1 on, for the look"},
    {Layout::Scatter, "scatter", "Scattered: the slowest", "at random, for demonstrations"},
});

inline constexpr auto kReuseLevels = std::to_array<Choice<Reuse>>({
    {Reuse::Blank, "blank", "Free and blank blocks", "free in the BAM, and blank"},
    {Reuse::Free, "free", "All free blocks", "free in the BAM, as SAVE would"},
    {Reuse::Unowned, "unowned", "All blocks that no file owns", "as VALIDATE would"},
});

/// What stands for no loader in particular.
inline constexpr std::string_view kBalancedId = "balanced";
inline constexpr std::string_view kBalancedLabel = "Good all round";

template <class Value, size_t Size>
constexpr std::optional<Value> chosen(const std::array<Choice<Value>, Size>& table,
                                      std::string_view id) {
  for (const Choice<Value>& choice : table) {
    if (choice.id == id) return choice.value;
  }
  return std::nullopt;
}

}  // namespace cbm_defrag
