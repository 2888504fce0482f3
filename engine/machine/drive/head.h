// The turning disk, the head, and the shift register that makes bytes and SYNC of its bits.
//
// Left out: the motor's run-up and wobble; the time that the head takes to step; noise where
// nothing is recorded. Bits come at the speed that the drive has chosen, and are read right even if
// they were recorded at another.

#pragma once

#include "../../container/surface.h"
#include "../chips/cpu.h"

namespace cbm_defrag::machine {

class Head {
 public:
  /// Where a drive's head usually rests.
  static constexpr int kFirstTrack = 18;

  explicit Head(Surface&& surface) : surface_(std::move(surface)) {}

  /// Brings all below up to `now`. To be called before anything is asked or changed.
  void turn(Cycle now);

  /// Pulls the head to the next half-track, if `phase` names the coil there.
  bool step(unsigned phase);

  bool atSync() const { return spinning && !writing && (window_ & kSyncMask) == kSyncMask; }
  /// No byte is complete before then.
  Cycle nextByteAt() const;

  /// Hands over the last whole byte.
  uint8_t take();
  /// Whether the byte just taken makes this a data block that the drive takes in.
  bool tookBlock() const { return taken_ == kBytesOfABlock; }
  /// That block's address, if a header comes before it, and when it will have passed.
  std::optional<BlockAddress> blockAddress() const;
  Cycle blockEnd() const;
  /// Replaces the data block that has just begun.
  void rewriteBlock(Bytes block);

  bool spinning = false;
  bool writing = false;
  int zone = 0;
  /// The next byte to be written.
  uint8_t output = 0;
  /// Set with each whole byte, and cleared by whoever waits for one.
  bool byteReady = false;

 private:
  static constexpr unsigned kSyncMask = 0x3FF;
  /// Of its 325. Some loaders fetch no more than 259; one that wants only the link stops far
  /// sooner.
  static constexpr int kBytesOfABlock = 240;
  static constexpr int kNoBlock = INT32_MIN;

  BitTrack& track() { return surface_.halfTracks[halfTrack_]; }
  const BitTrack& track() const { return surface_.halfTracks[halfTrack_]; }
  unsigned length() const;
  /// In quarter microseconds, like `time_`.
  int cellTime() const { return 16 - zone; }
  void read(unsigned bits);
  void write(unsigned bits);

  Cycle time_ = 0;
  unsigned halfTrack_ = Surface::halfTrackOf(kFirstTrack);
  /// The next bit to pass.
  unsigned at_ = 0;
  /// The bits that passed last, and how many of them belong to no whole byte yet.
  unsigned window_ = 0;
  unsigned loose_ = 0;
  uint8_t byte_ = 0;
  bool fresh_ = false;
  /// Where the last sync ended, and how many bytes were taken since.
  unsigned syncEnd_ = 0;
  int taken_ = kNoBlock;
  Surface surface_;
};

}  // namespace cbm_defrag::machine
