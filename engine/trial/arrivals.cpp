#include "arrivals.h"

#include <algorithm>

namespace cbm_defrag {
namespace {

constexpr size_t kMemorySize = 0x10000;
/// Short enough for one block to fill several.
constexpr size_t kStretchSize = 32;
/// Screens, stacks and music change sooner than this, and differ from one boot to the next.
constexpr Cycle kLasting = kCyclesPerSecond;
/// What is written this long after a block was read is the program's work, not the loader's.
constexpr Cycle kLongestDelivery = kCyclesPerSecond;

/// FNV-1a.
uint32_t digestOf(Bytes bytes) {
  constexpr uint32_t kBasis = 2166136261;
  constexpr uint32_t kPrime = 16777619;
  uint32_t digest = kBasis;
  for (const uint8_t byte : bytes) digest = (digest ^ byte) * kPrime;
  return digest;
}

}  // namespace

MemoryWatch::MemoryWatch(std::span<const Arrival> expected)
    : expected_(expected),
      found_(expected.size()),
      memory_(kMemorySize),
      stretches_(kMemorySize / kStretchSize) {
  for (uint32_t index = 0; index < expected.size(); ++index)
    stretches_[expected[index].stretch].awaited.push_back(index);
}

void MemoryWatch::look(Bytes ram, Cycle now, std::span<const BlockRead> reads) {
  const bool loading = !reads.empty() && now - reads.back().ended <= kLongestDelivery;
  for (size_t index = 0; index < stretches_.size(); ++index) {
    const Bytes content = ram.subspan(index * kStretchSize, kStretchSize);
    uint8_t* known = &memory_[index * kStretchSize];
    if (sameBytes(content, {known, kStretchSize})) continue;
    std::copy(content.begin(), content.end(), known);

    Stretch& stretch = stretches_[index];
    keepIfLasting(stretch, now);
    stretch.content = {static_cast<uint16_t>(index), digestOf(content),
                       static_cast<uint32_t>(reads.size())};
    stretch.since = now;
    // Memory that is cleared or filled would match in any boot.
    stretch.loaded = loading && !sameBytes(content.first(kStretchSize - 1), content.subspan(1));
    for (const uint32_t awaited : stretch.awaited) {
      if (expected_[awaited].digest == stretch.content.digest) found_[awaited] = 1;
    }
  }
}

std::vector<Arrival> MemoryWatch::arrivals(Cycle now) {
  for (const Stretch& stretch : stretches_) keepIfLasting(stretch, now);
  return std::move(arrivals_);
}

void MemoryWatch::keepIfLasting(const Stretch& stretch, Cycle now) {
  if (stretch.loaded && now - stretch.since >= kLasting) arrivals_.push_back(stretch.content);
}

}  // namespace cbm_defrag
