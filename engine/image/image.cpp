#include "image.h"

#include <algorithm>
#include <array>

#include "../container/container.h"
#include "cmd_container.h"
#include "formats.h"
#include "impostors.h"

namespace cbm_defrag {
namespace {

constexpr uint8_t kHighestErrorCode = 0x0F;
constexpr size_t kX64HeaderSize = 64;

struct FloppySize {
  VolumeMaker make;
  int tracks;
  size_t blocks;
  /// So rare that a file of nearly this size is more likely a larger image, cut short.
  bool rare = false;
};

constexpr std::array<FloppySize, 16> kFloppySizes{{
    {d64Volume, 35, 683},
    {d67Volume, 35, 690, true},
    {d64Volume, 36, 700, true},
    {d64Volume, 37, 717, true},
    {d64Volume, 38, 734, true},
    {d64Volume, 39, 751, true},
    {d64Volume, 40, 768},
    {d64Volume, 41, 785},
    {d64Volume, 42, 802},
    {d71Volume, 70, 1366},
    {d80Volume, 77, 2083},
    {d81Volume, 80, 3200},
    {d81Volume, 81, 3240},
    {d81Volume, 82, 3280},
    {d81Volume, 83, 3320},
    {d80Volume, 154, 4166},
}};

Image single(Volume volume) {
  Image image{volume.format.name, {}, {}};
  image.volumes.push_back(std::move(volume));
  return image;
}

/// Floppy images have no signature. An exact size will do; with stray bytes the header must agree.
std::optional<Image> floppy(Bytes bytes, size_t offset) {
  const size_t size = bytes.size() - offset;
  for (const FloppySize& shape : kFloppySizes) {
    const size_t plain = shape.blocks * kBlockSize;
    // Padding can be as long as an error table, but is not made of error codes.
    const bool hasErrorTable =
        size == plain + shape.blocks ||
        (size > plain + shape.blocks &&
         (size - plain > kMostStrayBytes || bytes[offset + plain] <= kHighestErrorCode));
    const size_t used = hasErrorTable ? plain + shape.blocks : plain;
    if (size < used || size - used > (shape.rare ? 0 : kMostStrayBytes)) continue;
    Volume volume = shape.make({bytes, offset, shape.tracks});
    if (hasErrorTable) volume.errorTable = offset + plain;
    if (size == used || looksFormatted({volume, bytes})) return single(std::move(volume));
  }
  return std::nullopt;
}

std::optional<Image> x64(Bytes bytes) {
  if (bytes.size() < kX64HeaderSize || !hasAt(bytes, 0, kX64Signature)) return std::nullopt;
  std::optional<Image> image = floppy(bytes, kX64HeaderSize);
  if (image) image->format = "x64";
  return image;
}

std::optional<Image> native(Bytes bytes) {
  const auto held = static_cast<int>(bytes.size() / kNativeTrackSize);
  const int tracks = nativeTrackCount(bytes);
  if (tracks == 0 || tracks > held || bytes.size() % kNativeTrackSize > kMostStrayBytes)
    return std::nullopt;
  return single(dnpVolume({bytes, 0, tracks}));
}

std::optional<Image> identify(Bytes bytes) {
  // The surest signs come first: sizes collide, and a file on a disk may hold any signature.
  if (auto image = x64(bytes)) return image;
  if (auto image = cmdFloppy(bytes)) return image;
  if (nativeTrackCount(bytes) == static_cast<int>(bytes.size() / kNativeTrackSize)) {
    if (auto image = native(bytes)) return image;
  }
  std::optional<Image> bySize = floppy(bytes, 0);
  if (bySize && looksFormatted({bySize->volumes.front(), bytes})) return bySize;
  if (auto image = cmdHardDisk(bytes)) return image;
  if (auto image = native(bytes)) return image;
  return hasForeignSignature(bytes) || nativeTrackCount(bytes) != 0 ? std::nullopt : bySize;
}

}  // namespace

Result<Image> recognise(Bytes bytes) {
  if (bytes.size() > kLargestImage) return tooLarge();
  std::optional<Image> image = identify(bytes);
  if (!image) return explainImpostor(bytes);
  if (image->volumes.empty()) return explainNoVolumes(*image);
  return std::move(*image);
}

}  // namespace cbm_defrag
