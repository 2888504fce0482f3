#include "via.h"

#include <algorithm>

namespace cbm_defrag::machine {
namespace {

constexpr uint8_t kFreeRunning = 0x40;
/// A timer shows its starting value, and at the other end $FFFF, for a cycle each.
constexpr int kReloadCycles = 2;

}  // namespace

void Via::catchUp(Cycle now) {
  if (now >= timer1At_) {
    flags_ |= armed_ & kTimer1Flag;
    if ((registers_[Auxiliary] & kFreeRunning) == 0) armed_ &= ~kTimer1Flag;
    const int period = (registers_[Latch1Low] | registers_[Latch1High] << 8) + kReloadCycles;
    timer1At_ = now + period - (now - timer1At_) % period;
  }
  if (now >= timer2At_) {
    flags_ |= armed_ & kTimer2Flag;
    armed_ &= ~kTimer2Flag;
  }
}

Cycle Via::interruptAt() const {
  if ((flags_ & enabled_) != 0) return 0;
  return std::min((armed_ & enabled_ & kTimer1Flag) != 0 ? timer1At_ : kNever,
                  (armed_ & enabled_ & kTimer2Flag) != 0 ? timer2At_ : kNever);
}

uint8_t Via::read(unsigned index, Cycle now, uint8_t outside) {
  if (index == PortA) flags_ &= ~kEdgeFlag;
  if (index == QuietPortA) index = PortA;
  if (index <= PortA) {
    const uint8_t outputs = registers_[index + DirectionB];
    return (registers_[index] & outputs) | (outside & ~outputs);
  }
  catchUp(now);
  switch (index) {
    case Timer1Low:
      flags_ &= ~kTimer1Flag;
      [[fallthrough]];
    case Timer1High:
      return (timer1At_ - 1 - now) >> index % 2 * 8;
    case Timer2Low:
      flags_ &= ~kTimer2Flag;
      [[fallthrough]];
    case Timer2High:
      return (timer2At_ - 1 - now) >> index % 2 * 8;
    case Flags:
      return flags_ | ((flags_ & enabled_) != 0 ? 0x80 : 0);
    case Enabled:
      return enabled_ | 0x80;
    default:
      return registers_[index];
  }
}

void Via::write(unsigned index, uint8_t value, Cycle now) {
  catchUp(now);
  registers_[index] = value;
  switch (index) {
    case PortA:
      flags_ &= ~kEdgeFlag;
      break;
    case QuietPortA:
      registers_[PortA] = value;
      break;
    case Timer1Low:
      registers_[Latch1Low] = value;
      break;
    case Timer1High:
      registers_[Latch1High] = value;
      timer1At_ = now + (registers_[Latch1Low] | value << 8) + kReloadCycles;
      armed_ |= kTimer1Flag;
      [[fallthrough]];
    case Latch1High:
      flags_ &= ~kTimer1Flag;
      break;
    case Timer2High:
      timer2At_ = now + (registers_[Timer2Low] | value << 8) + kReloadCycles;
      armed_ |= kTimer2Flag;
      flags_ &= ~kTimer2Flag;
      break;
    case Flags:
      flags_ &= ~value;
      break;
    case Enabled:
      enabled_ = (value >= 0x80 ? enabled_ | value : enabled_ & ~value) & 0x7F;
      break;
    default:
      break;
  }
}

}  // namespace cbm_defrag::machine
