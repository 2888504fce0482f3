#include "image_file.h"

#include "../container/g64.h"
#include "../container/g64_file.h"
#include "../container/sectors.h"
#include "../support/text.h"
#include "formats.h"
#include "impostors.h"

namespace cbm_defrag {
namespace {

Bytes blocksOf(const VolumeView& view) {
  return view.image().subspan(view.volume().offset, view.geometry().blockCount() * kBlockSize);
}

Bytes errorsOf(const VolumeView& view) {
  const std::optional<size_t> table = view.volume().errorTable;
  return table ? view.image().subspan(*table, view.geometry().blockCount()) : Bytes{};
}

/// The volume alone, as a D64 of its own would hold it.
Bytes bareImageOf(const VolumeView& view) {
  return view.image().subspan(view.volume().offset, blocksOf(view).size() + errorsOf(view).size());
}

Surface surfaceOf(const VolumeView& view, std::span<const int> trackStarts) {
  const Bytes id = view.header().subspan(view.volume().format.idOffset);
  return recordSurface(blocksOf(view), {id[0], id[1]}, errorsOf(view), trackStarts);
}

Volume volumeOf(const Unpacked& unpacked) {
  Volume volume =
      (unpacked.sides == 2 ? d71Volume : d64Volume)({unpacked.image, 0, unpacked.tracks});
  const size_t size = volume.geometry.blockCount() * kBlockSize;
  if (unpacked.image.size() > size) volume.errorTable = size;
  return volume;
}

bool allAlike(Bytes bytes) {
  return bytes.empty() || sameBytes(bytes.first(bytes.size() - 1), bytes.subspan(1));
}

/// What the file holds around its one volume, if that is more than padding.
std::string_view lossAround(const VolumeView& view) {
  constexpr size_t kX64Description = 0x20;
  const size_t start = view.volume().offset;
  if (start != 0 && !allAlike(view.image().first(start).subspan(kX64Description))) {
    return "its X64 header holds a description";
  }
  const bool padded = allAlike(view.image().subspan(start + bareImageOf(view).size()));
  return padded ? "" : "there is data after its last block";
}

/// A drive reports a missing sync only if the whole track has none, so the two causes count as one.
SectorStatus statusOf(const VolumeView& view, BlockIndex block) {
  if (number(block) >= view.geometry().blockCount()) return SectorStatus::NoHeader;
  if (!view.isBad(block)) return SectorStatus::Good;
  const SectorStatus status{errorsOf(view)[number(block)]};
  return status == SectorStatus::NoSync ? SectorStatus::NoHeader : status;
}

/// The first block that a G64 made of `view` does not give back, with its error code; or kNoBlock.
BlockIndex firstBlockLost(const VolumeView& view, Bytes g64) {
  Result<Unpacked> unpacked = kG64.unpack(g64);
  if (!unpacked) return BlockIndex{0};
  const Volume volume = volumeOf(*unpacked);
  const VolumeView copy(volume, unpacked->image);
  for (const BlockIndex block : view.geometry().blocks()) {
    const SectorStatus status = statusOf(view, block);
    if (status != statusOf(copy, block)) return block;
    if (status != SectorStatus::NoHeader && !sameBytes(view.read(block), copy.read(block))) {
      return block;
    }
  }
  return kNoBlock;
}

Error wouldLose(SaveFormat format, std::string_view why) {
  return {"would-lose",
          join({"This disk cannot be saved as a ", format == SaveFormat::G64 ? "G64" : "D64",
                " without loss: ", why, ". Save it in its own format."})};
}

}  // namespace

Result<ImageFile> ImageFile::open(std::vector<uint8_t> bytes) {
  if (bytes.size() > kLargestImage) return tooLarge();
  ImageFile file;
  std::optional<Error> refusal;
  for (const FormatInfo& format : allFormats()) {
    if (format.container == nullptr || !format.container->claims(bytes)) continue;
    Result<Unpacked> unpacked = format.container->unpack(bytes);
    if (unpacked) {
      file.adopt(format, std::move(*unpacked));
      if (file.container_ != nullptr) file.packed_ = std::move(bytes);
      return file;
    }
    refusal = unpacked.error();
    if (refusal->code == "flux-image") refusal->message += acceptedFormats();
  }
  // A plain image has no signature, so its first block may look like any container.
  Result<Image> image = recognise(bytes);
  if (!image) return refusal ? *refusal : image.error();
  file.image_ = std::move(*image);
  file.plain_ = std::move(bytes);
  return file;
}

void ImageFile::adopt(const FormatInfo& format, Unpacked unpacked) {
  Volume& volume = image_.volumes.emplace_back(volumeOf(unpacked));
  volume.sectorAngles = std::move(unpacked.sectorAngles);
  volume.oddTracks = std::move(unpacked.oddTracks);
  if (format.container->store != nullptr) container_ = format.container;
  image_.format = container_ != nullptr ? format.id : volume.format.name;
  plain_ = std::move(unpacked.image);
  loss_ = std::move(unpacked.loss);
}

bool ImageFile::isFor1541() const { return image_.volumes.front().format.drive == Drive::Cbm1541; }

bool ImageFile::recordsAnew(SaveFormat format) const {
  return format == SaveFormat::G64 && container_ != &kG64 && isFor1541();
}

Result<Bytes> ImageFile::store(Bytes current) {
  if (container_ == nullptr) return current;
  const std::vector<uint8_t> stored = container_->store(packed_, current);
  Result<Unpacked> again = container_->unpack(stored);
  if (!again || !sameBytes(again->image, current) ||
      again->oddTracks.size() != image_.volumes.front().oddTracks.size()) {
    return Error{"verify-failed",
                 "The result does not read back as it was written, so it is withheld."};
  }
  // A copy, not a move: an earlier result of this size then stays valid, as with a plain image.
  stored_ = stored;
  return Bytes(stored_);
}

Result<Bytes> ImageFile::store(Bytes current, SaveFormat format, std::span<const int> trackStarts) {
  if (image_.format == kSaveFormatNames[static_cast<size_t>(format)]) return store(current);
  if (!isFor1541()) return wouldLose(format, "it is not a 1541 disk");
  const VolumeView view(image_.volumes.front(), current);
  const std::string_view loss = loss_.empty() ? lossAround(view) : loss_;
  if (!loss.empty()) return wouldLose(format, loss);
  if (format == SaveFormat::D64) return bareImageOf(view);

  std::vector<uint8_t> g64 = writeG64(surfaceOf(view, trackStarts));
  if (const BlockIndex lost = firstBlockLost(view, g64); lost != kNoBlock) {
    return wouldLose(format, join({"block ", toString(view.geometry().address(lost)),
                                   " would not read as its error table says"}));
  }
  stored_ = std::move(g64);
  return Bytes(stored_);
}

std::optional<Surface> ImageFile::surface(Bytes current) const {
  if (!isFor1541()) return std::nullopt;
  if (container_ == nullptr || container_->surface == nullptr) {
    return surfaceOf({image_.volumes.front(), current}, {});
  }
  return container_->surface(container_->store(packed_, current));
}

}  // namespace cbm_defrag
