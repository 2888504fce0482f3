#include "container.h"

#include "g64.h"
#include "zipcode.h"

namespace cbm_defrag {
namespace {

constexpr auto kFormats = std::to_array<FormatInfo>({
    {"d64", "D64"},
    {"d71", "D71"},
    {"d81", "D81"},
    {"d80", "D80"},
    {"d82", "D82"},
    {"d67", "D67"},
    {"x64", "X64"},
    {"g64", "G64", &kG64},
    {"g71", "G71", &kG71},
    {"dnp", "DNP"},
    {"d1m", "D1M"},
    {"d2m", "D2M"},
    {"d4m", "D4M"},
    {"dhd", "DHD"},
    {"zipcode", "Zipcode", &kZipcode},
});

}  // namespace

std::span<const FormatInfo> allFormats() { return kFormats; }

}  // namespace cbm_defrag
