#include "bam_editor.h"

#include <bit>

namespace cbm_defrag {

void BamEditor::setFree(const Volume& volume, BlockIndex block, bool free) {
  const BamLayout& bam = volume.bam;
  const BlockAddress address = volume.geometry.address(block);
  const auto set = [&](int sector, bool value) {
    const size_t byte = bam.byteOf({address.track, sector});
    write(byte, value ? image_[byte] | bam.maskOf(sector) : image_[byte] & ~bam.maskOf(sector));
  };
  set(address.sector, free);

  const BamRow& row = bam.rows[address.track];
  if (!row.count) return;
  const auto bits = static_cast<int>(8 * row.bitmapSize);
  for (int spare = volume.geometry.sectors(address.track); spare < bits; ++spare) set(spare, false);
  int count = 0;
  for (const uint8_t byte : image_.subspan(row.bitmap, row.bitmapSize))
    count += std::popcount(byte);
  write(*row.count, count);
}

void BamEditor::undoTo(size_t mark) {
  for (; journal_.size() > mark; journal_.pop_back()) {
    image_[journal_.back().offset] = journal_.back().before;
  }
}

void BamEditor::write(size_t offset, int value) {
  if (image_[offset] == value) return;
  journal_.push_back({static_cast<uint32_t>(offset), image_[offset]});
  image_[offset] = static_cast<uint8_t>(value);
}

}  // namespace cbm_defrag
