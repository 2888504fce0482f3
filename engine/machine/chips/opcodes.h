// What each of the 6502's 256 opcodes does, how it finds its operand, and how long it takes.

#pragma once

#include <array>
#include <cstdint>

namespace cbm_defrag::machine {

// clang-format off
enum class Op : uint8_t {
  // These read their operand,
  Lda, Ldx, Ldy, Lax, Las, Ora, And, Eor, Adc, Sbc, Cmp, Cpx, Cpy, Bit, Anc, Alr, Arr, Ane, Lxa, Sbx,
  Skp,
  // these read and write it,
  Asl, Rol, Lsr, Ror, Inc, Dec, Slo, Rla, Sre, Rra, Isc, Dcp,
  // these write it,
  Sta, Stx, Sty, Sax, Sha, Shx, Shy, Tas,
  // and these do neither.
  Asa, Roa, Lsa, Rar,  // ASL, ROL, LSR and ROR of the accumulator
  Tax, Tay, Txa, Tya, Tsx, Txs, Inx, Iny, Dex, Dey, Clc, Sec, Cli, Sei, Cld, Sed, Clv, Nop,
  Bpl, Bmi, Bvc, Bvs, Bcc, Bcs, Bne, Beq, Jmp, Jsr, Rts, Rti, Brk, Pha, Php, Pla, Plp, Jam,
};
// clang-format on

enum class Mode : uint8_t { Imp, Imm, Zp, Zpx, Zpy, Abs, Abx, Aby, Izx, Izy, Ind };

struct Instruction {
  Op op;
  Mode mode;
  /// Cycles before the one that first touches the operand, or before the last.
  uint8_t lead = 0;
  uint8_t length = 0;
  /// All ones if the address has a high byte, and if X or Y is added to it.
  uint8_t highMask = 0;
  uint8_t xMask = 0;
  uint8_t yMask = 0;
  bool loads = false;

  constexpr bool onlyReads() const { return op < Op::Asl; }
};

constexpr uint8_t leadOf(Instruction instruction) {
  using enum Op;
  const Op op = instruction.op;
  const Mode mode = instruction.mode;
  if (op == Pha || op == Php || (op == Jmp && mode == Mode::Abs)) return 2;
  if (op == Pla || op == Plp) return 3;
  if (op == Jsr || op == Rts || op == Rti) return 5;
  if (op == Brk) return 6;
  constexpr std::array<uint8_t, 11> kByMode{1, 1, 2, 3, 3, 3, 3, 3, 5, 4, 4};
  // Reading pays for the carry into an address's high byte only if there is one; writing always.
  const bool carries = mode == Mode::Abx || mode == Mode::Aby || mode == Mode::Izy;
  return kByMode[static_cast<size_t>(mode)] + (carries && !instruction.onlyReads() ? 1 : 0);
}

constexpr void complete(Instruction& instruction) {
  using enum Mode;
  const Mode mode = instruction.mode;
  constexpr std::array<uint8_t, 11> kLengths{1, 2, 2, 2, 2, 3, 3, 3, 2, 2, 3};
  instruction.lead = leadOf(instruction);
  instruction.length = kLengths[static_cast<size_t>(mode)];
  instruction.highMask = mode >= Abs ? 0xFF : 0;
  instruction.xMask = mode == Zpx || mode == Abx ? 0xFF : 0;
  instruction.yMask = mode == Zpy || mode == Aby || mode == Izy ? 0xFF : 0;
  instruction.loads = mode > Imm && instruction.op < Op::Sta;
}

inline constexpr std::array<Instruction, 256> kInstructions = [] {
  using enum Op;
  using enum Mode;
  // clang-format off
  std::array<Instruction, 256> all{{
    {Brk,Imm}, {Ora,Izx}, {Jam,Imp}, {Slo,Izx}, {Skp,Zp},  {Ora,Zp},  {Asl,Zp},  {Slo,Zp},   // 00
    {Php,Imp}, {Ora,Imm}, {Asa,Imp}, {Anc,Imm}, {Skp,Abs}, {Ora,Abs}, {Asl,Abs}, {Slo,Abs},
    {Bpl,Imm}, {Ora,Izy}, {Jam,Imp}, {Slo,Izy}, {Skp,Zpx}, {Ora,Zpx}, {Asl,Zpx}, {Slo,Zpx},  // 10
    {Clc,Imp}, {Ora,Aby}, {Nop,Imp}, {Slo,Aby}, {Skp,Abx}, {Ora,Abx}, {Asl,Abx}, {Slo,Abx},
    {Jsr,Abs}, {And,Izx}, {Jam,Imp}, {Rla,Izx}, {Bit,Zp},  {And,Zp},  {Rol,Zp},  {Rla,Zp},   // 20
    {Plp,Imp}, {And,Imm}, {Roa,Imp}, {Anc,Imm}, {Bit,Abs}, {And,Abs}, {Rol,Abs}, {Rla,Abs},
    {Bmi,Imm}, {And,Izy}, {Jam,Imp}, {Rla,Izy}, {Skp,Zpx}, {And,Zpx}, {Rol,Zpx}, {Rla,Zpx},  // 30
    {Sec,Imp}, {And,Aby}, {Nop,Imp}, {Rla,Aby}, {Skp,Abx}, {And,Abx}, {Rol,Abx}, {Rla,Abx},
    {Rti,Imp}, {Eor,Izx}, {Jam,Imp}, {Sre,Izx}, {Skp,Zp},  {Eor,Zp},  {Lsr,Zp},  {Sre,Zp},   // 40
    {Pha,Imp}, {Eor,Imm}, {Lsa,Imp}, {Alr,Imm}, {Jmp,Abs}, {Eor,Abs}, {Lsr,Abs}, {Sre,Abs},
    {Bvc,Imm}, {Eor,Izy}, {Jam,Imp}, {Sre,Izy}, {Skp,Zpx}, {Eor,Zpx}, {Lsr,Zpx}, {Sre,Zpx},  // 50
    {Cli,Imp}, {Eor,Aby}, {Nop,Imp}, {Sre,Aby}, {Skp,Abx}, {Eor,Abx}, {Lsr,Abx}, {Sre,Abx},
    {Rts,Imp}, {Adc,Izx}, {Jam,Imp}, {Rra,Izx}, {Skp,Zp},  {Adc,Zp},  {Ror,Zp},  {Rra,Zp},   // 60
    {Pla,Imp}, {Adc,Imm}, {Rar,Imp}, {Arr,Imm}, {Jmp,Ind}, {Adc,Abs}, {Ror,Abs}, {Rra,Abs},
    {Bvs,Imm}, {Adc,Izy}, {Jam,Imp}, {Rra,Izy}, {Skp,Zpx}, {Adc,Zpx}, {Ror,Zpx}, {Rra,Zpx},  // 70
    {Sei,Imp}, {Adc,Aby}, {Nop,Imp}, {Rra,Aby}, {Skp,Abx}, {Adc,Abx}, {Ror,Abx}, {Rra,Abx},
    {Skp,Imm}, {Sta,Izx}, {Skp,Imm}, {Sax,Izx}, {Sty,Zp},  {Sta,Zp},  {Stx,Zp},  {Sax,Zp},   // 80
    {Dey,Imp}, {Skp,Imm}, {Txa,Imp}, {Ane,Imm}, {Sty,Abs}, {Sta,Abs}, {Stx,Abs}, {Sax,Abs},
    {Bcc,Imm}, {Sta,Izy}, {Jam,Imp}, {Sha,Izy}, {Sty,Zpx}, {Sta,Zpx}, {Stx,Zpy}, {Sax,Zpy},  // 90
    {Tya,Imp}, {Sta,Aby}, {Txs,Imp}, {Tas,Aby}, {Shy,Abx}, {Sta,Abx}, {Shx,Aby}, {Sha,Aby},
    {Ldy,Imm}, {Lda,Izx}, {Ldx,Imm}, {Lax,Izx}, {Ldy,Zp},  {Lda,Zp},  {Ldx,Zp},  {Lax,Zp},   // A0
    {Tay,Imp}, {Lda,Imm}, {Tax,Imp}, {Lxa,Imm}, {Ldy,Abs}, {Lda,Abs}, {Ldx,Abs}, {Lax,Abs},
    {Bcs,Imm}, {Lda,Izy}, {Jam,Imp}, {Lax,Izy}, {Ldy,Zpx}, {Lda,Zpx}, {Ldx,Zpy}, {Lax,Zpy},  // B0
    {Clv,Imp}, {Lda,Aby}, {Tsx,Imp}, {Las,Aby}, {Ldy,Abx}, {Lda,Abx}, {Ldx,Aby}, {Lax,Aby},
    {Cpy,Imm}, {Cmp,Izx}, {Skp,Imm}, {Dcp,Izx}, {Cpy,Zp},  {Cmp,Zp},  {Dec,Zp},  {Dcp,Zp},   // C0
    {Iny,Imp}, {Cmp,Imm}, {Dex,Imp}, {Sbx,Imm}, {Cpy,Abs}, {Cmp,Abs}, {Dec,Abs}, {Dcp,Abs},
    {Bne,Imm}, {Cmp,Izy}, {Jam,Imp}, {Dcp,Izy}, {Skp,Zpx}, {Cmp,Zpx}, {Dec,Zpx}, {Dcp,Zpx},  // D0
    {Cld,Imp}, {Cmp,Aby}, {Nop,Imp}, {Dcp,Aby}, {Skp,Abx}, {Cmp,Abx}, {Dec,Abx}, {Dcp,Abx},
    {Cpx,Imm}, {Sbc,Izx}, {Skp,Imm}, {Isc,Izx}, {Cpx,Zp},  {Sbc,Zp},  {Inc,Zp},  {Isc,Zp},   // E0
    {Inx,Imp}, {Sbc,Imm}, {Nop,Imp}, {Sbc,Imm}, {Cpx,Abs}, {Sbc,Abs}, {Inc,Abs}, {Isc,Abs},
    {Beq,Imm}, {Sbc,Izy}, {Jam,Imp}, {Isc,Izy}, {Skp,Zpx}, {Sbc,Zpx}, {Inc,Zpx}, {Isc,Zpx},  // F0
    {Sed,Imp}, {Sbc,Aby}, {Nop,Imp}, {Isc,Aby}, {Skp,Abx}, {Sbc,Abx}, {Inc,Abx}, {Isc,Abx},
  }};
  // clang-format on
  for (Instruction& instruction : all) complete(instruction);
  return all;
}();

}  // namespace cbm_defrag::machine
