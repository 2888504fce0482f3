#include "impostors.h"

#include <algorithm>
#include <array>

#include "../support/text.h"
#include "formats.h"

namespace cbm_defrag {
namespace {

constexpr std::string_view kAccepted =
    " Accepted are D64, D71, D81, D80, D82, X64, DNP, D1M, D2M, D4M and DHD images, "
    "also in gzip or zip.";

enum class Kind : uint8_t { Flux, Other };

struct Signature {
  std::string_view text;
  size_t offset;
  Kind kind;
  std::string_view what;
};

constexpr std::array<Signature, 22> kSignatures{{
    {"GCR-1541", 0, Kind::Flux, "a G64"},
    {"GCR-1571", 0, Kind::Flux, "a G71"},
    {"MNIB-1541-RAW", 0, Kind::Flux, "a NIB"},
    {"MNIB-1541-RAW", 1, Kind::Flux, "an NBZ (a packed NIB)"},
    {"P64-1541", 0, Kind::Flux, "a P64"},
    {"P64-1571", 0, Kind::Flux, "a P71"},
    {"HXCPICFE", 0, Kind::Flux, "an HFE"},
    {"HXCHFEV3", 0, Kind::Flux, "an HFE"},
    {"SCP", 0, Kind::Flux, "a SuperCard Pro (SCP)"},
    {"CAPS", 0, Kind::Flux, "an IPF"},
    {"host_date=", 4, Kind::Flux, "a KryoFlux stream"},
    {"C64 CARTRIDGE", 0, Kind::Other, "a CRT cartridge image"},
    {"C64-TAPE-RAW", 0, Kind::Other, "a TAP tape image"},
    {"C64File", 0, Kind::Other, "a P00 file"},
    {"C64 tape", 0, Kind::Other, "a T64 tape archive"},
    {"C64S tape", 0, Kind::Other, "a T64 tape archive"},
    {"PSID", 0, Kind::Other, "a SID tune"},
    {"Rar!", 0, Kind::Other, "a RAR archive; unpack it first"},
    {"7z\xBC\xAF", 0, Kind::Other, "a 7z archive; unpack it first"},
    {"PK\x03\x04", 0, Kind::Other, "a zip archive; unpack it first"},
    {"\x1F\x8B\x08", 0, Kind::Other, "a gzip file; unpack it first"},
    {"ustar", 257, Kind::Other, "a tar archive; unpack it first"},
}};

const Signature* signatureOf(Bytes bytes) {
  for (const Signature& signature : kSignatures) {
    if (hasAt(bytes, signature.offset, signature.text)) return &signature;
  }
  return nullptr;
}

Error seemsToBe(std::string_view what) {
  return {"not-a-disk-image", join({"This seems to be ", what, ".", kAccepted})};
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

Error explainImpostor(Bytes bytes) {
  if (bytes.empty()) return {"empty", join({"The file is empty.", kAccepted})};
  if (const Signature* signature = signatureOf(bytes)) {
    if (signature->kind == Kind::Other) return seemsToBe(signature->what);
    return {"flux-image",
            join({"This is ", signature->what,
                  " file. It records a disk's raw GCR or flux, often for its copy protection, "
                  "which moving blocks would destroy. Convert a copy to a D64 first, for example "
                  "with nibconv.",
                  kAccepted})};
  }
  const std::string size = counted(bytes.size(), "byte");
  if (const std::string_view format = formatByHeader(bytes); !format.empty()) {
    return {"wrong-size",
            join({"This seems to be ", format, " that was cut short or added to: ", size,
                  " is not a size that it comes in. Try to fetch it again.", kAccepted})};
  }
  if (const std::optional<std::string> text = openingText(bytes)) {
    const auto has = [&](std::string_view part) { return text->find(part) != std::string::npos; };
    if (has("git-lfs")) return seemsToBe("a Git LFS pointer, not the file that it stands for");
    if (has("<!doctype") || has("<html") || has("<body") || has("<?xml")) {
      return seemsToBe("a web page (HTML), perhaps the error page of a failed download");
    }
    return seemsToBe("text");
  }
  if (looksLikeProgram(bytes)) return seemsToBe("a single program (PRG), not a disk");
  return {"not-a-disk-image", join({"This is not a disk image, or it was cut short: no format has ",
                                    size, " (a D64 has 174,848).", kAccepted})};
}

Error explainNoVolumes(const Image& image) {
  std::string message = "This CMD image has no partition that can be defragmented.";
  if (image.partitions.empty()) message += " Its partition table is empty or cut off.";
  for (size_t i = 0; i < std::min<size_t>(image.partitions.size(), 4); ++i) {
    const Partition& partition = image.partitions[i];
    message += join({" Partition ", grouped(partition.number), ": ", partition.leftAlone, "."});
  }
  return {"no-volumes", message};
}

Error tooLarge() { return {"too-large", "The image is larger than the limit of 512 MiB."}; }

}  // namespace cbm_defrag
