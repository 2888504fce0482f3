#include "impostors.h"

#include <algorithm>
#include <array>

#include "../container/container.h"
#include "../support/text.h"
#include "formats.h"

namespace cbm_defrag {
namespace {

/// What to do about a file, which is the same for a whole family of them.
enum class Advice : uint8_t { None, Unpack, Dissolve, UnpackOnC64, CopyFiles, ConvertFlux };

constexpr std::array<std::string_view, 6> kAdvice{
    "",
    " Unpack it first.",
    " It holds files, not a disk: write them to a D64 first, for example with cbmconvert.",
    " Unpack it to a D64 first, with its own unpacker in an emulator.",
    " Copy its files to a floppy image first, for example with VICE's c1541.",
    " It records a disk's raw GCR or flux, often for its copy protection. Convert a copy to a G64 "
    "or D64 first, for example with nibconv.",
};

struct Kind {
  /// With its article, which Error::kind leaves out.
  std::string_view what;
  Advice advice = Advice::None;
};

struct Signature {
  std::string_view text;
  size_t offset;
  Kind kind;
};

constexpr std::array<Signature, 31> kSignatures{{
    {"GCR-1541", 0, {"a G64 image"}},
    {"GCR-1571", 0, {"a G71 image"}},
    {"MNIB-1541-RAW", 0, {"a NIB file", Advice::ConvertFlux}},
    {"MNIB-1541-RAW", 1, {"an NBZ file", Advice::ConvertFlux}},
    {"P64-1541", 0, {"a P64 file", Advice::ConvertFlux}},
    {"P64-1571", 0, {"a P71 file", Advice::ConvertFlux}},
    {"HXCPICFE", 0, {"an HFE file", Advice::ConvertFlux}},
    {"HXCHFEV3", 0, {"an HFE file", Advice::ConvertFlux}},
    {"SCP", 0, {"a SuperCard Pro (SCP) file", Advice::ConvertFlux}},
    {"CAPS", 0, {"an IPF file", Advice::ConvertFlux}},
    {"host_date=", 4, {"a KryoFlux stream", Advice::ConvertFlux}},
    {"C64 CARTRIDGE", 0, {"a CRT cartridge image"}},
    {"C64-TAPE-RAW", 0, {"a TAP tape image"}},
    {"C64File", 0, {"a P00 file", Advice::Dissolve}},
    {"C64 tape", 0, {"a T64 tape archive", Advice::Dissolve}},
    {"C64S tape", 0, {"a T64 tape archive", Advice::Dissolve}},
    {"PSID", 0, {"a SID tune"}},
    {"RSID", 0, {"a SID tune"}},
    // After the load address comes one more than the number of tracks, and then a header in GCR.
    {"\xFF\x03\x24\x52", 0, {"a SixPack Zipcode part", Advice::UnpackOnC64}},
    {"\xFF\x03\x29\x52", 0, {"a SixPack Zipcode part", Advice::UnpackOnC64}},
    {"Rar!", 0, {"a RAR archive", Advice::Unpack}},
    {"7z\xBC\xAF", 0, {"a 7z archive", Advice::Unpack}},
    {"PK\x03\x04", 0, {"a zip archive", Advice::Unpack}},
    {"\x1F\x8B\x08", 0, {"a gzip file", Advice::Unpack}},
    {"1AY&SY", 4, {"a bzip2 file", Advice::Unpack}},
    {"\xFD\x37zXZ", 0, {"an xz file", Advice::Unpack}},
    {"\x28\xB5\x2F\xFD", 0, {"a Zstandard file", Advice::Unpack}},
    {"-lh0-", 2, {"an LHA archive", Advice::Unpack}},
    {"-lh1-", 2, {"an LHA archive", Advice::Unpack}},
    {"-lh5-", 2, {"an LHA archive", Advice::Unpack}},
    {"ustar", 257, {"a tar archive", Advice::Unpack}},
}};

const Signature* signatureOf(Bytes bytes) {
  for (const Signature& signature : kSignatures) {
    if (hasAt(bytes, signature.offset, signature.text)) return &signature;
  }
  return nullptr;
}

/// `aside` goes between the name and the full stop.
Error seemsToBe(const Kind& kind, std::string_view aside = {}) {
  const bool flux = kind.advice == Advice::ConvertFlux;
  return {flux ? "flux-image" : "not-a-disk-image",
          join({flux ? "This is " : "This seems to be ", kind.what, aside, ".",
                kAdvice[static_cast<size_t>(kind.advice)], acceptedFormats()}),
          std::string(kind.what.substr(kind.what.find(' ') + 1))};
}

/// Its directory follows a short BASIC program, and opens with a line that names the packer.
bool isLynx(Bytes bytes) {
  bool inDirectory = false;
  for (size_t at = 0; at < kBlockSize; ++at) {
    inDirectory = inDirectory || hasAt(bytes, at, "\r ");
    if (inDirectory && hasAt(bytes, at, "LYNX") && hasAt(bytes, 0, "\x01\x08")) return true;
  }
  return false;
}

/// A count, and that many directory entries of closed files, with zeros where GEOS has its fields.
bool isArk(Bytes bytes) {
  constexpr size_t kEntrySize = 29;
  constexpr size_t kGeosFields = 19;
  const size_t end = 1 + bytes[0] * kEntrySize;
  if (bytes[0] == 0 || end > bytes.size()) return false;
  for (size_t entry = 1; entry < end; entry += kEntrySize) {
    const bool closed = (bytes[entry] & 0xB8) == 0x80;
    if (!closed || bigEndian(bytes.subspan(entry + kGeosFields, 4)) != 0) return false;
  }
  return true;
}

/// The kinds that have no signature to speak of.
std::optional<Kind> kindByShape(Bytes bytes) {
  // 153 tracks of 32 sectors, under four heads or six.
  constexpr size_t kD90Surface = size_t{153} * 32 * kBlockSize;
  // A part of file-packed Zipcode holds a count of up to this many blocks.
  constexpr uint8_t kMostBlocksInPart = 166;
  if (bytes.size() == 4 * kD90Surface || bytes.size() == 6 * kD90Surface) {
    return Kind{"a D90 hard disk image", Advice::CopyFiles};
  }
  if (isLynx(bytes)) return Kind{"a Lynx archive", Advice::Dissolve};
  if (isArk(bytes)) return Kind{"an ARK archive", Advice::Dissolve};
  if (hasAt(bytes, 0, "\xFF\x03") && bytes.size() > 2 && bytes[2] <= kMostBlocksInPart) {
    return Kind{"a file-packed Zipcode part", Advice::UnpackOnC64};
  }
  return std::nullopt;
}

/// The first bytes in lower case, if they are text.
std::optional<std::string> openingText(Bytes bytes) {
  std::string text;
  for (const uint8_t byte : bytes.first(std::min<size_t>(bytes.size(), 512))) {
    if (byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r') return std::nullopt;
    text += static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte + ('a' - 'A') : byte);
  }
  return text;
}

/// The format whose header stands at its usual place, in a file of the wrong size.
std::string_view formatByHeader(Bytes bytes) {
  if (hasAt(bytes, 0, kX64Signature)) return "an X64";
  if (nativeTrackCount(bytes) != 0) return "a DNP or another CMD image";
  if (hasAt(bytes, 0x16500, "\x12\x01\x41\x80")) return "a D71";
  if (hasAt(bytes, 0x16500, "\x12\x01\x41")) return "a D64";
  if (hasAt(bytes, 0x61800, "\x28\x03\x44")) return "a D81";
  if (hasAt(bytes, 0x44E00, {"\x26\x00\x43", 3})) return "a D80 or D82";
  return {};
}

bool looksLikeProgram(Bytes bytes) {
  if (bytes.size() < 3 || bytes.size() > 0x10002) return false;
  const int loadAddress = bytes[0] | bytes[1] << 8;
  constexpr std::array kUsual{0x0401, 0x0801, 0x1000, 0x1001, 0x1201, 0x1C01, 0xC000};
  return std::find(kUsual.begin(), kUsual.end(), loadAddress) != kUsual.end();
}

}  // namespace

bool hasForeignSignature(Bytes bytes) { return signatureOf(bytes) != nullptr; }

std::string acceptedFormats() {
  std::string text = " Accepted are ";
  for (const FormatInfo& format : allFormats()) text += join({format.label, ", "});
  return text + "also in gzip or zip.";
}

Error explainImpostor(Bytes bytes) {
  if (bytes.empty()) return {"empty", "The file is empty." + acceptedFormats(), "empty file"};
  if (const Signature* signature = signatureOf(bytes)) return seemsToBe(signature->kind);
  const std::string size = counted(bytes.size(), "byte");
  if (const std::string_view format = formatByHeader(bytes); !format.empty()) {
    return {"wrong-size",
            join({"This seems to be ", format, " that was cut short or added to: ", size,
                  " is not a size that it comes in. Try to fetch it again.", acceptedFormats()}),
            "wrong-sized image"};
  }
  if (const std::optional<Kind> kind = kindByShape(bytes)) return seemsToBe(*kind);
  if (const std::optional<std::string> text = openingText(bytes)) {
    const auto has = [&](std::string_view part) { return text->find(part) != std::string::npos; };
    if (has("git-lfs"))
      return seemsToBe({"a Git LFS pointer"}, ", not the file that it stands for");
    if (has("<!doctype") || has("<html") || has("<body") || has("<?xml")) {
      return seemsToBe({"a web page"}, " (HTML), perhaps the error page of a failed download");
    }
    return seemsToBe({"a text file"});
  }
  if (looksLikeProgram(bytes)) return seemsToBe({"a single program"}, " (PRG), not a disk");
  return {"not-a-disk-image",
          join({"This is not a disk image, or it was cut short: no format has ", size,
                " (a D64 has 174,848).", acceptedFormats()}),
          "other file"};
}

Error explainNoVolumes(const Image& image) {
  std::string message = "This CMD image has no partition that can be defragmented.";
  if (image.partitions.empty()) message += " Its partition table is empty or cut off.";
  for (size_t i = 0; i < std::min<size_t>(image.partitions.size(), 4); ++i) {
    const Partition& partition = image.partitions[i];
    message += join({" Partition ", grouped(partition.number), ": ", partition.leftAlone, "."});
  }
  return {"no-volumes", message, "empty CMD image"};
}

Error tooLarge() {
  return {"too-large", "The image is larger than the limit of 512 MiB.", "oversized file"};
}

}  // namespace cbm_defrag
