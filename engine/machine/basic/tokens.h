// The keywords of BASIC V2, and the bytes that stand for them in a program.

#pragma once

#include <cstdint>
#include <string_view>

namespace cbm_defrag::machine::basic {

// clang-format off
enum Token : uint8_t {
  End = 0x80, For, Next, Data, InputFile, Input, Dim, Read, Let, Goto, Run, If, Restore, Gosub,
  Return, Rem, Stop, On, Wait, Load, Save, Verify, Def, Poke, PrintFile, Print, Cont, List, Clr,
  Cmd, Sys, Open, Close, Get, New, Tab, To, Fn, Spc, Then, Not, Step,
  Plus, Minus, Times, Divide, Power, And, Or, Greater, Equal, Less,
  Sgn, Int, Abs, Usr, Fre, Pos, Sqr, Rnd, Log, Exp, Cos, Sin, Tan, Atn, Peek, Len, Str, Val, Asc,
  Chr, Left, Right, Mid, Go,
  Pi = 0xFF,
};
// clang-format on

/// In the same order, each followed by a space.
inline constexpr std::string_view kKeywords =
    "END FOR NEXT DATA INPUT# INPUT DIM READ LET GOTO RUN IF RESTORE GOSUB RETURN REM STOP ON WAIT "
    "LOAD SAVE VERIFY DEF POKE PRINT# PRINT CONT LIST CLR CMD SYS OPEN CLOSE GET NEW TAB( TO FN "
    "SPC( THEN NOT STEP + - * / ^ AND OR > = < SGN INT ABS USR FRE POS SQR RND LOG EXP COS SIN TAN "
    "ATN PEEK LEN STR$ VAL ASC CHR$ LEFT$ RIGHT$ MID$ GO ";

}  // namespace cbm_defrag::machine::basic
