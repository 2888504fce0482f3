#include "editor.h"

#include <algorithm>

#include "variables.h"

namespace cbm_defrag::machine {

using namespace kernal;

namespace {

constexpr uint8_t kKeyBufferSize = 10;
constexpr uint16_t kColourMemory = 0xD800;
constexpr uint8_t kLightBlue = 14;
// In cycles.
constexpr int kPrintTime = 330;
constexpr int kRowTime = 1'700;

enum Control : uint8_t {
  Down = 0x11,
  ReverseOn = 0x12,
  Home = 0x13,
  Delete = 0x14,
  Right = 0x1D,
  ShiftedReturn = 0x8D,
  Up = 0x91,
  ReverseOff = 0x92,
  Clear = 0x93,
  Left = 0x9D,
};

/// By a character's top three bits, those of its screen code. Control codes show reversed.
constexpr std::array<uint8_t, 8> kScreenGroups{0x80, 0x20, 0x00, 0x40, 0xC0, 0x60, 0x40, 0x60};
constexpr std::array<uint8_t, 4> kCharacterGroups{0x40, 0x20, 0xC0, 0xA0};

/// Keys by their place in the matrix, and their characters: RETURN, F1, Y, N, 1, Space and STOP.
constexpr std::array<std::array<uint8_t, 2>, 7> kKeys{
    {{1, kReturn}, {4, 0x85}, {25, 'Y'}, {39, 'N'}, {56, '1'}, {60, ' '}, {Editor::kStopKey, 3}}};

}  // namespace

void Editor::reset() {
  auto& ram = computer_.ram;
  ram[KeyBufferSize] = kKeyBufferSize;
  ram[Colour] = kLightBlue;
  ram[CursorOff] = 1;
  ram[InputDevice] = kKeyboard;
  ram[OutputDevice] = kScreen;
  clear();
}

uint8_t* Editor::rowAt(int row) {
  // A screen that began any higher would run off the end of memory.
  constexpr uint8_t kHighestPage = 0xFC;
  return &computer_.ram[std::min(computer_.ram[ScreenPage], kHighestPage) * 0x100 + row * kColumns];
}

void Editor::clearRow(int row) {
  if (row >= kRows) return;
  std::fill_n(rowAt(row), kColumns, ' ');
  computer_.ram[RowPages + row] = 0x80 | (computer_.ram[ScreenPage] + row * kColumns / 0x100);
  computer_.clock += kRowTime;
}

void Editor::clear() {
  for (int row = 0; row < kRows; ++row) clearRow(row);
  moveTo(0, 0);
}

void Editor::scroll() {
  std::copy(rowAt(1), rowAt(kRows), rowAt(0));
  computer_.clock += (kRows - 1) * kRowTime;
  clearRow(kRows - 1);
}

void Editor::moveTo(int row, int column) {
  int place = std::max(row * kColumns + column, 0);
  if (place >= kRows * kColumns) {
    scroll();
    place = (kRows - 1) * kColumns + place % kColumns;
  }
  auto& ram = computer_.ram;
  ram[Row] = place / kColumns;
  ram[Column] = place % kColumns;
  ram[LineLength] = kColumns - 1;
  computer_.setWord(LinePointer, ram[ScreenPage] * 0x100 + ram[Row] * kColumns);
  computer_.setWord(ColourPointer, kColourMemory + ram[Row] * kColumns);
}

void Editor::print(std::string_view text) {
  for (const char character : text) print(character);
}

void Editor::print(uint8_t character) {
  auto& ram = computer_.ram;
  computer_.clock += kPrintTime;
  computer_.masked = false;
  const bool obeyed = ram[InQuotes] == 0 || character % 0x80 == kReturn;
  if (character % 0x80 < ' ' && obeyed) return control(character);
  if (character == '"') ram[InQuotes] ^= 1;
  moveTo(ram[Row], ram[Column]);
  rowAt(ram[Row])[ram[Column]] =
      kScreenGroups[character / 32] | character % 32 | (ram[Reverse] != 0 ? 0x80 : 0);
  moveTo(ram[Row], ram[Column] + 1);
}

void Editor::control(uint8_t character) {
  auto& ram = computer_.ram;
  int row = ram[Row];
  int column = ram[Column];
  // clang-format off
  switch (character) {
    case kReturn:
    case ShiftedReturn: column = ram[Reverse] = ram[InQuotes] = 0; [[fallthrough]];
    case Down:          ++row; break;
    case Up:            row -= std::min(row, 1); break;
    case Right:         ++column; break;
    case Delete:
    case Left:          --column; break;
    case Clear:         clear(); [[fallthrough]];
    case Home:          row = column = 0; break;
    case ReverseOn:
    case ReverseOff:    ram[Reverse] = character == ReverseOn ? ReverseOn : 0; break;
    default:            break;
  }
  // clang-format on
  moveTo(row, column);
}

void Editor::scanKeyboard() {
  auto& ram = computer_.ram;
  const uint8_t key = computer_.key;
  for (const auto& [place, character] : kKeys) {
    if (place == key && key != ram[LastKey]) type(character);
  }
  ram[HeldKey] = ram[LastKey] = key;
  ram[ShiftKeys] = 0;
  // The line of the STOP key and Space stays selected, and programs count on it.
  computer_.write(Computer::kKeyboardCia, 0x7F);
}

void Editor::type(uint8_t character) {
  auto& ram = computer_.ram;
  if (ram[KeysWaiting] < ram[KeyBufferSize]) ram[KeyBuffer + ram[KeysWaiting]++] = character;
}

uint8_t Editor::takeKey() {
  auto& ram = computer_.ram;
  if (ram[KeysWaiting] == 0) return 0;
  const uint8_t character = ram[KeyBuffer];
  std::copy_n(&ram[KeyBuffer + 1], ram[KeysWaiting]--, &ram[KeyBuffer]);
  computer_.masked = false;
  return character;
}

bool Editor::hasLine() {
  constexpr uint8_t kShiftedStop = 0x83;
  auto& ram = computer_.ram;
  if (inputFrom_ < 0 && taken_ == line_.size()) inputFrom_ = ram[Row] * kColumns + ram[Column];
  // A key is echoed into memory, which may be the buffer's own count.
  for (int keys = ram[KeysWaiting]; taken_ == line_.size() && keys != 0; --keys) {
    const uint8_t character = takeKey();
    if (character == kShiftedStop) {
      print("LOAD");
      for (const char next : std::string_view("RUN\r")) type(next);
    }
    if (character == kReturn || character == kShiftedStop) {
      captureLine();
    } else {
      print(character);
    }
  }
  return taken_ < line_.size();
}

void Editor::captureLine() {
  auto& ram = computer_.ram;
  moveTo(ram[Row], ram[Column]);
  int first = ram[Row];
  if (first > 0 && rowAt(first)[-1] != ' ' && inputFrom_ / kColumns == first - 1) --first;
  const uint8_t* start = rowAt(first);
  const int rows = start[kColumns - 1] != ' ' && first < kRows - 1 ? 2 : 1;
  const uint8_t* end = start + rows * kColumns;
  if (inputFrom_ / kColumns == first) start += inputFrom_ % kColumns;
  while (end > start && end[-1] == ' ') --end;
  line_.clear();
  for (; start < end; ++start) {
    line_ += static_cast<char>(kCharacterGroups[*start / 32 % 4] | *start % 32);
  }
  line_ += kReturn;
  taken_ = 0;
  inputFrom_ = -1;
  ram[InQuotes] = 0;
  moveTo(first + rows - 1, 0);
}

uint8_t Editor::takeFromLine() { return line_[taken_++]; }

}  // namespace cbm_defrag::machine
