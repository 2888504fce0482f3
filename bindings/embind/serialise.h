#pragma once

// The engine's results as JSON. bindings/module/types.js describes the fields.

#include <string>

#include "cbm_defrag.h"

namespace cbm_defrag {

std::string toJson(const Error& error);
std::string toJson(const Image& image);
std::string toJson(const Image& image, std::span<const VolumeReport> reports);
std::string toJson(const Forecast& forecast);
std::string toJson(const Trial& trial);
std::string toJson(const TrialProgress& progress);
std::string toJson(const Timeline& timeline);
std::string toJson(const std::optional<Step>& step);
std::string toJson(const Verification& verification);

/// What a BlockMap's numbers mean: the tracks, and the names of roles and pins.
std::string mapKeyToJson(const Volume& volume);

}  // namespace cbm_defrag
