#pragma once

#include "../container/container.h"
#include "image.h"

namespace cbm_defrag {

/// The formats that a 1541 disk can be saved in, besides the one that it came in.
enum class SaveFormat : uint8_t { G64, D64 };
inline constexpr std::array<std::string_view, 2> kSaveFormatNames{"g64", "d64"};

/// A file as it came, and the plain image that it holds. Later stages work on a copy of that.
class ImageFile {
 public:
  static Result<ImageFile> open(std::vector<uint8_t> bytes);

  Image& image() { return image_; }
  const Image& image() const { return image_; }
  /// The plain image as it was loaded. The volumes' offsets count in this.
  Bytes original() const { return plain_; }

  /// The file for `current`, a changed copy of original(). Whatever had to be encoded has been
  /// decoded again and compared. The result is valid until the next call, and as long as `current`.
  Result<Bytes> store(Bytes current);
  /// The same in another format, unless that would lose anything. `trackStarts` turns the tracks
  /// of a new G64, as in recordSurface().
  Result<Bytes> store(Bytes current, SaveFormat format, std::span<const int> trackStarts = {});

  /// Whether store() would record new tracks for `format`, and so has a use for `trackStarts`.
  bool recordsAnew(SaveFormat format) const;

  /// What a 1541 would find under its head. Nothing for the disks of other drives.
  std::optional<Surface> surface(Bytes current) const;

 private:
  void adopt(const FormatInfo& format, Unpacked unpacked);
  bool isFor1541() const;

  Image image_;
  std::vector<uint8_t> plain_;
  /// Null and empty where results are plain images.
  const Container* container_ = nullptr;
  std::vector<uint8_t> packed_;
  /// As in Unpacked.
  std::string loss_;
  std::vector<uint8_t> stored_;
};

}  // namespace cbm_defrag
