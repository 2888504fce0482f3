#include "builder.h"

#include <algorithm>
#include <stdexcept>

namespace cbm_defrag::test {
namespace {

void put(uint8_t* bytes, BlockAddress address) {
  bytes[0] = static_cast<uint8_t>(address.track);
  bytes[1] = static_cast<uint8_t>(address.sector);
}

void putName(uint8_t* bytes, std::string_view name) {
  std::fill(std::copy(name.begin(), name.end(), bytes), bytes + 16, 0xA0);
}

}  // namespace

Builder::Builder(Kind kind, uint32_t seed, int nativeTracks)
    : medium_(kind, nativeTracks), bytes_(std::make_shared<Buffer>(medium_.size())), random_(seed) {
  format();
}

void Builder::format() {
  const Kind kind = medium_.kind;
  header_ = medium_.header;
  directory_ = medium_.directory;
  slot_ = 0;
  pool_ = std::make_shared<Chain>();
  const Chain bam = medium_.bamBlocks();
  for (const BlockAddress block : medium_.blocks()) {
    const bool reserved = (kind == Kind::D71 && block.track == 53) ||
                          (kind == Kind::Dnp && block == BlockAddress{1, 0});
    const bool system =
        block == header_ || block == directory_ || std::count(bam.begin(), bam.end(), block) != 0;
    if (reserved || system || !medium_.row(block.track)) continue;
    setFree(block, true);
    if (!medium_.inDirectoryArea(block)) pool_->push_back(block);
  }
  random_.shuffle(*pool_);

  uint8_t* header = at(header_);
  const bool ieee = kind == Kind::D80 || kind == Kind::D82;
  link(header_, ieee ? bam.front() : directory_);
  link(directory_, {0, 0xFF});
  const auto label = [&](char version, size_t name, size_t id) {
    header[2] = version;
    putName(header + name, "BUILT");
    write(medium_.offset(header_) + id, "ID");
  };
  for (size_t index = 0; ieee && index < bam.size(); ++index) {
    const int first = 1 + 50 * static_cast<int>(index);
    link(bam[index], index + 1 < bam.size() ? bam[index + 1] : directory_);
    link(bam[index], {first, std::min(first + 50, medium_.lastTrack + 1)}, 4);
  }
  if (ieee) return label('C', 0x06, 0x18);
  if (kind == Kind::D81) return label('D', 0x04, 0x16);
  if (kind == Kind::PrologicDos) return label('P', 0xA4, 0xB6);
  if (kind == Kind::Dnp) {
    write(0x202, "H\xB7");
    bytes()[0x208] = static_cast<uint8_t>(medium_.lastTrack);
    link(header_, header_, 0x20);
    return label('H', 0x04, 0x16);
  }
  if (kind == Kind::D71) header[3] = 0x80;
  label('A', 0x90, 0xA2);
}

void Builder::setFree(BlockAddress block, bool free) {
  const std::optional<Medium::Row> row = medium_.row(block.track);
  if (!row || medium_.isFree(bytes(), block) == free) return;
  bytes()[row->bitmap + block.sector / 8] ^= medium_.mask(block.sector);
  if (row->count) bytes()[*row->count] += free ? 1 : -1;
}

void Builder::link(BlockAddress from, BlockAddress to, size_t offset) {
  put(at(from) + offset, to);
}

void Builder::write(size_t offset, std::string_view text) {
  std::copy(text.begin(), text.end(), bytes().data() + offset);
}

void Builder::setError(BlockAddress block, uint8_t code) {
  bytes().resize(medium_.size() / 256 * 257, 1);
  bytes()[medium_.size() + medium_.offset(block) / 256] = code;
}

BlockAddress Builder::take() {
  if (pool_->empty()) throw std::length_error("the disk is full");
  const BlockAddress block = pool_->back();
  pool_->pop_back();
  setFree(block, false);
  return block;
}

Chain Builder::take(int blocks) {
  Chain chain(blocks);
  for (BlockAddress& block : chain) block = take();
  return chain;
}

/// With high bytes only, which spell no drive command and no address on a small disk.
void Builder::fill(BlockAddress block) {
  std::generate_n(at(block), 256,
                  [&] { return static_cast<uint8_t>(random_.between(0xA0, 0xDF)); });
}

void Builder::writeChain(const Chain& blocks) {
  for (size_t index = 0; index < blocks.size(); ++index) {
    fill(blocks[index]);
    link(blocks[index],
         index + 1 < blocks.size() ? blocks[index + 1] : BlockAddress{0, random_.between(2, 254)});
  }
}

void Builder::growDirectory() {
  BlockAddress next = directory_;
  const int sectors = std::min(64, medium_.sectors(medium_.header.track));
  next.sector = (next.sector + 3) % sectors;
  for (int tried = 0; tried < sectors && !medium_.isFree(bytes(), next); ++tried)
    next.sector = (next.sector + 1) % sectors;
  if (header_ != medium_.header || !medium_.inDirectoryArea(next) || !medium_.isFree(bytes(), next))
    next = take();
  setFree(next, false);
  link(directory_, next);
  link(next, {0, 0xFF});
  directory_ = next;
  slot_ = 0;
}

size_t Builder::entry(std::string_view name, uint8_t type, BlockAddress start, int blocks) {
  if (slot_ == 8) growDirectory();
  const size_t offset = medium_.offset(directory_) + 32 * slot_++;
  uint8_t* fields = bytes().data() + offset;
  fields[2] = type;
  put(fields + 3, start);
  putName(fields + 5, name);
  put(fields + 0x1E, {blocks % 256, blocks / 256});
  return offset;
}

BuiltFile Builder::file(std::string_view name, int blocks, uint8_t type) {
  const Chain chain = take(blocks);
  writeChain(chain);
  return {entry(name, type, chain.front(), blocks), chain, {}};
}

BuiltFile Builder::fileAt(std::string_view name, const Chain& blocks, uint8_t type) {
  for (const BlockAddress block : blocks) {
    std::erase(*pool_, block);
    setFree(block, false);
  }
  writeChain(blocks);
  return {entry(name, type, blocks.front(), static_cast<int>(blocks.size())), blocks, {}};
}

BuiltFile Builder::rel(std::string_view name, int blocks) {
  BuiltFile built = file(name, blocks, 0x84);
  const Chain sides = built.index = take((blocks + 119) / 120);
  for (size_t side = 0; side < sides.size(); ++side) {
    const int listed = std::min<int>(120, blocks - 120 * side);
    link(sides[side], side + 1 < sides.size() ? sides[side + 1] : BlockAddress{0, 15 + 2 * listed});
    link(sides[side], {static_cast<int>(side % 6), 100}, 2);
    for (size_t peer = side / 6 * 6; peer < std::min(sides.size(), side / 6 * 6 + 6); ++peer) {
      link(sides[side], sides[peer], 4 + 2 * (peer % 6));
    }
    for (int slot = 0; slot < listed; ++slot)
      link(sides[side], built.data[120 * side + slot], 16 + 2 * slot);
  }
  if (medium_.kind == Kind::D81 || medium_.kind == Kind::D82 || medium_.kind == Kind::Dnp) {
    const BlockAddress super = take();
    link(super, sides.front());
    at(super)[2] = 0xFE;
    for (size_t side = 0; side < sides.size(); side += 6)
      link(super, sides[side], 3 + 2 * (side / 6));
    built.index.insert(built.index.begin(), super);
  }
  put(bytes().data() + built.entry + 0x15, built.index.front());
  bytes()[built.entry + 0x17] = 100;
  return built;
}

BuiltFile Builder::geosEntry(std::string_view name, BlockAddress start, bool vlir) {
  const BlockAddress info = take();
  fill(info);
  link(info, {0, 0xFF});
  write(medium_.offset(info) + 2, "\x03\x15");
  const size_t offset = entry(name, kUsr, start, 1);
  put(bytes().data() + offset + 0x15, info);
  put(bytes().data() + offset + 0x17, {vlir ? 1 : 0, 6});
  return {offset, {}, {info}};
}

BuiltFile Builder::geos(std::string_view name, int blocks) {
  const Chain chain = take(blocks);
  writeChain(chain);
  BuiltFile built = geosEntry(name, chain.front(), false);
  built.data = chain;
  return built;
}

BuiltFile Builder::vlir(std::string_view name, const std::vector<int>& records) {
  const BlockAddress index = take();
  link(index, {0, 0xFF});
  BuiltFile built = geosEntry(name, index, true);
  built.index.push_back(index);
  for (size_t record = 0; record < records.size(); ++record) {
    const Chain chain = take(records[record]);
    writeChain(chain);
    link(index, chain.empty() ? BlockAddress{0, 0xFF} : chain.front(), 2 + 2 * record);
    built.data.insert(built.data.end(), chain.begin(), chain.end());
  }
  return built;
}

Builder Builder::geosBorder() {
  const BlockAddress block = take();
  link(block, {0, 0xFF});
  link(medium_.header, block, 0xAB);
  write(medium_.offset(medium_.header) + 0xAD, "GEOS format V1.0");
  Builder border = *this;
  border.directory_ = block;
  border.slot_ = 0;
  return border;
}

Builder Builder::subdirectory(std::string_view name) {
  const Chain blocks = take(2);
  const size_t offset = entry(name, 0x86, blocks[0], 2);
  link(blocks[0], blocks[1]);
  link(blocks[1], {0, 0xFF});
  at(blocks[0])[2] = 'H';
  putName(at(blocks[0]) + 4, name);
  link(blocks[0], blocks[0], 0x20);
  link(blocks[0], header_, 0x22);
  link(blocks[0], directory_, 0x24);
  at(blocks[0])[0x26] = static_cast<uint8_t>(offset % 256 + 2);
  Builder inner = *this;
  inner.header_ = blocks[0];
  inner.directory_ = blocks[1];
  inner.slot_ = 0;
  return inner;
}

Builder Builder::partition(std::string_view name, int track, int tracks) {
  Builder inner = *this;
  inner.medium_ = medium_.partition(track, tracks);
  for (const BlockAddress block : inner.medium_.blocks()) setFree(block, false);
  std::erase_if(*pool_, [&](BlockAddress block) { return inner.medium_.has(block); });
  entry(name, 0x85, {track, 0}, 40 * tracks);
  inner.format();
  return inner;
}

BlockAddress Builder::stray(bool allocated) {
  const BlockAddress block = take();
  fill(block);
  setFree(block, !allocated);
  return block;
}

void Builder::fillUp() {
  if (slot_ == 8) growDirectory();
  file("FILLER", room());
  for (int sector = 0; medium_.has({medium_.header.track, sector}); ++sector) {
    setFree({medium_.header.track, sector}, false);
  }
}

}  // namespace cbm_defrag::test
