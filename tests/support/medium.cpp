#include "medium.h"

#include <array>

namespace cbm_defrag::test {

std::string fileNameFor(Kind kind) {
  constexpr std::array kNames{"plain.d64",     "speeddos.d64", "dolphindos.d64", "prologicdos.d64",
                              "42-tracks.d64", "plain.d71",    "plain.d81",      "plain.d80",
                              "plain.d82",     "plain.dnp"};
  return kNames.at(static_cast<size_t>(kind));
}

Medium::Medium(Kind kind, int nativeTracks) : kind(kind) {
  const std::array lastTracks{35, 40, 40, 40, 42, 70, 80, 77, 154, nativeTracks};
  lastTrack = lastTracks.at(static_cast<size_t>(kind));
  if (kind == Kind::D81) header = {40, 0}, directory = {40, 3};
  if (kind == Kind::D80 || kind == Kind::D82) header = {39, 0}, directory = {39, 1};
  if (kind == Kind::Dnp) header = {1, 1}, directory = {1, 34};
}

Medium Medium::partition(int track, int tracks) const {
  Medium inner = *this;
  inner.firstTrack = inner.header.track = inner.directory.track = track;
  inner.lastTrack = track + tracks - 1;
  return inner;
}

int Medium::sectors(int track) const {
  const auto from = [](int at, std::initializer_list<int> starts) {
    int passed = 0;
    for (const int start : starts) passed += at >= start ? 1 : 0;
    return passed;
  };
  if (kind == Kind::Dnp) return 256;
  if (kind == Kind::D81) return 40;
  if (kind == Kind::D80 || kind == Kind::D82)
    return 29 - 2 * from((track - 1) % 77 + 1, {40, 54, 65});
  return 21 - from(kind == Kind::D71 ? (track - 1) % 35 + 1 : track, {18, 18, 25, 31});
}

bool Medium::has(BlockAddress block) const {
  return block.track >= firstTrack && block.track <= lastTrack &&
         block.sector < sectors(block.track);
}

size_t Medium::offset(BlockAddress block) const {
  static const auto kBlocksBefore = [] {
    std::array<std::array<size_t, 257>, kKindCount> table{};
    for (int which = 0; which < kKindCount; ++which) {
      const Medium medium(static_cast<Kind>(which));
      for (int track = 1; track < 256; ++track)
        table[which][track + 1] = table[which][track] + medium.sectors(track);
    }
    return table;
  }();
  return 256 * (kBlocksBefore[static_cast<size_t>(kind)][block.track] + block.sector);
}

std::vector<BlockAddress> Medium::blocks() const {
  std::vector<BlockAddress> all;
  for (int track = firstTrack; track <= lastTrack; ++track) {
    for (int sector = 0; sector < sectors(track); ++sector) all.push_back({track, sector});
  }
  return all;
}

std::vector<BlockAddress> Medium::bamBlocks() const {
  if (kind == Kind::D71) return {{53, 0}};
  if (kind == Kind::D81) return {{header.track, 1}, {header.track, 2}};
  if (kind == Kind::D80) return {{38, 0}, {38, 3}};
  if (kind == Kind::D82) return {{38, 0}, {38, 3}, {38, 6}, {38, 9}};
  std::vector<BlockAddress> blocks;
  for (int sector = 2; kind == Kind::Dnp && sector <= 33; ++sector) blocks.push_back({1, sector});
  return blocks;
}

bool Medium::inDirectoryArea(BlockAddress block) const {
  return block.track == header.track && block.sector < 64;
}

std::optional<Medium::Row> Medium::row(int track) const {
  const auto counted = [](size_t at) { return Row{at, at + 1}; };
  if (kind == Kind::Dnp) return Row{std::nullopt, 0x200 + 32 * static_cast<size_t>(track)};
  if (kind == Kind::D81)
    return counted(offset({header.track, track > 40 ? 2 : 1}) + 0x10 + 6 * ((track - 1) % 40));
  if (kind == Kind::D80 || kind == Kind::D82)
    return counted(offset({38, (track - 1) / 50 * 3}) + 6 + 5 * ((track - 1) % 50));
  const size_t head = offset(header);
  if (track <= 35) return counted(head + 4 * track);
  if (kind == Kind::D71) return Row{head + 0xDD + track - 36, offset({53, 0}) + 3 * (track - 36)};
  if (kind == Kind::SpeedDos) return counted(head + 0xC0 + 4 * (track - 36));
  if (kind == Kind::DolphinDos) return counted(head + 0xAC + 4 * (track - 36));
  if (kind == Kind::PrologicDos) return counted(head + 0x90 + 4 * (track - 36));
  return std::nullopt;
}

bool Medium::isFree(const Buffer& bytes, BlockAddress block) const {
  const std::optional<Row> found = row(block.track);
  return found && (bytes[found->bitmap + block.sector / 8] & mask(block.sector)) != 0;
}

}  // namespace cbm_defrag::test
