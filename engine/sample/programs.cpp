#include "programs.h"

#include <array>
#include <string>

#include "../support/text.h"

namespace cbm_defrag {
namespace {

struct Keyword {
  std::string_view text;
  uint8_t token;
};

constexpr std::array<Keyword, 15> kKeywords{{
    {"FOR", 0x81},
    {"NEXT", 0x82},
    {"IF", 0x8B},
    {"POKE", 0x97},
    {"PRINT", 0x99},
    {"TO", 0xA4},
    {"THEN", 0xA7},
    {"+", 0xAA},
    {"*", 0xAC},
    {"=", 0xB2},
    {"<", 0xB3},
    {"RND", 0xBB},
    {"AND", 0xAF},
    {"PEEK", 0xC2},
    {"CHR$", 0xC7},
}};

void appendTokens(std::vector<uint8_t>& program, std::string_view line) {
  bool quoted = false;
  while (!line.empty()) {
    Keyword next{line.substr(0, 1), static_cast<uint8_t>(line.front())};
    for (const Keyword& keyword : kKeywords) {
      if (!quoted && line.starts_with(keyword.text)) next = keyword;
    }
    if (next.token == '"') quoted = !quoted;
    program.push_back(next.token);
    line.remove_prefix(next.text.size());
  }
}

/// Numbers the lines in tens and links them as they lie in memory.
std::vector<uint8_t> basicProgram(std::initializer_list<std::string_view> lines) {
  constexpr size_t kStartOfBasic = 0x0801;
  std::vector<uint8_t> program(2);
  const auto setWord = [&](size_t at, size_t word) {
    program[at] = static_cast<uint8_t>(word);
    program[at + 1] = static_cast<uint8_t>(word >> 8);
  };
  setWord(0, kStartOfBasic);
  size_t number = 0;
  for (const std::string_view line : lines) {
    const size_t start = program.size();
    program.resize(start + 4);
    setWord(start + 2, number += 10);
    appendTokens(program, line);
    program.push_back(0);
    setWord(start, kStartOfBasic + program.size() - 2);
  }
  program.resize(program.size() + 2);
  return program;
}

}  // namespace

std::vector<uint8_t> greetingProgram() {
  return basicProgram({
      "PRINT CHR$(147):PRINT:PRINT \"HELLO FROM CBM-DEFRAG. TIDYING UP:\"",
      "C=55296:FOR I=0 TO 39:POKE 1024+I,81:POKE C+I,1+RND(1)*5:NEXT",
      "FOR I=0 TO 39:FOR J=I TO 39",
      "A=PEEK(C+I):B=PEEK(C+J):A=A AND 15:B=B AND 15",
      "IF B<A THEN POKE C+I,B:POKE C+J,A",
      "NEXT:POKE 1024+I,160:NEXT",
      "PRINT \"ALL IN ORDER.\"",
  });
}

std::vector<uint8_t> standInProgram(std::string_view name) {
  return basicProgram({join({"PRINT \"", name, " IS ONLY A SAMPLE FILE.\""})});
}

}  // namespace cbm_defrag
