#include "serial_port.h"

#include "../drive/bus_commands.h"

namespace cbm_defrag::machine {
namespace {

constexpr uint8_t kDevice = 8;
constexpr uint8_t kDataOut = Drive::kDataOut;
constexpr uint8_t kClockOut = Drive::kClockOut;

// In cycles. Those for talking add up to the time that LOAD takes for a byte.
constexpr int kAttentionTime = 120;
constexpr int kTurnaroundTime = 130;
/// A talker that waits this long says that the next byte is its last.
constexpr int kLastBytePause = 256;
constexpr int kAcknowledgeTime = 80;
constexpr int kStoreTime = 200;
constexpr int kReplyTime = 60;
constexpr int kBitSetUpTime = 112;
constexpr int kBitValidTime = 72;
constexpr int kFetchTime = 400;

}  // namespace

void SerialPort::reset() {
  drive_.write(Drive::kBusVia + Via::DirectionB, kDataOut | kClockOut | Drive::kAtnAnswer);
  drive_.write(Drive::kBusVia + Via::DirectionA, 0xFF);
  drive_.write(Drive::kBusVia + Via::Peripheral, 1);
  drive_.write(Drive::kBusVia + Via::Enabled, 0x7F);
  drive_.write(Drive::kBusVia + Via::Enabled, 0x80 | Via::kEdgeFlag);
  drive_.ram[dos::ListenAddress] = kListen + kDevice;
  drive_.ram[dos::TalkAddress] = kTalk + kDevice;
  attention_ = false;
  role_ = Role::None;
  go(State::Idle, 0);
}

void SerialPort::go(State next, uint8_t pulled, int delay) {
  state_ = next;
  drive_.write(Drive::kBusVia, pulled | (attention_ ? Drive::kAtnAnswer : 0));
  drive_.clock += delay;
}

void SerialPort::step() {
  const uint8_t low = drive_.lines();
  const State before = state_;
  if (((low & kAtn) != 0) != attention_) return changeAttention();
  if (state_ >= State::Offer) {
    talk(low);
  } else {
    listen(low);
  }
  if (state_ == before) drive_.doze(state_ == State::AwaitFirstBit ? deadline_ : kNever);
}

void SerialPort::changeAttention() {
  attention_ = !attention_;
  if (attention_) {
    drive_.read(Drive::kBusVia + Via::PortA);
    drive_.ram[dos::AttentionPending] = 0;
    role_ = Role::None;
    go(State::AwaitTalker, kDataOut, kAttentionTime);
  } else if (role_ == Role::Listener) {
    go(State::AwaitTalker, kDataOut);
  } else if (role_ == Role::Talker) {
    go(State::Offer, kClockOut, kTurnaroundTime);
  } else {
    go(State::Idle, 0);
  }
}

void SerialPort::listen(uint8_t low) {
  const bool clockLow = (low & kClock) != 0;
  switch (state_) {
    case State::Aside:
      go(State::Idle, 0);
      break;
    case State::AwaitTalker:
      if (clockLow) break;
      deadline_ = drive_.clock + kLastBytePause;
      bits_ = 0;
      go(State::AwaitFirstBit, 0);
      break;
    case State::AwaitFirstBit:
      if (clockLow) {
        state_ = State::AwaitBit;
      } else if (drive_.clock >= deadline_) {
        go(State::AcknowledgeLast, kDataOut, kAcknowledgeTime);
      }
      break;
    case State::AcknowledgeLast:
      deadline_ = kNever;
      go(State::AwaitFirstBit, 0);
      break;
    case State::AwaitBit:
      if (clockLow) break;
      byte_ = byte_ >> 1 | ((low & kData) == 0 ? 0x80 : 0);
      state_ = State::AwaitBitEnd;
      break;
    case State::AwaitBitEnd:
      if (!clockLow) break;
      state_ = State::AwaitBit;
      if (++bits_ == 8) receive();
      break;
    default:
      break;
  }
}

void SerialPort::receive() {
  go(State::AwaitTalker, kDataOut);
  const unsigned channel = byte_ % 16;
  if (!attention_) {
    dos_.put(byte_);
    controller_.spend(kStoreTime);
  } else if (byte_ == drive_.ram[dos::ListenAddress]) {
    role_ = Role::Listener;
  } else if (byte_ == drive_.ram[dos::TalkAddress]) {
    role_ = Role::Talker;
  } else if (byte_ == kUnlisten || byte_ == kUntalk) {
    role_ = Role::None;
  } else if (role_ == Role::None || (byte_ & kSecondary) != kSecondary) {
    // It is for another device. DATA is held just long enough to acknowledge it.
    drive_.clock += kAcknowledgeTime;
    state_ = State::Aside;
  } else if (byte_ - channel == kClose) {
    dos_.close(channel);
  } else {
    dos_.select(channel, byte_ - channel == kOpen);
  }
}

void SerialPort::talk(uint8_t low) {
  const bool dataLow = (low & kData) != 0;
  const uint8_t bit = byte_ % 2 == 0 ? kDataOut : 0;
  switch (state_) {
    case State::Offer:
      // With nothing to send it falls silent, which the computer takes for a missing file.
      if (const std::optional<Dos::Byte> next = dos_.peek()) {
        byte_ = next->value;
        // A listener that is ready too soon is made to go through the handshake for a last byte.
        last_ = next->last || !dataLow;
        bits_ = 0;
        go(State::AwaitListener, 0);
      } else {
        go(State::Idle, 0);
      }
      break;
    case State::AwaitListener:
      if (!dataLow) go(last_ ? State::AwaitLastNoticed : State::SetBit, 0, kReplyTime);
      break;
    case State::AwaitLastNoticed:
      if (!dataLow) break;
      last_ = false;
      state_ = State::AwaitListener;
      break;
    case State::SetBit:
      if (bits_++ == 8) {
        go(State::AwaitAcknowledgement, kClockOut);
      } else {
        go(State::ShowBit, kClockOut | bit, kBitSetUpTime);
      }
      break;
    case State::ShowBit:
      byte_ >>= 1;
      go(State::SetBit, bit, kBitValidTime);
      break;
    default:
      if (!dataLow) break;
      dos_.drop();
      controller_.spend(kFetchTime);
      state_ = State::Offer;
  }
}

}  // namespace cbm_defrag::machine
