#include "landscape.h"

#include <array>

namespace cbm_defrag {
namespace {

constexpr int kWidth = 160;
constexpr int kHeight = 200;

/// A pixel's two bits. The game chooses the colours, and its plane touches only the last two.
enum Ink : uint8_t { Sky, Haze, Hills, Ground };

/// The line at which a range begins, for each column: a walk that keeps its slope for a while, and
/// is drawn back to `middle`.
std::array<int, kWidth> ridge(Random& random, int middle, int steepness) {
  constexpr int kMeanSlopeWidth = 5;
  constexpr int kPullDistance = 16;
  std::array<int, kWidth> tops{};
  int top = middle;
  int slope = 0;
  for (int& column : tops) {
    if (random.below(kMeanSlopeWidth) == 0) {
      slope = random.between(-steepness, steepness) + (middle - top) / kPullDistance;
    }
    column = top += slope;
  }
  return tops;
}

/// Whether a pixel is among the first `sixteenths` of an ordered dither.
bool dithered(int x, int y, int sixteenths) {
  constexpr std::array<uint8_t, 16> kOrder{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  return kOrder[y % 4 * 4 + x % 4] < sixteenths;
}

class Scene {
 public:
  explicit Scene(Random& random)
      : far_(ridge(random, 120, 3)),
        middle_(ridge(random, 150, 2)),
        near_(ridge(random, 178, 1)),
        sunX_(random.between(kSunRadius, kWidth - kSunRadius)) {}

  Ink at(int x, int y) const {
    if (y >= near_[x]) return Ground;
    if (y >= middle_[x]) return (x + y) % 2 == 0 ? Ground : Hills;
    if (y >= far_[x]) return Hills;
    // A pixel is twice as wide as it is high.
    const int across = 2 * (x - sunX_);
    const int down = y - kSunLine;
    const bool inSun = across * across + down * down < kSunRadius * kSunRadius;
    return inSun || dithered(x, y, (y - kSunLine) / kLinesPerShade) ? Haze : Sky;
  }

 private:
  static constexpr int kSunLine = 36;
  static constexpr int kSunRadius = 18;
  static constexpr int kLinesPerShade = 5;

  std::array<int, kWidth> far_;
  std::array<int, kWidth> middle_;
  std::array<int, kWidth> near_;
  int sunX_;
};

}  // namespace

std::vector<uint8_t> landscape(Random& random) {
  // A bitmap is rows of cells, and a cell is eight lines of one byte.
  constexpr int kCellHeight = 8;
  constexpr int kCellWidth = 4;
  constexpr int kCellsAcross = kWidth / kCellWidth;
  const Scene scene(random);
  std::vector<uint8_t> file{0x00, 0x20};  // It loads to $2000.
  for (int at = 0; at < kCellsAcross * kHeight; ++at) {
    const int cell = at / kCellHeight;
    const int left = cell % kCellsAcross * kCellWidth;
    const int y = cell / kCellsAcross * kCellHeight + at % kCellHeight;
    int pixels = 0;
    for (int x = left; x < left + kCellWidth; ++x) pixels = pixels << 2 | scene.at(x, y);
    file.push_back(static_cast<uint8_t>(pixels));
  }
  return file;
}

}  // namespace cbm_defrag
