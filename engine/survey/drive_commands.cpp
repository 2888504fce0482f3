#include "drive_commands.h"

#include <array>
#include <cstddef>

namespace cbm_defrag {
namespace {

constexpr std::array<std::string_view, 6> kDashed{"M-W", "M-E", "B-E", "B-R", "B-W", "B-P"};
constexpr std::array<std::string_view, 4> kUserBlock{"U1", "U2", "UA", "UB"};
/// These jump into a buffer of the drive.
constexpr std::array<std::string_view, 12> kUserJump{"U3", "U4", "U5", "U6", "U7", "U8",
                                                     "UC", "UD", "UE", "UF", "UG", "UH"};

// 6502 opcodes.
constexpr char kLoadA = '\xA9';
constexpr char kLoadX = '\xA2';
constexpr char kLoadY = '\xA0';
constexpr char kJump = '\x4C';
/// JSR, the stores to a full address, PHA, TXA and TYA.
constexpr std::string_view kPassOn = "\x20\x8C\x8D\x8E\x99\x9D\x91\x48\x8A\x98";

/// From one character's load to the next: room for a call or a store, and a few more instructions.
constexpr int kFurthestLoad = 16;

bool runsCode(std::string_view command) {
  return command.starts_with('M') || command == "B-E" ||
         (command.size() == 2 && ((command[1] >= '3' && command[1] <= '8') || command[1] >= 'C'));
}

bool isOneOf(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

std::string_view among(std::span<const std::string_view> commands, char first, char last) {
  for (const std::string_view command : commands) {
    if (command.front() == first && command.back() == last) return command;
  }
  return {};
}

/// A program as seen from one of its bytes, looking forwards or backwards.
class Spot {
 public:
  Spot(Bytes program, size_t at, int direction)
      : program_(program), at_(at), direction_(direction) {}

  /// 0 beyond either end.
  char operator[](int distance) const { return byte(distance * direction_); }
  bool isBackwards() const { return direction_ < 0; }

  bool hasLetters(int from, int to) const {
    for (int distance = from; distance <= to; ++distance) {
      if ((*this)[distance] < 'A' || (*this)[distance] > 'Z') return false;
    }
    return true;
  }

  /// Whether the byte at `distance` is one that an instruction loads into a register.
  bool isLoaded(int distance) const {
    const char opcode = byte(distance * direction_ - 1);
    return opcode == kLoadA || opcode == kLoadX || opcode == kLoadY;
  }

  /// How far away the nearest of `letters` is loaded, ahead (1) or behind (-1); 0 if none is near.
  int findLoad(std::string_view letters, int side) const {
    for (int distance = 2; distance <= kFurthestLoad; ++distance) {
      if (isOneOf((*this)[side * distance], letters) && isLoaded(side * distance))
        return side * distance;
    }
    return 0;
  }

  /// Whether the program goes on alike after loading this byte and the one at `distance`.
  bool isUsedLike(int distance) const {
    return byte(1) == byte(distance * direction_ + 1) || byte(1) == kJump;
  }

  bool isPassedOn() const { return isOneOf(byte(1), kPassOn); }

 private:
  char byte(int offset) const {
    const size_t at = at_ + static_cast<size_t>(offset);
    return at < program_.size() ? static_cast<char>(program_[at]) : '\0';
  }

  Bytes program_;
  size_t at_;
  int direction_;
};

std::string_view textAtDash(const Spot& dash) {
  // Read backwards, commands are common in words: E-MAIL, SUPER-BOY.
  if (dash.isBackwards() && (dash.hasLetters(2, 3) || dash.hasLetters(-4, -2))) return {};
  if (dash[-1] == 'K' && dash[1] == 'R' && dash[2] == 'E') return "BLOCK-READ";
  if (dash[-1] == 'K' && dash[1] == 'W' && dash[2] == 'R') return "BLOCK-WRITE";
  return among(kDashed, dash[-1], dash[1]);
}

/// Two letters turn up by chance in every program, and UA and UB in words, so these need context.
std::string_view textAtU(const Spot& letter) {
  const std::string_view command = among(kUserBlock, 'U', letter[1]);
  if (letter[-1] == '"' && isOneOf(letter[2], ": ,;\"")) {
    return command.empty() && letter[2] != ' ' ? among(kUserJump, 'U', letter[1]) : command;
  }
  const bool hasChannel = !letter.isBackwards() || isOneOf(letter[3], " 0123456789");
  return isOneOf(letter[1], "12") && isOneOf(letter[2], ": ") && hasChannel ? command : "";
}

class Scan {
 public:
  explicit Scan(Bytes program) : program_(program) {}

  DriveCommands run() {
    for (const char mark : {'-', 'U'}) {
      for (size_t at = find(mark, 0); at != kNone && !found_.driveCode; at = find(mark, at + 1)) {
        for (const int direction : {1, -1}) look(Spot(program_, at, direction));
      }
    }
    for (const std::string_view command : kDashed) {
      if (command.front() == sharedPrefix_ && loads(command.back())) add(command);
    }
    return found_;
  }

 private:
  static constexpr size_t kNone = std::string_view::npos;

  size_t find(char letter, size_t from) const {
    if (from >= program_.size()) return kNone;
    const void* found = std::memchr(&program_[from], letter, program_.size() - from);
    return found == nullptr ? kNone : static_cast<const uint8_t*>(found) - program_.data();
  }

  void add(std::string_view command) {
    if (command.empty()) return;
    if (found_.first.empty()) found_.first = command;
    found_.driveCode = found_.driveCode || runsCode(command);
  }

  void look(const Spot& spot) {
    const bool dash = spot[0] == '-';
    // Lines in text and in screens are long runs of these.
    if (spot[1] == spot[0]) return;
    add(dash ? textAtDash(spot) : textAtU(spot));
    if (!spot.isLoaded(0)) return;
    if (dash) return lookAtLoadedDash(spot);
    // $55 is a common number, so the two must also be sent or stored alike.
    const int digit = spot.findLoad("12", 1);
    if (digit != 0 && spot.isUsedLike(digit) && spot.isPassedOn())
      add(among(kUserBlock, 'U', spot[digit]));
  }

  void lookAtLoadedDash(const Spot& dash) {
    const int first = dash.findLoad("MB", -1);
    if (first == 0) return;
    const int last = dash.findLoad("WERPAF", 1);
    if (last != 0) {
      add(among(kDashed, dash[first], dash[last]));
    } else if (dash.isUsedLike(first) && sharedPrefix_ != 'M') {
      sharedPrefix_ = dash[first];
    }
  }

  bool loads(char letter) const {
    for (size_t at = find(letter, 0); at != kNone; at = find(letter, at + 1)) {
      if (Spot(program_, at, 1).isLoaded(0)) return true;
    }
    return false;
  }

  Bytes program_;
  DriveCommands found_;
  /// The letter of a routine that sends only "M-" or "B-", and leaves the rest to its callers.
  char sharedPrefix_ = 0;
};

}  // namespace

DriveCommands findDriveCommands(Bytes program) { return Scan(program).run(); }

}  // namespace cbm_defrag
