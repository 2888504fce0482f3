// The board of a PAL C64: processor port and banking, the chips, keyboard, joystick and serial bus.
//
// Left out: the character ROM, which reads as blank; all of the SID but its noise; cartridges, tape
// and the user port; RESTORE; more than one key at a time.

#pragma once

#include "../chips/cia.h"
#include "../chips/vic.h"
#include "../drive/drive.h"

namespace cbm_defrag::machine {

class Computer final : public Cpu {
 public:
  static constexpr int kHertz = 985'248;
  static constexpr uint16_t kBasicStart = 0xA000;
  static constexpr uint16_t kVic = 0xD000;
  static constexpr uint16_t kKeyboardCia = 0xDC00;
  static constexpr uint16_t kSerialCia = 0xDD00;
  static constexpr uint8_t kNoKey = 64;

  explicit Computer(Drive& drive);

  /// As `run`, with the pauses that the VIC forces.
  void runWithStalls(Cycle end);
  /// The end of the present cycle, on the drive's clock.
  Cycle now() const;
  /// The serial lines that are low.
  uint8_t lines() { return drive.linesAt(now()); }
  bool isRom(uint16_t address) const;
  uint8_t* rom(uint16_t address) { return &rom_[address - kBasicStart]; }

  Drive& drive;
  Cia serialCia;
  /// The key that is held: 8 times its line on port A, plus that on port B.
  uint8_t key = kNoKey;
  /// The button of the joystick in port 2.
  bool fire = false;

 private:
  uint8_t readChip(uint16_t address) override;
  void writeChip(uint16_t address, uint8_t value) override;
  uint8_t readKeyboard(unsigned port) const;
  void switchBanks();
  void foretellInterrupts();

  Vic vic_;
  Cia keyboardCia_;
  /// The processor's port: direction and data.
  std::array<uint8_t, 2> port_{};
  uint32_t noise_ = 1;
  std::array<uint8_t, 0x400> colours_{};
  std::array<uint8_t, 0x10000 - kBasicStart> rom_{};
};

}  // namespace cbm_defrag::machine
