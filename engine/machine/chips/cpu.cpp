#include "cpu.h"

#include <algorithm>
#include <utility>

#include "opcodes.h"

namespace cbm_defrag::machine {
namespace {

constexpr uint16_t kNmiVector = 0xFFFA;
constexpr uint16_t kIrqVector = 0xFFFE;

constexpr int kInterruptCycles = 7;
/// A line must be active this long before an instruction ends, or the next one still runs.
constexpr int kInterruptLead = 2;
constexpr uint8_t kUnstableBits = 0xEE;

constexpr unsigned bit(bool set) { return set ? 1 : 0; }

}  // namespace

[[gnu::always_inline]] inline uint8_t Cpu::load(uint16_t address) {
  const uint8_t* page = readable_[address >> kPageBits];
  return page != nullptr ? page[address % kPageSize] : readSlowly(address);
}

[[gnu::noinline]] uint8_t Cpu::readSlowly(uint16_t address) {
  steadyUntil_ = 0;
  const uint8_t value = readChip(address);
  calmUntil_ = std::min(calmUntil_, steadyUntil_);
  return value;
}

[[gnu::always_inline]] inline void Cpu::store(uint16_t address, uint8_t value) {
  calmUntil_ = 0;
  uint8_t* page = writable_[address >> kPageBits];
  if (page != nullptr && address >= watchedBelow_) {
    page[address % kPageSize] = value;
  } else {
    writeChip(address, value);
  }
}

[[gnu::noinline]] uint8_t Cpu::read(uint16_t address) { return load(address); }
[[gnu::noinline]] void Cpu::write(uint16_t address, uint8_t value) { store(address, value); }

uint16_t Cpu::word(uint16_t address) const {
  return ram[address] | ram[static_cast<uint16_t>(address + 1)] << 8;
}

void Cpu::setWord(uint16_t address, unsigned value) {
  ram[address] = value;
  ram[static_cast<uint16_t>(address + 1)] = value >> 8;
}

[[gnu::noinline]] void Cpu::call(uint16_t routine, uint16_t back) {
  push((back - 1) >> 8);
  push(back - 1);
  pc = routine;
  calmUntil_ = 0;
}

[[gnu::noinline]] void Cpu::returnFromCall() {
  const uint8_t low = pull();
  pc = (low | pull() << 8) + 1;
}

void Cpu::pushRegisters() {
  push(a);
  push(x);
  push(y);
}

void Cpu::pullRegisters() {
  y = pull();
  x = pull();
  a = pull();
}

[[gnu::noinline]] void Cpu::returnFromInterrupt() {
  setStatus(pull());
  returnFromCall();
  --pc;
  reconsider();
}

[[gnu::noinline]] uint8_t Cpu::status() const {
  return (sign_ & 0x80U) | bit(overflow) << 6 | 0x20U | bit(decimal) << 3 | bit(masked) << 2 |
         bit(nonzero_ == 0) << 1 | bit(carry);
}

[[gnu::noinline]] void Cpu::setStatus(uint8_t flags) {
  settleOverflow();
  sign_ = flags;
  overflow = (flags & 0x40) != 0;
  decimal = (flags & 0x08) != 0;
  masked = (flags & 0x04) != 0;
  nonzero_ = ~flags & 0x02;
  carry = (flags & 0x01) != 0;
}

[[gnu::noinline]] void Cpu::interrupt(uint16_t vector, uint8_t flags) {
  settleOverflow();
  call(read(vector) | read(vector + 1) << 8, pc + 1);
  push(status() | flags);
  masked = true;
}

[[gnu::noinline]] void Cpu::setMask(bool mask) {
  if (mask == masked) return;
  masked = mask;
  maskChangedAt_ = clock + 1;
  if (irqAt_ < until) reconsider();
}

inline void Cpu::settleOverflow() {
  if (clock >= overflowAt_) pollOverflow();
}

inline bool Cpu::testOverflow() {
  settleOverflow();
  calmUntil_ = std::min(calmUntil_, overflowAt_);
  return overflow;
}

Cycle Cpu::nextNmi() const { return std::min(nmiMissed_, nmiAt_ == nmiServed_ ? kNever : nmiAt_); }

void Cpu::foretellNmi(Cycle at) {
  if (nmiAt_ <= clock) nmiMissed_ = nextNmi();
  nmiAt_ = at;
}

void Cpu::doze(Cycle deadline) {
  const Cycle interrupt = std::min(masked ? kNever : irqAt_, nextNmi());
  clock = std::max(clock, std::min(std::min(until, deadline), interrupt));
}

/// A loop that wrote nothing and is back at the same registers will go on so until something that
/// it reads changes. Only whole rounds are skipped, so the result is exact.
[[gnu::noinline]] void Cpu::skipIdleLoop() {
  const uint64_t state = uint64_t{nonzero_} << 56 | uint64_t{pc} << 40 | uint64_t{s} << 32 |
                         unsigned{a} << 24 | x << 16 | y << 8 | (sign_ & 0x80U) | bit(carry) << 1 |
                         bit(overflow);
  const Cycle calm = std::min(calmUntil_, limit_) - 1 - clock;
  if (state == loopState_ && calm > 0) clock += calm - calm % (clock - loopAt_);
  loopState_ = state;
  loopAt_ = clock;
}

[[gnu::always_inline]] inline void Cpu::jump(uint16_t target) {
  const bool back = target < pc;
  pc = target;
  if (!back) return;
  if (calmUntil_ > clock) {
    skipIdleLoop();
  } else {
    loopState_ = 0;
  }
  calmUntil_ = kNever;
}

[[gnu::noinline]] void Cpu::add(uint8_t value) {
  settleOverflow();
  unsigned sum = a + value + bit(carry);
  nonzero_ = sum;
  if (decimal) {
    unsigned low = (a & 0x0FU) + (value & 0x0FU) + bit(carry);
    if (low > 9) low = ((low + 6) & 0x0F) + 0x10;
    sum = (a & 0xF0U) + (value & 0xF0U) + low;
  }
  sign_ = sum;
  overflow = (~(a ^ value) & (a ^ sum) & 0x80) != 0;
  if (decimal && sum >= 0xA0) sum += 0x60;
  carry = sum > 0xFF;
  a = sum;
}

[[gnu::noinline]] void Cpu::subtract(uint8_t value) {
  settleOverflow();
  const int borrow = carry ? 0 : 1;
  int difference = a - value - borrow;
  test(difference);
  overflow = ((a ^ value) & (a ^ difference) & 0x80) != 0;
  carry = difference >= 0;
  if (decimal) {
    int low = (a & 0x0F) - (value & 0x0F) - borrow;
    if (low < 0) low = ((low - 6) & 0x0F) - 0x10;
    difference = (a & 0xF0) - (value & 0xF0) + low;
    if (difference < 0) difference -= 0x60;
  }
  a = difference;
}

/// ARR: AND and ROR, with the adder's hand in the flags and, in decimal mode, in the result.
[[gnu::noinline]] void Cpu::rotateAnd(uint8_t value) {
  settleOverflow();
  value &= a;
  a = shiftRight(value, carry);
  overflow = ((a ^ value) & 0x40) != 0;
  carry = decimal ? (value & 0xF0) + (value & 0x10) > 0x50 : (a & 0x40) != 0;
  if (!decimal) return;
  if ((value & 0x0F) + (value & 0x01) > 5) a = (a & 0xF0) | ((a + 6) & 0x0F);
  if (carry) a += 0x60;
}

inline uint8_t Cpu::compare(uint8_t left, uint8_t right) {
  carry = left >= right;
  return test(left - right);
}

inline uint8_t Cpu::shiftLeft(uint8_t value, bool in) {
  carry = value >= 0x80;
  return test(value << 1 | bit(in));
}

inline uint8_t Cpu::shiftRight(uint8_t value, bool in) {
  carry = (value & 1) != 0;
  return test(value >> 1 | bit(in) << 7);
}

/// The 6502 writes the old value back before the new one, which is how INC $D019 acknowledges.
[[gnu::noinline]] void Cpu::modify(uint16_t address, uint8_t before, uint8_t after) {
  ++clock;
  if (writable_[address >> kPageBits] == nullptr) writeChip(address, before);
  ++clock;
  store(address, after);
}

/// SHA, SHX, SHY and TAS: the address's high byte gets into the value, and on a carry the reverse.
[[gnu::noinline]] void Cpu::storeMasked(uint16_t address, uint8_t index, uint8_t value) {
  const uint16_t base = address - index;
  value &= (base >> 8) + 1;
  write((base ^ address) > 0xFF ? value << 8 | (address & 0xFF) : address, value);
}

/// For code at the end of a page, or in a chip's registers, where a byte too many would do harm.
[[gnu::noinline]] uint32_t Cpu::fetchSlowly() {
  const uint8_t opcode = read(pc);
  const uint32_t code = opcode | read(pc + 1) << 8;
  return kInstructions[opcode].length < 3 ? code : code | read(pc + 2) << 16;
}

/// The address behind a pointer, whose second byte is always in the page of its first.
inline unsigned Cpu::follow(Mode mode, uint16_t operand) {
  if (mode == Mode::Ind)
    return read(operand) | read((operand & 0xFF00) | ((operand + 1) & 0xFF)) << 8;
  const uint8_t at = operand + (mode == Mode::Izx ? x : 0);
  return ram[at] | ram[(at + 1) & 0xFF] << 8;
}

[[gnu::always_inline]] inline void Cpu::step() {
  const uint8_t* page = readable_[pc >> kPageBits];
  uint32_t code = 0;
  if (page != nullptr && pc % kPageSize < kPageSize - 2) {
    const uint8_t* at = page + pc % kPageSize;
    code = at[0] | at[1] << 8 | at[2] << 16;
  } else {
    code = fetchSlowly();
  }
  const Instruction& instruction = kInstructions[code & 0xFF];
  pc += instruction.length;
  clock += instruction.lead;

  // Masks in place of a switch: a second jump that the host cannot predict would halve the speed.
  uint8_t value = code >> 8;
  const unsigned mask = instruction.highMask << 8 | 0xFF;
  unsigned base = code >> 8 & mask;
  if (instruction.mode >= Mode::Izx) base = follow(instruction.mode, code >> 8);
  const uint16_t address = (base + (x & instruction.xMask) + (y & instruction.yMask)) & mask;
  if ((base ^ address) > 0xFF) {
    // The page below is read first. Demos use that to acknowledge both CIAs at once.
    read(address - 0x100);
    clock += bit(instruction.onlyReads());
  }
  if (instruction.loads) value = load(address);

  // clang-format off
  switch (instruction.op) {
    using enum Op;
    case Lda: a = test(value); break;
    case Ldx: x = test(value); break;
    case Ldy: y = test(value); break;
    case Lax: a = x = test(value); break;
    case Las: a = x = s = test(value & s); break;
    case Ora: a = test(a | value); break;
    case And: a = test(a & value); break;
    case Eor: a = test(a ^ value); break;
    case Adc: add(value); break;
    case Sbc: subtract(value); break;
    case Cmp: compare(a, value); break;
    case Cpx: compare(x, value); break;
    case Cpy: compare(y, value); break;
    case Bit: settleOverflow(); sign_ = value; nonzero_ = a & value; overflow = (value & 0x40) != 0;
              break;
    case Anc: a = test(a & value); carry = a >= 0x80; break;
    case Alr: a = shiftRight(a & value, false); break;
    case Arr: rotateAnd(value); break;
    case Ane: a = test((a | kUnstableBits) & x & value); break;
    case Lxa: a = x = test((a | kUnstableBits) & value); break;
    case Sbx: x = compare(a & x, value); break;
    case Skp: case Nop: break;

    case Asl: modify(address, value, shiftLeft(value, false)); break;
    case Rol: modify(address, value, shiftLeft(value, carry)); break;
    case Lsr: modify(address, value, shiftRight(value, false)); break;
    case Ror: modify(address, value, shiftRight(value, carry)); break;
    case Inc: modify(address, value, test(value + 1)); break;
    case Dec: modify(address, value, test(value - 1)); break;
    // These find the new value where `test` has left it.
    case Slo: modify(address, value, shiftLeft(value, false)); a = test(a | sign_); break;
    case Rla: modify(address, value, shiftLeft(value, carry)); a = test(a & sign_); break;
    case Sre: modify(address, value, shiftRight(value, false)); a = test(a ^ sign_); break;
    case Rra: modify(address, value, shiftRight(value, carry)); add(sign_); break;
    case Isc: modify(address, value, value + 1); subtract(value + 1); break;
    case Dcp: modify(address, value, value - 1); compare(a, value - 1); break;

    case Sta: store(address, a); break;
    case Stx: write(address, x); break;
    case Sty: write(address, y); break;
    case Sax: write(address, a & x); break;
    case Tas: s = a & x; [[fallthrough]];
    case Sha: storeMasked(address, y, a & x); break;
    case Shx: storeMasked(address, y, x); break;
    case Shy: storeMasked(address, x, y); break;

    case Asa: a = shiftLeft(a, false); break;
    case Roa: a = shiftLeft(a, carry); break;
    case Lsa: a = shiftRight(a, false); break;
    case Rar: a = shiftRight(a, carry); break;
    case Tax: x = test(a); break;
    case Tay: y = test(a); break;
    case Txa: a = test(x); break;
    case Tya: a = test(y); break;
    case Tsx: x = test(s); break;
    case Txs: s = x; break;
    case Inx: test(++x); break;
    case Iny: test(++y); break;
    case Dex: test(--x); break;
    case Dey: test(--y); break;
    case Clc: carry = false; break;
    case Sec: carry = true; break;
    case Cli: setMask(false); break;
    case Sei: setMask(true); break;
    case Cld: decimal = false; break;
    case Sed: decimal = true; break;
    case Clv: settleOverflow(); overflow = false; break;

    case Bpl: branch(sign_ < 0x80, value); break;
    case Bmi: branch(sign_ >= 0x80, value); break;
    case Bvc: branch(!testOverflow(), value); break;
    case Bvs: branch(testOverflow(), value); break;
    case Bcc: branch(!carry, value); break;
    case Bcs: branch(carry, value); break;
    case Bne: branch(nonzero_ != 0, value); break;
    case Beq: branch(nonzero_ == 0, value); break;
    case Jmp: jump(address); break;
    case Jsr: call(address, pc); break;
    case Rts: returnFromCall(); break;
    case Rti: returnFromInterrupt(); break;
    case Brk: interrupt(kIrqVector, kBreakFlag); reconsider(); break;
    case Pha: push(a); calmUntil_ = 0; break;
    case Php: settleOverflow(); push(status() | kBreakFlag); calmUntil_ = 0; break;
    case Pla: a = test(pull()); break;
    case Plp: { const bool was = masked; setStatus(pull()); setMask(std::exchange(masked, was)); }
              break;
    case Jam: --pc; firmware->enter(); reconsider(); break;
  }
  // clang-format on
  ++clock;
}

inline void Cpu::branch(bool taken, uint8_t offset) {
  if (taken) takeBranch(offset);
}

[[gnu::noinline]] void Cpu::takeBranch(uint8_t offset) {
  const uint16_t target = pc + static_cast<int8_t>(offset);
  clock += 1 + bit((target ^ pc) > 0xFF);
  jump(target);
}

void Cpu::run(Cycle end) {
  until = end;
  while (clock < until) {
    const bool justChanged = clock == maskChangedAt_;
    const Cycle nmi = nextNmi() + kInterruptLead;
    const Cycle irq = masked == justChanged ? irqAt_ + kInterruptLead : kNever;
    if (std::min(nmi, irq) <= clock) {
      if (nmi <= clock) {
        nmiServed_ = nextNmi();
        nmiMissed_ = kNever;
      }
      interrupt(nmi <= clock ? kNmiVector : kIrqVector, 0);
      clock += kInterruptCycles;
      continue;
    }
    limit_ = justChanged ? 0 : std::min(until, std::min(nmi, irq));
    calmUntil_ = 0;
    do {
      step();
    } while (clock < limit_);
  }
}

}  // namespace cbm_defrag::machine
