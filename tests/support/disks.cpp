#include "disks.h"

#include <algorithm>

namespace cbm_defrag::test {
namespace {

void addPartitions(Buffer& image, size_t table, size_t start, const Partitions& partitions) {
  const auto putUnits = [&](size_t at, size_t bytes) {
    for (int byte = 0; byte < 3; ++byte)
      image[at + byte] = static_cast<uint8_t>(bytes / 512 >> (16 - 8 * byte));
  };
  image[table + 2] = 0xFF;
  for (const auto& [type, content] : partitions) {
    const size_t size = (content.size() + 511) / 512 * 512;
    table += 32;
    image.resize(std::max(image.size(), start + size));
    std::copy(content.begin(), content.end(), &image[start]);
    image[table + 2] = type;
    std::fill_n(&image[table + 5], 16, 0xA0);
    image[table + 5] = 'P';
    putUnits(table + 0x15, start);
    putUnits(table + 0x1D, size);
    start += size;
  }
}

void sign(Buffer& image, size_t system, std::string_view signature) {
  std::copy(signature.begin(), signature.end(), &image[system + 0x5F0]);
}

}  // namespace

Buffer cmdFloppy(size_t blocks, const Partitions& partitions) {
  Buffer image(256 * blocks);
  const size_t system = image.size() / 81 * 80;
  sign(image, system, "CMD FD SERIES   ");
  addPartitions(image, system + 0x800, 0, partitions);
  return image;
}

Buffer cmdHardDisk(const Partitions& partitions) {
  Buffer image(0x12000);
  sign(image, 0, "CMD HD  \x8D\x03\x88\x8E\x02\x88\xEA\x60");
  image[0x5E6] = 1;
  addPartitions(image, hardDiskEntry(0), image.size(), partitions);
  return image;
}

Builder assorted(Kind kind, uint32_t seed) {
  Builder disk(kind, seed);
  if (kind == Kind::D81) {
    Builder inner = disk.partition("ANNEX", 50, 6);
    inner.file("INSIDE", 30);
    inner.rel("INNER RECORDS", 9);
  }
  const BuiltFile first = disk.file("FIRST", 40);
  disk.entry("\xB0\xC0\xC0\xC0\xC0\xC0\xAE", kDel, {});
  disk.entry("\xDD ART \xDD", kDel, disk.medium().header);
  disk.entry("\xAD\xC0\xC0\xC0\xC0\xC0\xBD", kDel, {});
  disk.file("NOTES", 7, kSeq);
  disk.entry("SAME AS FIRST", kPrg, first.data.front(), 40);
  disk.rel("RECORDS", 125);
  disk.vlir("PAINTING", {5, 0, 12});
  disk.geos("ACCESSORY", 9);
  disk.file("<B>LOCKED</B>", 25, kPrg | 0x40);
  disk.stray(false);
  if (kind == Kind::Dnp) {
    Builder games = disk.subdirectory("GAMES");
    for (int file = 0; file < 9; ++file) games.file("GAME " + std::to_string(file), 5 + file);
    games.subdirectory("DEEPER").file("BURIED", 11);
  }
  return disk;
}

}  // namespace cbm_defrag::test
