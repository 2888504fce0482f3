#pragma once

#include <optional>

#include "../survey/safety.h"
#include "../timing/loaders.h"

namespace cbm_defrag {

enum class Layout : uint8_t {
  /// The least load time.
  Fastest,
  /// As the drive would save the files, in directory order, onto an empty disk.
  Dos,
  /// From track 1 on, without interleave. It looks tidy and loads slowly.
  Linear,
  /// At random, for demonstrations and tests.
  Scatter,
};

struct Options {
  Layout layout = Layout::Fastest;
  /// For Fastest. Without one, or on a drive where it does not apply, all loaders are balanced.
  std::optional<Loader> loader = std::nullopt;
  Reuse reuse = Reuse::Blank;
  /// For Dos, in place of the drive's own.
  std::optional<int> interleave = std::nullopt;
  /// For Scatter.
  uint32_t seed = 1;
  bool useDirectoryTrack = false;
  bool reinterleaveDirectory = false;
  /// Only this volume, by its position in the report.
  std::optional<size_t> volume = std::nullopt;
  /// Leaves a file in place where there is a sign that something depends on where it lies.
  bool precautions = true;
  /// Whether to boot the disk first. If not given, Fastest does and the other layouts do not.
  std::optional<bool> trial = std::nullopt;
};

}  // namespace cbm_defrag
