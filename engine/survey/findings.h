#pragma once

#include <string>
#include <string_view>

#include "../image/image.h"
#include "safety.h"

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
/// `pins` are for any level of reuse, and were made with the same `precautions`.
std::vector<Finding> examine(const VolumeView& view, const Survey& survey, const Signs& signs,
                             const Pins& pins, bool precautions = true);
/// The same with the precautions, for a caller that has only the survey.
std::vector<Finding> examine(const VolumeView& view, const Survey& survey);

struct ImageVerdict {
  Verdict verdict = Verdict::Safe;
  /// Those that belong to no volume.
  std::vector<Finding> findings;
};

/// An image is refused if all of its volumes are, and safe if nothing at all speaks against it.
ImageVerdict judgeImage(const Image& image, std::span<const Verdict> volumes);

Verdict verdictOf(const std::vector<Finding>& findings);

/// A code such as "cross-link"; empty for Damage::None.
std::string_view codeOf(Damage damage);

}  // namespace cbm_defrag
