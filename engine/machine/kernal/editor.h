// The screen editor and the keyboard buffer. Nobody sees the screen, but programs print commands on
// it and stuff RETURNs into the buffer to have them carried out.
//
// Left out: colours, the cursor's blinking, inserting, key repeat, and the keys that we never
// press. A line goes on in the next row if it fills its own.

#pragma once

#include <string>

#include "../computer/computer.h"

namespace cbm_defrag::machine {

class Editor {
 public:
  static constexpr int kColumns = 40;
  static constexpr int kRows = 25;
  static constexpr uint8_t kStopKey = 63;

  explicit Editor(Computer& computer) : computer_(computer) {}

  void reset();
  void clear();
  void clearRow(int row);
  void scroll();
  void moveTo(int row, int column);
  void print(uint8_t character);
  void print(std::string_view text);

  void scanKeyboard();
  /// Puts a character into the keyboard buffer.
  void type(uint8_t character);
  /// Takes one out; 0 if there is none.
  uint8_t takeKey();
  /// Echoes the keys in the buffer. True once RETURN has ended a line, or one is still being read.
  bool hasLine();
  /// Its next character, the last of which is RETURN.
  uint8_t takeFromLine();

 private:
  uint8_t* rowAt(int row);
  void control(uint8_t character);
  void captureLine();

  Computer& computer_;
  std::string line_;
  size_t taken_ = 0;
  /// Where the cursor stood when input began, as an offset in the screen; negative between inputs.
  int inputFrom_ = -1;
};

}  // namespace cbm_defrag::machine
