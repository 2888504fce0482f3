// The 6502 of both computers. It runs an instruction at a time, counts every cycle, and touches an
// operand in the cycle in which the real one does.
//
// Left out: dummy reads, but for that of an index which crosses a page; the cycle by which a taken
// branch delays an interrupt; an NMI that takes over a BRK. ANE and LXA, which differ from chip to
// chip, use the common constant $EE.

#pragma once

#include <array>
#include <cstdint>

#include "../record.h"

namespace cbm_defrag::machine {

inline constexpr Cycle kNever = INT64_MAX / 2;

/// An opcode that halts a real 6502. Our ROMs are filled with it, so that wherever a program enters
/// them, the Firmware is asked.
inline constexpr uint8_t kTrap = 0x02;

/// In the flags on the stack, tells a BRK from an interrupt.
inline constexpr uint8_t kBreakFlag = 0x10;

enum class Mode : uint8_t;

/// What stands in for a ROM.
class Firmware {
 public:
  /// The processor has met a halting opcode at `pc`.
  virtual void enter() = 0;

 protected:
  ~Firmware() = default;
};

/// A board derives from it, maps its memory and answers for its chips.
class Cpu {
 public:
  Cpu() = default;
  Cpu(const Cpu&) = delete;
  Cpu& operator=(const Cpu&) = delete;

  /// Runs each instruction that begins before `end`.
  void run(Cycle end);

  uint8_t read(uint16_t address);
  void write(uint16_t address, uint8_t value);

  // For firmware.
  uint16_t word(uint16_t address) const;
  void setWord(uint16_t address, unsigned value);
  void push(uint8_t value) { ram[kStack + s--] = value; }
  uint8_t pull() { return ram[kStack + ++s]; }
  /// As JSR does, from an instruction that ends just before `back`.
  void call(uint16_t routine, uint16_t back);
  void returnFromCall();
  /// A, X and Y, as both ROMs' interrupt handlers stack them.
  void pushRegisters();
  void pullRegisters();
  void returnFromInterrupt();
  /// Lets time pass until `deadline`, an interrupt or the end of this run.
  void doze(Cycle deadline = kNever);
  /// Sets N and Z by `value`.
  uint8_t test(uint8_t value) { return sign_ = nonzero_ = value; }
  uint8_t status() const;
  void setStatus(uint8_t flags);

  Cycle clock = 0;
  /// The end of this run. A chip may bring it forward, with `reconsider`.
  Cycle until = 0;
  uint16_t pc = 0;
  uint8_t a = 0;
  uint8_t x = 0;
  uint8_t y = 0;
  uint8_t s = 0xFF;
  bool carry = false;
  bool overflow = false;
  bool decimal = false;
  bool masked = true;
  Firmware* firmware = nullptr;

 protected:
  static constexpr unsigned kPageBits = 11;
  static constexpr unsigned kPageSize = 1U << kPageBits;
  static constexpr unsigned kPages = 0x10000 / kPageSize;

  ~Cpu() = default;

  /// For pages that are not mapped. `clock` is the cycle of the access.
  virtual uint8_t readChip(uint16_t address) = 0;
  virtual void writeChip(uint16_t address, uint8_t value) = 0;
  /// Called once `overflowAt_` has come, before V is used or changed.
  virtual void pollOverflow() {}

  /// To be called after `until`, `irqAt_` or `nmiAt_` has changed.
  void reconsider() { limit_ = 0; }
  /// An edge that has come is served even if the line has been freed again since.
  void foretellNmi(Cycle at);

  std::array<const uint8_t*, kPages> readable_{};
  std::array<uint8_t*, kPages> writable_{};
  /// Writes below this address go to writeChip.
  uint16_t watchedBelow_ = 0;
  /// When each line went, or will go, active. Chips foretell this, so that nothing need tick.
  Cycle irqAt_ = kNever;
  Cycle nmiAt_ = kNever;
  Cycle overflowAt_ = kNever;
  /// readChip may say here how long the register will keep its value, so that a loop that waits for
  /// it to change can be skipped.
  Cycle steadyUntil_ = 0;

 private:
  static constexpr unsigned kStack = 0x100;

  void step();
  uint32_t fetchSlowly();
  unsigned follow(Mode mode, uint16_t operand);
  uint8_t readSlowly(uint16_t address);
  uint8_t load(uint16_t address);
  void store(uint16_t address, uint8_t value);
  void modify(uint16_t address, uint8_t before, uint8_t after);
  void storeMasked(uint16_t address, uint8_t index, uint8_t value);
  void interrupt(uint16_t vector, uint8_t flags);
  void setMask(bool mask);
  Cycle nextNmi() const;
  void settleOverflow();
  bool testOverflow();
  void branch(bool taken, uint8_t offset);
  void takeBranch(uint8_t offset);
  void jump(uint16_t target);
  void skipIdleLoop();
  void add(uint8_t value);
  void subtract(uint8_t value);
  void rotateAnd(uint8_t value);
  uint8_t compare(uint8_t left, uint8_t right);
  uint8_t shiftLeft(uint8_t value, bool in);
  uint8_t shiftRight(uint8_t value, bool in);

  uint8_t sign_ = 0;
  uint8_t nonzero_ = 1;
  /// Instructions run without a look at the interrupt lines until then.
  Cycle limit_ = 0;
  /// CLI, SEI and PLP change I after the lines were polled; this is when one last did.
  Cycle maskChangedAt_ = -1;
  Cycle nmiServed_ = kNever;
  Cycle nmiMissed_ = kNever;
  // The registers at the last jump backwards, its time, and how long all that was read since then
  // will stay the same: 0 if anything was written.
  uint64_t loopState_ = 0;
  Cycle loopAt_ = 0;
  Cycle calmUntil_ = 0;

 public:
  /// The drive uses the first 2 KB. It comes last, which keeps the offsets of all else short.
  std::array<uint8_t, 0x10000> ram{};
};

}  // namespace cbm_defrag::machine
