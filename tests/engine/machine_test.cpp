#include "machine/machine.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "../support/builder.h"
#include "machine/basic/tokens.h"
#include "machine/chips/cia.h"
#include "machine/chips/via.h"
#include "machine/chips/vic.h"
#include "machine/drive/head.h"

namespace cbm_defrag::test {
namespace {

using machine::Cia;
using machine::Via;
using machine::Vic;
using testing::ElementsAre;
using testing::HasSubstr;

// The processor.

class BareCpu final : public machine::Cpu {
 public:
  static constexpr uint16_t kStart = 0x1000;

  /// $D000 to $D7FF is a chip that notes when it is touched.
  explicit BareCpu(const Buffer& code) {
    for (unsigned page = 0; page < kPages; ++page) {
      if (page != 0xD000 / kPageSize) readable_[page] = writable_[page] = &ram[page * kPageSize];
    }
    std::copy(code.begin(), code.end(), &ram[pc = kStart]);
    setWord(0xFFFE, 0x2000);
  }
  void step(int count = 1) {
    while (count-- != 0) run(clock + 1);
  }
  void raiseIrq(Cycle at) { irqAt_ = at; }

  std::vector<std::string> touches;

 private:
  uint8_t readChip(uint16_t /*address*/) override {
    touches.push_back("read " + std::to_string(clock));
    return 1;
  }
  void writeChip(uint16_t /*address*/, uint8_t value) override {
    touches.push_back("write " + std::to_string(value) + " " + std::to_string(clock));
  }
};

TEST(Cpu, InstructionsTakeTheirDocumentedCycles) {
  // With X and Y at $10, and a pointer to $30F8 at $80.
  const std::vector<std::pair<Buffer, int>> cases{{{0xEA}, 2},
                                                  {{0xA9, 1}, 2},
                                                  {{0xA5, 1}, 3},
                                                  {{0xB5, 1}, 4},
                                                  {{0xAD, 0, 0x30}, 4},
                                                  {{0xBD, 0, 0x30}, 4},
                                                  {{0xBD, 0xF8, 0x30}, 5},
                                                  {{0x9D, 0, 0x30}, 5},
                                                  {{0x9D, 0xF8, 0x30}, 5},
                                                  {{0xA1, 0x70}, 6},
                                                  {{0xB1, 0x80}, 6},
                                                  {{0x91, 0x80}, 6},
                                                  {{0xE6, 1}, 5},
                                                  {{0xFE, 0, 0x30}, 7},
                                                  {{0xD3, 0x80}, 8},
                                                  {{0x4C, 0, 0x30}, 3},
                                                  {{0x6C, 0x80, 0}, 5},
                                                  {{0x20, 0, 0x30}, 6},
                                                  {{0x60}, 6},
                                                  {{0x40}, 6},
                                                  {{0x48}, 3},
                                                  {{0x68}, 4},
                                                  {{0x00}, 7},
                                                  {{0xF0, 4}, 2},
                                                  {{0xD0, 4}, 3},
                                                  {{0xD0, 0xF0}, 4},
                                                  {{0x1C, 0xF8, 0x30}, 5}};
  for (const auto& [code, cycles] : cases) {
    BareCpu cpu(code);
    cpu.x = cpu.y = 0x10;
    cpu.setWord(0x80, 0x30F8);
    cpu.step();
    EXPECT_EQ(cpu.clock, cycles) << int{code[0]};
  }
}

TEST(Cpu, ArithmeticSetsResultAndFlags) {
  struct Case {
    uint8_t opcode, a, operand, flagsBefore, result, flags;
  };
  for (const Case& one : std::vector<Case>{{0x69, 0x7F, 0x01, 0x00, 0x80, 0xC0},  // ADC overflows
                                           {0x69, 0x58, 0x46, 0x09, 0x05, 0xC9},  // ADC, decimal
                                           {0xE9, 0x00, 0x01, 0x01, 0xFF, 0x80},  // SBC borrows
                                           {0xE9, 0x12, 0x21, 0x09, 0x91, 0x88},  // SBC, decimal
                                           {0x0B, 0xF0, 0x8F, 0x00, 0x80, 0x81},  // ANC
                                           {0x4B, 0xFF, 0x03, 0x00, 0x01, 0x01},  // ALR
                                           {0x6B, 0xFF, 0x80, 0x01, 0xC0, 0xC1}}) {  // ARR
    BareCpu cpu({one.opcode, one.operand});
    cpu.a = one.a;
    cpu.setStatus(one.flagsBefore);
    cpu.step();
    EXPECT_EQ(cpu.a, one.result) << int{one.opcode};
    EXPECT_EQ(cpu.status(), one.flags | 0x20) << int{one.opcode};
  }
}

TEST(Cpu, ChipsAreTouchedInTheRightCycles) {
  // LDA $D000; INC $D000; LDX #$FF; LDA $D701,X, which first reads $D700.
  BareCpu cpu({0xAD, 0, 0xD0, 0xEE, 0, 0xD0, 0xA2, 0xFF, 0xBD, 1, 0xD7});
  cpu.step(4);
  EXPECT_THAT(cpu.touches, ElementsAre("read 3", "read 7", "write 1 8", "write 2 9", "read 15"));
}

TEST(Cpu, OneMoreInstructionRunsAfterCli) {
  BareCpu cpu({0xEA, 0x58, 0xE8, 0xE8});
  cpu.raiseIrq(0);
  cpu.step(4);
  EXPECT_EQ(cpu.pc, 0x2000);
  EXPECT_EQ(cpu.x, 1);
}

TEST(Cpu, SkippingAnIdleLoopChangesNothing) {
  // CLI; wait: LDA $02; BEQ wait. The handler counts in X.
  const Buffer code{0x58, 0xA5, 0x02, 0xF0, 0xFC};
  BareCpu stepped(code);
  BareCpu skipped(code);
  for (BareCpu* cpu : {&stepped, &skipped}) {
    std::fill_n(&cpu->ram[0x2000], 0x100, 0xE8);
    cpu->raiseIrq(10'001);
  }
  while (stepped.clock < 10'100) stepped.step();
  skipped.run(10'100);
  EXPECT_GT(stepped.x, 0);
  EXPECT_EQ(std::tie(skipped.clock, skipped.x, skipped.ram),
            std::tie(stepped.clock, stepped.x, stepped.ram));
}

// The chips.

TEST(Chips, CiaTimersInterruptEveryLatchPlusOneCyclesAndChain) {
  Cia cia;
  for (const auto& [index, value] : std::vector<std::pair<int, int>>{
           {4, 99}, {5, 0}, {6, 2}, {7, 0}, {13, 0x82}, {15, 0x51}, {14, 0x11}}) {
    cia.write(index, value, 0);
  }
  const Cycle first = cia.interruptAt();
  EXPECT_EQ(first, 303);
  EXPECT_EQ(cia.read(Cia::Interrupts, first - 1), 0x01);
  EXPECT_EQ(cia.read(Cia::Interrupts, first), 0x83);
  EXPECT_EQ(cia.interruptAt(), first + 300);
}

TEST(Chips, ViaTimerFiresOnceUnlessItRunsFree) {
  for (const uint8_t mode : {0x00, 0x40}) {
    Via via;
    via.write(Via::Auxiliary, mode, 0);
    via.write(Via::Enabled, 0xC0, 0);
    via.write(Via::Timer1High, 1, 10);
    EXPECT_EQ(via.interruptAt(), 10 + 256 + 2);
    via.read(Via::Timer1Low, 300);
    EXPECT_EQ(via.interruptAt(), mode == 0 ? machine::kNever : 10 + 2 * 258);
  }
}

TEST(Chips, BadLinesAndSpritesTakeTheirCycles) {
  const auto lostInAFrame = [](uint8_t control, uint8_t sprites) {
    Vic vic;
    vic.write(Vic::SpriteY, 100, 0);
    vic.write(Vic::Control, control, 0);
    vic.write(Vic::SpritesOn, sprites, 0);
    Cycle lost = 0;
    for (Cycle now = vic.stallAt(); now < Vic::kLines * Vic::kCyclesPerLine; now = vic.stallAt()) {
      lost += vic.stall(now) - now;
    }
    return lost;
  };
  EXPECT_EQ(lostInAFrame(0x0B, 0), 0);
  EXPECT_EQ(lostInAFrame(0x1B, 0), 25 * 43);
  EXPECT_EQ(lostInAFrame(0x0B, 1), 21 * 5);
}

TEST(Chips, TheRasterInterruptComesAtItsLine) {
  Vic vic;
  vic.write(Vic::Raster, 200, 100);
  vic.write(Vic::InterruptsOn, 1, 100);
  vic.write(Vic::Interrupts, 1, 100);
  EXPECT_EQ(vic.interruptAt(), 200 * 63);
  EXPECT_EQ(vic.read(Vic::Raster, 200 * 63 - 1), 199);
}

TEST(Chips, ATurnBringsTwoSyncsForEachSector) {
  machine::Head head(recordSurface(Builder().bytes(), {'I', 'D'}));
  head.spinning = true;
  head.zone = speedZoneOf(machine::Head::kFirstTrack);
  int syncs = 0;
  for (Cycle now = 0; now < 200'000; now += 10) {
    const bool before = head.atSync();
    head.turn(now);
    if (before && !head.atSync()) ++syncs;
  }
  EXPECT_EQ(syncs, 2 * 19);
}

// The whole machine.

constexpr uint16_t kResults = 0xC000;  // 49152

Buffer operator+(Buffer left, const Buffer& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Buffer tokenized(std::string_view text) {
  using machine::basic::kKeywords;
  Buffer bytes;
  for (bool quoted = false; !text.empty();) {
    quoted = quoted != (text[0] == '"');
    size_t length = 1;
    bytes.push_back(text[0]);
    for (size_t at = 0, token = 0x80; !quoted && at < kKeywords.size(); ++token) {
      const std::string_view keyword = kKeywords.substr(at, kKeywords.find(' ', at) - at);
      at += keyword.size() + 1;
      if (!text.starts_with(keyword)) continue;
      bytes.back() = token;
      length = keyword.size();
      break;
    }
    text.remove_prefix(length);
  }
  return bytes;
}

/// The lines are numbered from 1.
Buffer basic(const std::vector<std::string_view>& lines) {
  Buffer bytes{0x01, 0x08};
  uint8_t number = 0;
  for (const std::string_view line : lines) {
    bytes = bytes + Buffer{1, 1, ++number, 0} + tokenized(line) + Buffer{0};
  }
  return bytes + Buffer{0, 0};
}

/// Machine code at 2061.
Buffer program(const Buffer& code) { return basic({"SYS2061"}) + code; }

/// File n is named by the nth letter, and lies on track 17 - n at the usual interleave.
Machine machineWith(const std::vector<Buffer>& files, uint8_t lastType = kPrg) {
  Builder disk;
  int track = 17;
  for (const Buffer& file : files) {
    Chain chain;
    for (size_t at = 0; at < file.size(); at += kPayloadSize) {
      chain.push_back({track, static_cast<int>(chain.size() * 10 % 21)});
    }
    disk.fileAt(std::string(1, 'A' + 17 - track--), chain,
                &file == &files.back() ? lastType : kPrg);
    for (size_t at = 0; at < file.size(); ++at) {
      disk.at(chain[at / kPayloadSize])[kLinkSize + at % kPayloadSize] = file[at];
    }
    disk.at(chain.back())[1] = (file.size() - 1) % kPayloadSize + kLinkSize;
  }
  return Machine(recordSurface(disk.bytes(), {'I', 'D'}));
}

Machine booted(const std::vector<Buffer>& files, uint8_t lastType = kPrg) {
  Machine machine = machineWith(files, lastType);
  machine.run(40 * kCyclesPerSecond);
  return machine;
}

Buffer results(const Machine& machine, size_t count) {
  const Bytes bytes = machine.ram().subspan(kResults, count);
  return {bytes.begin(), bytes.end()};
}

TEST(Machine, LoadFollowsTheLinksAtTheSpeedOfARealDrive) {
  Buffer file{0x00, 0xC0};
  for (int at = 0; at < 4000; ++at) file.push_back(at * 7 % 251);
  const Machine machine = booted({file});
  EXPECT_EQ(results(machine, 4000), Buffer(file.begin() + 2, file.end()));
  EXPECT_EQ(machine.reason(), "the program ended");
  EXPECT_FALSE(machine.sawDriveCode() || machine.wrote());
  const std::vector<BlockRead>& reads = machine.reads();
  ASSERT_EQ(reads.size(), 2 + 16);
  EXPECT_EQ(reads[3].block, (BlockAddress{17, 10}));
  EXPECT_NEAR((reads[17].ended - reads[4].ended) / 13.0, 630'000, 40'000);
  for (const BlockRead& read : reads) {
    EXPECT_EQ(read.by, ReadBy::DosLink);
    EXPECT_TRUE(read.sought <= read.arrived && read.arrived < read.ended);
  }
}

TEST(Machine, AnEmptyDiskHasNothingToLoad) {
  const Machine machine = booted({});
  EXPECT_EQ(machine.state(), MachineState::Resting);
  EXPECT_FALSE(machine.firstLoadEnd());
}

TEST(Machine, AFileStartsItselfThroughAVectorOrTheStack) {
  const Buffer code{0xEE, 0x00, 0xC0, 0x02};  // INC $C000, and halt
  // The prompt's vector, that for output, that for STOP, and a stack of returns to $0203.
  const Buffer stack(0x103, 0x02);
  for (const Buffer& file :
       {Buffer{0xFC, 0x02} + code + Buffer{0x8B, 0xE3, 0xFC, 0x02},
        Buffer{0x22, 0x03} + code + Buffer{0x22, 0x03},
        Buffer{0x20, 0x03} + code + Buffer{0x57, 0xF1, 0xCA, 0xF1, 0x20, 0x03, 0},
        Buffer{0x00, 0x01} + stack + code}) {
    EXPECT_THAT(results(booted({file}), 1), ElementsAre(1)) << int{file[0]};
  }
}

TEST(Machine, BasicReckons) {
  const Machine machine = booted({basic({
      "R=49152:FORI=0TO2:READA:POKER+I,A*2+1:NEXT:DATA1,2,30",
      R"(A$="AB"+CHR$(67):IFMID$(A$,2)="BC"ANDLEN(A$)>=3THENGOSUB4:ON2GOTO4,5)",
      "END",
      R"(POKER+3,VAL(RIGHT$(STR$(1234),2)):RETURN)",
      "DEFFNF(X)=X^2-1:B(1,2)=FNF(4):POKER+4,B(1,2)+B(2,1)-(3<4):POKER+5,INT(SIN(1)*100)",
  })});
  EXPECT_THAT(results(machine, 6), ElementsAre(3, 5, 61, 34, 16, 84));
  EXPECT_EQ(machine.reason(), "the program ended");
}

TEST(Machine, BasicChainsByLoadOrByTheKeyboardBuffer) {
  const Buffer code{0x10, 0xC0, 0xEE, 0x00, 0xC0, 0x60};  // at 49168
  for (const Buffer& first : {basic({R"(IFA=0THENA=1:LOAD"B",8,1)", "SYS49168"}),
                              basic({R"(Q$=CHR$(34):PRINTCHR$(147):PRINT:PRINT"LOAD"Q$"B"Q$",8,1")",
                                     R"(PRINT:PRINT:PRINT:PRINT:PRINT"SYS49168"CHR$(19);)",
                                     "POKE631,13:POKE632,13:POKE198,2"})}) {
    EXPECT_THAT(results(booted({first, code}), 1), ElementsAre(1));
  }
}

TEST(Machine, TheKeysComeInTurn) {
  const Machine machine = booted(
      {basic({"FORI=0TO3", R"(GETA$:IFA$=""THEN2)", "POKE49152+I,ASC(A$):NEXT:WAIT56320,16,16"})});
  EXPECT_THAT(results(machine, 4), ElementsAre('Y', ' ', 13, ' '));
  EXPECT_NEAR(machine.now() - machine.firstLoadEnd().value_or(0), 21'000'000, 50'000);
}

TEST(Machine, DosAnswersOnItsChannels) {
  const Machine machine =
      booted({basic({R"(R=49152:OPEN15,8,15:OPEN2,8,2,"NONE":INPUT#15,E,E$:POKER,E:CLOSE2)",
                     R"(OPEN2,8,2,"B,S,R":INPUT#2,A,B:POKER+1,A+B:POKER+2,ST:CLOSE2)",
                     R"(PRINT#15,"M-R"CHR$(198)CHR$(229):GET#15,A$:POKER+3,ASC(A$))",
                     R"(OPEN2,8,0,"$":FORI=1TO37:GET#2,A$:NEXT:POKER+4,ASC(A$):CLOSE2)",
                     R"(OPEN2,8,2,"#":PRINT#15,"U1:2 0 16 0":PRINT#15,"B-P:2 3":GET#2,A$)",
                     R"(POKER+5,ASC(A$):OPEN3,9,15,"I")"}),
              {'4', '2', ',', '7', 13}},
             kSeq);
  EXPECT_THAT(results(machine, 6), ElementsAre(62, 49, 64, '4', ' ', '2'));
  EXPECT_EQ(machine.reads().back().by, ReadBy::DosNumber);
  EXPECT_EQ(machine.reason(), "the program stopped with an error");
  EXPECT_FALSE(machine.sawDriveCode());
}

TEST(Machine, AWrittenBlockIsReadBack) {
  const Machine machine = booted(
      {basic({R"(OPEN15,8,15:OPEN2,8,2,"#":PRINT#15,"B-P:2 0":PRINT#2,"W":PRINT#15,"U2:2 0 30 1")",
              R"(PRINT#15,"U1:2 0 18 0":PRINT#15,"U1:2 0 30 1":GET#2,A$:POKE49152,ASC(A$))"})});
  EXPECT_THAT(results(machine, 1), ElementsAre('W'));
  EXPECT_TRUE(machine.wrote());
}

/// A program that sends the second file to $0500 in the drive, and starts it.
Buffer uploader() {
  return basic({R"(OPEN15,8,15:OPEN2,8,2,"B")", R"(GET#2,A$:C$=C$+CHR$(ASC(A$)):IFST=0THEN2)",
                R"(PRINT#15,"M-W"CHR$(0)CHR$(5)CHR$(LEN(C$))C$:PRINT#15,"U3":INPUT#15,E)"});
}

TEST(Machine, DriveCodeReadsThroughAnExecuteJob) {
  // Job 2 runs $0500 on track 20, which then goes to the routine that reads its block.
  const Buffer code{0xA5, 0x02, 0x30, 0x11,                                // BMI job
                    0xA9, 20,   0x85, 0x0A, 0xA9, 5,    0x85, 0x0B,        // 20/5
                    0xA9, 0xE0, 0x85, 0x02, 0xA5, 0x02, 0x30, 0xFC, 0x60,  // post, wait
                    0xA9, 0x03, 0x85, 0x31, 0x4C, 0xD1, 0xF4};             // job: into $0300
  const Machine machine = booted({uploader(), code});
  EXPECT_EQ(machine.reason(), "the program ended");
  EXPECT_TRUE(machine.record().uploaded && machine.driveCodeAt());
  EXPECT_EQ(machine.driveRam()[2], 1);
  EXPECT_EQ(machine.reads().back().block, (BlockAddress{20, 5}));
  EXPECT_EQ(machine.reads().back().by, ReadBy::OwnCode);
}

TEST(Machine, WhatItLacksIsNamed) {
  EXPECT_EQ(booted({program({0x02})}).reason(), "the program crashed ($080D)");
  EXPECT_THAT(booted({program({0x20, 0x2C, 0xF7})}).reason(), HasSubstr("lacks ($F72C)"));
  EXPECT_THAT(booted({basic({"A=LOG(2)"})}).reason(), HasSubstr("more BASIC"));
  EXPECT_EQ(booted({uploader(), {0x78, 0x4C, 0x01, 0x05}}).reason(), "the drive no longer answers");
  const Machine machine = booted({uploader(), {0x4C, 0xC7, 0xFA}});
  EXPECT_EQ(machine.state(), MachineState::Lost);
  EXPECT_THAT(machine.reason(), HasSubstr("DOS that the machine lacks ($FAC7)"));
  EXPECT_TRUE(machine.sawDriveCode());
}

/// Pokes and calls at random, most of them where firmware keeps its variables and has its entries.
Buffer wildCode(Random& random, const std::vector<uint16_t>& entries) {
  Buffer code;
  const auto any = [&] { return static_cast<uint8_t>(random.below(256)); };
  while (code.size() < 200) {
    const uint16_t entry = entries[random.below(entries.size())];
    code = code + Buffer{0xA9, any(), 0x8D, any(), static_cast<uint8_t>(random.below(2) * 2)};
    code = code + Buffer{0xA2,
                         any(),
                         0xA0,
                         any(),
                         0x20,
                         static_cast<uint8_t>(entry),
                         static_cast<uint8_t>(entry >> 8)};
  }
  return code;
}

Buffer wildBasic(Random& random) {
  const std::array<std::string_view, 14> words{"A", "A$", "1", "2", "8",       "(",    ")",
                                               ",", ":",  "=", "+", "\"M-R\"", "1E38", "#"};
  Buffer bytes{0x01, 0x08};
  for (uint8_t line = 1; line < 9; ++line) {
    bytes = bytes + Buffer{1, 1, line, 0, static_cast<uint8_t>(random.between(0x81, 0xA1))};
    for (size_t count = random.below(5); count != 0; --count) {
      bytes =
          bytes + (random.below(4) == 0 ? Buffer{static_cast<uint8_t>(random.between(0xA3, 0xCA))}
                                        : tokenized(words[random.below(words.size())]));
    }
    bytes.push_back(0);
  }
  return bytes + Buffer{0, 0};
}

TEST(Machine, WildProgramsRunAlikeHoweverTheRunIsSliced) {
  constexpr int kRounds = 9;
  const std::vector<uint16_t> computerEntries{0xFFC0, 0xFFC3, 0xFFC6, 0xFFC9, 0xFFD2, 0xFFD5,
                                              0xFFE4, 0xFFF0, 0xFFB1, 0xFF93, 0xFFA8, 0xFFAE,
                                              0xFF9F, 0xE544, 0xE8EA, 0xE9FF, 0xA533, 0xA3BF,
                                              0xAB1E, 0xBDCD, 0xBBA2, 0xBA28, 0xBDDD, 0xBC9B};
  const std::vector<uint16_t> driveEntries{0xF97E, 0xF8E0, 0xF7E8, 0xF6D0, 0xF78F, 0xF5E9, 0xF24B,
                                           0xF934, 0xF497, 0xFA2E, 0xD042, 0xD586, 0xD57D, 0xD6D3,
                                           0xC146, 0xF2B0, 0xFDE5, 0xFE30, 0xF50A, 0xDAC0};
  const Buffer blockExecutor =
      basic({R"(OPEN15,8,15:OPEN2,8,2,"#":PRINT#15,"B-E:2 0 16 0":GOTO2)", "GOTO2"});
  for (int seed = 0; seed < kRounds; ++seed) {
    Random random(seed);
    std::vector<Buffer> files{wildBasic(random)};
    if (seed % 3 == 1) files = {program(wildCode(random, computerEntries))};
    // The block's link, 0 and an offset, is a BRK: it returns to the byte after it.
    if (seed % 3 == 2) files = {blockExecutor, wildCode(random, driveEntries)};
    constexpr Cycle kEnd = 6 * kCyclesPerSecond;
    Machine whole = machineWith(files);
    Machine sliced = machineWith(files);
    whole.run(kEnd);
    while (sliced.state() == MachineState::Running && sliced.now() < kEnd) {
      sliced.run(std::min(kEnd, sliced.now() + random.between(1, 300'000)), true);
    }
    EXPECT_EQ(sliced.now(), whole.now()) << seed;
    EXPECT_EQ(sliced.reason(), whole.reason()) << seed;
    EXPECT_TRUE(sameBytes(sliced.ram(), whole.ram())) << seed;
    EXPECT_TRUE(sameBytes(sliced.driveRam(), whole.driveRam())) << seed;
  }
}

}  // namespace
}  // namespace cbm_defrag::test
