#include "report.h"

#include <algorithm>

#include "../support/text.h"
#include "forecast.h"

namespace cbm_defrag {
namespace {

constexpr std::array<std::string_view, 8> kTypeNames{"del", "seq", "prg", "usr",
                                                     "rel", "cbm", "dir", "???"};

std::string_view typeName(const Entry& entry) {
  return kTypeNames[static_cast<size_t>(entry.type())];
}

std::string withPaddingAsSpaces(Bytes bytes) {
  std::string text(bytes.begin(), bytes.end());
  std::replace(text.begin(), text.end(), static_cast<char>(kNamePadding), ' ');
  return text;
}

/// The closing quote takes the place of the first padding, and the rest of the name follows it.
std::string listingLine(const Entry& entry) {
  std::string line = std::to_string(entry.listedBlocks());
  line.resize(std::max<size_t>(line.size() + 1, 5), ' ');
  const Bytes name = entry.name();
  std::string quoted = withPaddingAsSpaces(name) + ' ';
  quoted[std::find(name.begin(), name.end(), kNamePadding) - name.begin()] = '"';
  line += join({"\"", quoted, entry.isClosed() ? " " : "*"});
  for (const char letter : typeName(entry))
    line += letter == '?' ? letter : static_cast<char>(letter - 'a' + 'A');
  return entry.isLocked() ? line + '<' : line;
}

FileReport reportOnFile(const VolumeView& view, const Survey& survey, const Pins& pins,
                        const File& file) {
  const Entry entry = entryOf(view, file);
  const std::vector<BlockIndex>& blocks = survey.blocksOf(file);
  FileReport report;
  report.name = readableName(entry.name());
  report.type = typeName(entry);
  report.listing = listingLine(entry);
  report.parent = survey.directories[file.directory].entry;
  report.sameAs = file.sameAs;
  report.start = entry.start();
  report.blocks = blocks.size() + file.extent.size();
  report.listedBlocks = entry.listedBlocks();
  report.closed = entry.isClosed();
  report.locked = entry.isLocked();
  report.geos = file.geos;
  report.damage = file.damage;
  report.pin = pinOf(file, pins);
  return report;
}

}  // namespace

VolumeReport reportOn(const VolumeView& view, const Inspection& inspection, const Pins& pins,
                      bool precautions) {
  constexpr size_t kIdSize = 2;
  constexpr size_t kIdAndDosTypeSize = 5;
  const Format& format = view.volume().format;
  const Survey& found = inspection.survey;
  const Bytes name = view.header().subspan(format.nameOffset, kNameSize);

  VolumeReport report;
  report.name = readableName(name);
  report.id = readableName(view.header().subspan(format.idOffset, kIdSize));
  report.listing =
      join({"\"", withPaddingAsSpaces(name), "\" ",
            withPaddingAsSpaces(view.header().subspan(format.idOffset, kIdAndDosTypeSize))});
  report.findings = examine(view, found, inspection.signs, pins, precautions);
  report.verdict = verdictOf(report.findings);
  report.blocksFree = view.blocksFree();
  for (const BlockIndex block : pins.blocks()) ++report.pinned[static_cast<size_t>(pins[block])];
  if (report.verdict == Verdict::Refused) return report;

  const Measurement efforts =
      measure(view.volume(), found, everythingInPlace(view.geometry().blockCount()));
  report.effort = efforts.total;
  report.files.reserve(found.files.size());
  for (const File& file : found.files) {
    FileReport line = reportOnFile(view, found, pins, file);
    if (file.sameAs != kNoFile) line.pin = report.files[number(file.sameAs)].pin;
    line.effort = efforts.files[report.files.size()];
    report.files.push_back(std::move(line));
  }
  return report;
}

BlockMap mapOf(const VolumeView& view, const Inspection& inspection, Pins pins) {
  const size_t blocks = view.geometry().blockCount();
  const Survey& found = inspection.survey;
  BlockMap map{found.role, std::move(pins), found.owner, PerBlock<uint32_t>(blocks)};
  if (inspection.refused) {
    // Chains mean nothing here. What can be told is which blocks hold data.
    map.role = PerBlock<Role>(blocks, Role::Unowned);
    map.owner = PerBlock<FileId>(blocks, kNoFile);
    for (const BlockIndex block : map.pin.blocks()) {
      if (view.isBad(block)) {
        map.pin[block] = Pin::BadBlock;
      } else if (isBlank(view.read(block))) {
        map.pin[block] = Pin::None;
      }
    }
    return map;
  }
  for (const File& file : found.files) {
    uint32_t order = 0;
    for (const BlockIndex block : file.blocks) map.order[block] = order++;
  }
  uint32_t order = 0;
  for (const BlockIndex block : found.found) {
    if (found.role[block] == Role::Directory) map.order[block] = order++;
  }
  return map;
}

BlockMap mapOf(const VolumeView& view, Reuse reuse) {
  const Inspection inspection(view);
  return mapOf(view, inspection, pinBlocks(view, inspection.survey, inspection.signs, reuse));
}

}  // namespace cbm_defrag
