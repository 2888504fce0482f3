// How DOS searches and lists its directory.

#include "dos.h"

namespace cbm_defrag::machine {
namespace {

constexpr BlockAddress kFirstDirectoryBlock{18, 1};
constexpr unsigned kEntriesPerBlock = 8;
constexpr unsigned kEntrySize = 32;
/// A directory that is longer runs in a circle.
constexpr unsigned kMostEntries = 64 * kEntriesPerBlock;
constexpr int kEntryTime = 3'500;

// In an entry, from its type.
constexpr size_t kName = 3;
constexpr size_t kNameLength = 16;
constexpr size_t kBlockCount = 28;
// In the BAM.
constexpr size_t kDiskName = 0x90;
constexpr size_t kDiskId = 0xA2;
constexpr size_t kBamEntrySize = 4;

constexpr uint8_t kPadding = 0xA0;
constexpr size_t kListingLineLength = 32;

bool matches(std::string_view pattern, const uint8_t* name) {
  for (size_t at = 0; at < kNameLength; ++at) {
    if (at == pattern.size()) return name[at] == kPadding;
    const auto wanted = static_cast<uint8_t>(pattern[at]);
    if (wanted == '*') break;
    if (name[at] == kPadding) return wanted == kPadding;
    if (wanted != '?' && wanted != name[at]) return false;
  }
  return true;
}

/// A listing is a BASIC program whose line numbers are block counts. LOAD mends the links.
void beginLine(std::string& text, unsigned number) {
  text += "\1\1";
  text += static_cast<char>(number);
  text += static_cast<char>(number >> 8);
}

void endLine(std::string& text) {
  text.append(kListingLineLength - 1 - text.size() % kListingLineLength, ' ');
  text += '\0';
}

void appendSpaced(std::string& text, const uint8_t* bytes, size_t count) {
  for (size_t at = 0; at < count; ++at) {
    text += static_cast<char>(bytes[at] == kPadding ? ' ' : bytes[at]);
  }
}

}  // namespace

const uint8_t* Dos::nextEntry(Name name) {
  const int number = freeBuffer();
  const uint8_t* block = buffer(number);
  while (search_ < kMostEntries) {
    if (search_ % kEntriesPerBlock == 0) {
      const BlockAddress next =
          search_ == 0 ? kFirstDirectoryBlock : BlockAddress{block[0], block[1]};
      if (next.track == 0 || !transfer(number, dos::ReadJob, next)) break;
    }
    const uint8_t* entry = block + kLinkSize + search_++ % kEntriesPerBlock * kEntrySize;
    controller_.spend(kEntryTime);
    const bool fits = name.type == 0 ? entry[0] != 0 : entry[0] % 8 == name.type;
    if (fits && matches(name.pattern, entry + kName)) return entry;
  }
  return nullptr;
}

void Dos::openListing(Name name) {
  Channel& channel = channels_[selected_];
  std::string& text = channel.text;
  const uint8_t* bam = buffer(kBamBuffer);
  text = "\1\4";
  beginLine(text, 0);
  text += "\x12\"";
  appendSpaced(text, bam + kDiskName, kNameLength);
  text += "\" ";
  appendSpaced(text, bam + kDiskId, 5);
  endLine(text);

  search_ = 0;
  while (const uint8_t* entry = nextEntry(name)) {
    const unsigned blocks = entry[kBlockCount] | entry[kBlockCount + 1] << 8;
    beginLine(text, blocks);
    for (unsigned limit = 10; limit <= 1000; limit *= 10) text.append(blocks < limit ? 1 : 0, ' ');
    size_t length = 0;
    while (length < kNameLength && entry[kName + length] != kPadding) ++length;
    text += '"';
    appendSpaced(text, entry + kName, length);
    text += '"';
    text.append(kNameLength - length, ' ');
    text += entry[0] < 0x80 ? '*' : ' ';
    text.append(&"DELSEQPRGUSRREL"[entry[0] % 8 % 5 * 3], 3);
    endLine(text);
  }

  unsigned free = 0;
  for (int track = 1; track <= kUsualTracks; ++track) {
    if (track != kFirstDirectoryBlock.track) free += bam[track * kBamEntrySize];
  }
  beginLine(text, free);
  text += "BLOCKS FREE.";
  endLine(text);
  text[text.size() - 2] = text[text.size() - 3] = '\0';
  channel.use = Use::Text;
  channel.sent = 0;
}

}  // namespace cbm_defrag::machine
