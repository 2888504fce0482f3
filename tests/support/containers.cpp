#include "containers.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

#include "disks.h"

namespace cbm_defrag::test {
namespace {

constexpr size_t kD71Size = 349696;

int sectorsOn(int cylinder) { return Medium(Kind::D64With42Tracks).sectors(cylinder); }

uint8_t sumOf(const Buffer& bytes) {
  return std::accumulate(bytes.begin(), bytes.end(), uint8_t{0}, std::bit_xor<>());
}

void setLittleEndian(Buffer& file, size_t at, size_t value) {
  for (; value != 0; value /= 256) file.at(at++) = value % 256;
}

/// The method's bits for the track byte, and the packed block.
std::pair<int, Buffer> zipped(const Buffer& block) {
  constexpr uint8_t kMarker = 0xEA;
  Buffer runs{0, kMarker};
  for (auto at = block.begin(); at != block.end();) {
    const auto end = std::find_if(at, block.end(), [&](uint8_t byte) { return byte != *at; });
    if (end - at == 256) return {0x40, {*at}};
    if (end - at > 3 || *at == kMarker) {
      runs.insert(runs.end(), {kMarker, static_cast<uint8_t>(end - at), *at});
    } else {
      runs.insert(runs.end(), at, end);
    }
    at = end;
  }
  if (runs.size() >= block.size()) return {0x00, block};
  runs[0] = runs.size() - 2;
  return {0x80, runs};
}

}  // namespace

std::string gcr(const Buffer& bytes) {
  constexpr std::array kCodes{"01010", "01011", "10010", "10011", "01110", "01111",
                              "10110", "10111", "01001", "11001", "11010", "11011",
                              "01101", "11101", "11110", "10101"};
  std::string bits;
  for (const uint8_t byte : bytes) bits.append(kCodes[byte / 16], 5).append(kCodes[byte % 16], 5);
  return bits;
}

std::string gapBits(size_t bytes) {
  std::string bits;
  for (size_t count = 0; count < bytes; ++count) bits += "01010101";
  return bits;
}

std::string headerBits(int track, int sector, std::string_view id) {
  const Buffer fields{static_cast<uint8_t>(sector), static_cast<uint8_t>(track),
                      static_cast<uint8_t>(id[1]), static_cast<uint8_t>(id[0])};
  return gcr({8, sumOf(fields)}) + gcr(fields) + gcr({15, 15});
}

std::string RecordedTrack::bits() const {
  std::string bits;
  for (const RecordedSector& sector : sectors) {
    bits += sector.sync + sector.header + sector.headerGap + sector.dataSync + sector.data +
            sector.offBytes + sector.gap;
  }
  bits += tail;
  while (bits.size() % 8 != 0) bits += bits.back() == '0' ? '1' : '0';
  return bits.substr(turn) + bits.substr(0, turn);
}

Recording::Recording(const Buffer& plain, std::string_view id)
    : twoSides_(plain.size() == kD71Size) {
  auto next = plain.begin();
  for (int number = 1; plain.end() - next >= 17 * 256L; ++number) {
    const int sectors = sectorsOn(twoSides_ && number > 35 ? number - 35 : number);
    RecordedTrack& recorded = track(number);
    recorded.zone = std::min(sectors - 17, 3);
    recorded.tail = gapBits(30);
    recorded.turn = 2 * (number * size_t{7919} % 20000) + 1;
    for (int sector = 0; sector < sectors; ++sector, next += 256) {
      const Buffer block(next, next + 256);
      recorded.sectors.emplace_back().header = headerBits(number, sector, id);
      recorded.sectors.back().data = gcr({7}) + gcr(block) + gcr({sumOf(block)});
    }
  }
}

size_t Recording::entryOf(int number) const {
  return twoSides_ && number > 35 ? 84 + 2 * (number - 36) : 2 * (number - 1);
}

Buffer Recording::file() const {
  const size_t entries = twoSides_ ? 168 : 84;
  const std::string_view signature = twoSides_ ? "GCR-1571" : "GCR-1541";
  Buffer file(signature.begin(), signature.end());
  file.resize(12 + 8 * entries);
  file[9] = entries;
  setLittleEndian(file, 10, 7928);
  for (const auto& [entry, track] : halfTracks_) {
    const std::string bits = track.bits();
    const size_t start = file.size();
    file.resize(start + 2 + bits.size() / 8);
    setLittleEndian(file, 12 + 4 * entry, start);
    setLittleEndian(file, start, bits.size() / 8);
    uint8_t* byte = file.data() + start + 2;
    for (const char* bit = bits.c_str(); *bit != 0; ++byte) {
      for (int count = 0; count < 8; ++count) *byte = *byte * 2 + (*bit++ - '0');
    }
    setLittleEndian(file, 12 + 4 * (entries + entry),
                    track.speedMap.empty() ? track.zone : file.size());
    file.insert(file.end(), track.speedMap.begin(), track.speedMap.end());
  }
  return file;
}

std::vector<Buffer> zipcodeParts(const Buffer& d64) {
  const Medium medium(d64.size() > 174848 ? Kind::SpeedDos : Kind::D64);
  std::vector<Buffer> parts{{0xFE, 0x03, 'I', 'D'}};
  for (int track = 1; track <= medium.lastTrack; ++track) {
    if (track == 9 || track == 17 || track == 26 || track == 36) parts.push_back({0x00, 0x04});
    const int sectors = medium.sectors(track);
    for (int step = 0; step < sectors; ++step) {
      const int sector = step / 2 + step % 2 * ((sectors + 1) / 2);
      const uint8_t* block = &d64[medium.offset({track, sector})];
      const auto [method, packed] = zipped({block, block + 256});
      parts.back().push_back(method + track);
      parts.back().push_back(sector);
      parts.back().insert(parts.back().end(), packed.begin(), packed.end());
    }
  }
  return parts;
}

Buffer joined(const std::vector<Buffer>& parts) {
  Buffer all;
  for (const Buffer& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

std::map<std::string, Buffer> containerSeeds() {
  const Buffer d64 = assorted(Kind::D64).bytes();
  const Buffer forty = assorted(Kind::SpeedDos).bytes();
  Recording odd(forty);
  odd.track(2).sectors.push_back(odd.track(2).sectors[4]);
  odd.track(3).speedMap.assign(2000, 0xF9);
  odd.track(4).sectors[1].header = headerBits(4, 1, "XY");
  odd.halfTrackAfter(30) = odd.track(30);
  odd.track(41).tail.assign(50000, '1');
  Builder sparse;
  sparse.file("SMALL", 4);
  Builder native(Kind::Dnp, 1, 3);
  native.fileAt("NEAR", {{2, 9}, {1, 200}, {2, 1}});
  Buffer hardDisk = cmdHardDisk({{1, native.bytes()}});
  hardDisk.resize(hardDisk.size() - size_t{400} * 256);
  return {{"plain.g64", Recording(d64).file()},
          {"odd.g64", odd.file()},
          {"plain.g71", Recording(assorted(Kind::D71).bytes()).file()},
          {"sparse.zipcode", joined(zipcodeParts(sparse.bytes()))},
          {"forty.zipcode", joined(zipcodeParts(forty))},
          {"short.dhd", hardDisk}};
}

}  // namespace cbm_defrag::test
