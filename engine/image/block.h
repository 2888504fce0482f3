#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "../support/bytes.h"

namespace cbm_defrag {

inline constexpr size_t kBlockSize = 256;
/// A block opens with its link: the next block's address, or 0 and the last used offset.
inline constexpr size_t kLink = 0;
inline constexpr size_t kLinkSize = 2;
inline constexpr size_t kPayloadSize = kBlockSize - kLinkSize;

using Block = std::span<const uint8_t, kBlockSize>;

/// A block as the drive names it. Tracks count from 1, sectors from 0; track 0 means "none".
struct BlockAddress {
  int track = 0;
  int sector = 0;

  bool operator==(const BlockAddress&) const = default;
};

inline BlockAddress addressAt(Bytes bytes, size_t offset) {
  return {bytes[offset], bytes[offset + 1]};
}

/// "18/1"
inline std::string toString(BlockAddress address) {
  return std::to_string(address.track) + "/" + std::to_string(address.sector);
}

/// Blank as formatting leaves it: whatever the link, all other bytes are alike.
inline bool isBlank(Block block) {
  return sameBytes(block.subspan(kLinkSize, kPayloadSize - 1), block.subspan(kLinkSize + 1));
}

/// A block's position in its volume, counted from 0 in image order.
enum class BlockIndex : uint32_t {};
inline constexpr BlockIndex kNoBlock{UINT32_MAX};

constexpr size_t number(BlockIndex block) { return static_cast<size_t>(block); }
constexpr BlockIndex blockNumbered(size_t number) { return static_cast<BlockIndex>(number); }

/// Consecutive blocks.
class BlockRange {
 public:
  struct Iterator {
    size_t at;
    BlockIndex operator*() const { return blockNumbered(at); }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };

  BlockRange() = default;
  BlockRange(BlockIndex first, size_t count) : first_(number(first)), end_(first_ + count) {}

  Iterator begin() const { return {first_}; }
  Iterator end() const { return {end_}; }
  BlockIndex front() const { return blockNumbered(first_); }
  size_t size() const { return end_ - first_; }
  bool contains(BlockIndex block) const { return number(block) >= first_ && number(block) < end_; }

 private:
  size_t first_ = 0;
  size_t end_ = 0;
};

/// One value for each block of a volume.
template <class T>
class PerBlock {
 public:
  PerBlock() = default;
  explicit PerBlock(size_t blocks, T value = {}) : values_(blocks, value) {}

  decltype(auto) operator[](BlockIndex block) { return values_[number(block)]; }
  decltype(auto) operator[](BlockIndex block) const { return values_[number(block)]; }
  BlockRange blocks() const { return {BlockIndex{0}, values_.size()}; }
  bool operator==(const PerBlock&) const = default;

 private:
  std::vector<T> values_;
};

/// For each block, by where it is now, the place where it is to be.
using Placement = PerBlock<BlockIndex>;

inline Placement everythingInPlace(size_t blocks) {
  Placement placement(blocks);
  for (const BlockIndex block : placement.blocks()) placement[block] = block;
  return placement;
}

}  // namespace cbm_defrag
