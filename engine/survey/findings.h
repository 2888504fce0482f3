#pragma once

#include <string>
#include <string_view>

#include "survey.h"

namespace cbm_defrag {

enum class Verdict : uint8_t { Safe, Caution, Refused };

struct Finding {
  std::string_view code;
  /// The verdict that this finding alone would give. Safe findings are just notes.
  Verdict severity;
  std::string message;
  /// The files concerned, if any.
  std::vector<FileId> files;
};

/// What someone should know before trusting a defragmented copy, the gravest first.
std::vector<Finding> examine(const VolumeView& view, const Survey& survey);

Verdict verdictOf(const std::vector<Finding>& findings);

/// A code such as "cross-link"; empty for Damage::None.
std::string_view codeOf(Damage damage);

}  // namespace cbm_defrag
