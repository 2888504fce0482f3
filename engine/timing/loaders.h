#pragma once

// Ways to look at the table of loaders.

#include <optional>
#include <span>

#include "loader_table.h"

namespace cbm_defrag {

/// The ids, by Loader.
inline constexpr auto kLoaderNames = [] {
  std::array<std::string_view, kLoaderTable.size()> names;
  for (size_t at = 0; at < names.size(); ++at) names[at] = kLoaderTable[at].id;
  return names;
}();

constexpr std::string_view nameOf(Loader loader) {
  return kLoaderNames[static_cast<size_t>(loader)];
}

/// "read-ahead", "block-by-block", "whole-track" or "guessing".
std::string_view nameOf(Technique technique);

/// What a user chooses from.
struct LoaderInfo {
  Loader loader{};
  std::string_view id;
  Aliases aliases;
  std::string_view label;
  /// The drives whose disks it loads.
  Few<Drive, kMeasuredDrives> drives;
  /// On the first of those.
  Technique technique{};
};

/// By Loader.
std::span<const LoaderInfo> allLoaders();

/// By its id or an alias.
std::optional<Loader> loaderNamed(std::string_view name);

/// The loaders that were measured on a drive.
std::span<const LoaderModel> loadersFor(Drive drive);

/// Null if the loader was not measured on the drive.
const LoaderModel* modelOf(Loader loader, Drive drive);

}  // namespace cbm_defrag
