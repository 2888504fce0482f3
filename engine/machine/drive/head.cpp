#include "head.h"

#include "../../container/sectors.h"

namespace cbm_defrag::machine {
namespace {

/// In quarter microseconds.
constexpr unsigned kRevolution = 800'000;
/// A drive that has looked away for this many bits has lost the thread, and only the last of them
/// need be shifted in.
constexpr unsigned kAttentionSpan = 512;
/// From a data block back to its header: further than any formatter's gap.
constexpr unsigned kLongestHeaderGap = 1200;

}  // namespace

[[gnu::noinline]] unsigned Head::length() const {
  if (!track().bytes.empty()) return track().bitCount();
  // As long as it would be if DOS had formatted it.
  return kRevolution / 8 / (16 - speedZoneOf(halfTrack_ / 2 + 1)) * 8;
}

void Head::turn(Cycle now) {
  const Cycle passed = now * 4 - time_;
  if (passed < cellTime()) return;
  Cycle bits = passed / cellTime();
  time_ += bits * cellTime();
  if (!spinning) return;
  const unsigned most = writing ? length() : kAttentionSpan;
  if (bits > most) {
    at_ = (at_ + bits - most) % length();
    loose_ = (loose_ + bits - most) % 8;
    bits = most;
    taken_ = kNoBlock;
  }
  if (writing) {
    write(bits);
  } else {
    read(bits);
  }
}

void Head::read(unsigned bits) {
  const uint8_t* bytes = track().bytes.empty() ? nullptr : track().bytes.data();
  const unsigned end = length();
  unsigned at = at_;
  unsigned window = window_;
  unsigned loose = loose_;
  for (; bits != 0; --bits) {
    window = window << 1 | (bytes == nullptr ? 0 : bytes[at / 8] >> (7 - at % 8) & 1);
    if ((window & kSyncMask) == kSyncMask) {
      loose = 0;
      syncEnd_ = at + 1;
      taken_ = 0;
      fresh_ = false;
    } else if (++loose == 8) {
      loose = 0;
      byte_ = window;
      byteReady = fresh_ = true;
    }
    if (++at == end) at = 0;
  }
  at_ = at;
  window_ = window;
  loose_ = loose;
}

[[gnu::cold]] void Head::write(unsigned bits) {
  track().bytes.resize(length() / 8);
  window_ = 0;
  taken_ = kNoBlock;
  for (; bits != 0; --bits) {
    track().setBits(at_, 1, byte_ >> (7 - loose_) & 1);
    at_ = (at_ + 1) % length();
    loose_ = (loose_ + 1) % 8;
    if (loose_ != 0) continue;
    byte_ = output;
    byteReady = true;
  }
}

bool Head::step(unsigned phase) {
  const unsigned pull = (phase - halfTrack_) % 4;
  const unsigned next = halfTrack_ + 2 - pull;
  if (pull % 2 == 0 || next >= surface_.halfTracks.size()) return false;
  const uint64_t before = length();
  halfTrack_ = next;
  at_ = uint64_t{at_} * length() / before;
  taken_ = kNoBlock;
  return true;
}

Cycle Head::nextByteAt() const {
  return spinning ? (time_ + (8 - loose_) * cellTime() + 3) / 4 : kNever;
}

uint8_t Head::take() {
  // Once past the mark the count must move on, or the block would be reported twice.
  if (fresh_ || tookBlock()) ++taken_;
  fresh_ = false;
  return byte_;
}

[[gnu::cold]] std::optional<BlockAddress> Head::blockAddress() const {
  const BitTrack& bits = track();
  if (bits.bytes.empty()) return std::nullopt;
  const size_t start = syncEnd_ + bits.bitCount() * kLongestHeaderGap;
  for (size_t at = start - 1; at > start - kLongestHeaderGap; --at) {
    if (bits.bits(at - kShortestSyncBits, kShortestSyncBits + 1) != kSyncMask << 1) continue;
    if (const auto header = readHeader(bits, at))
      return BlockAddress{header->track, header->sector};
    break;
  }
  return std::nullopt;
}

Cycle Head::blockEnd() const {
  const Cycle passed = (at_ + length() - syncEnd_) % length();
  return (time_ + std::max<Cycle>(Cycle{kDataBits + kOffBits} - passed, 0) * cellTime()) / 4;
}

void Head::rewriteBlock(Bytes block) {
  if (!track().bytes.empty()) writeData(track(), syncEnd_, block);
}

}  // namespace cbm_defrag::machine
