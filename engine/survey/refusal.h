#pragma once

#include "survey.h"

namespace cbm_defrag {

/// Why a volume is not a CBM file system.
enum class Refusal : uint8_t { None, Cpm, GarbageDirectory, Unformatted };

Refusal refusalOf(const VolumeView& view, const Survey& survey);

}  // namespace cbm_defrag
