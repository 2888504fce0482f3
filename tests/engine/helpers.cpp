#include "helpers.h"

#include <stdexcept>

namespace cbm_defrag::test {
namespace {

template <class T>
decltype(auto) valueOf(Result<T>& result) {
  if (!result) throw std::runtime_error(result.error().message);
  return *result;
}

}  // namespace

Disk open(const Buffer& bytes) {
  Result<Disk> disk = Disk::load(bytes);
  return std::move(valueOf(disk));
}

Plan& planOf(Disk& disk, const Options& options) {
  Result<Plan&> plan = disk.plan(options);
  return valueOf(plan);
}

Buffer bytesOf(const Disk& disk) {
  Result<Bytes> bytes = disk.bytes();
  return {valueOf(bytes).begin(), valueOf(bytes).end()};
}

Buffer defragmented(const Buffer& bytes, const Options& options) {
  Disk disk = open(bytes);
  planOf(disk, options).finish();
  return bytesOf(disk);
}

Buffer defragmented(Builder& disk, const Options& options) {
  Buffer result = defragmented(disk.bytes(), options);
  const Contents before = readContents(disk.medium(), disk.bytes());
  const Contents after = readContents(disk.medium(), result);
  EXPECT_TRUE(before.files == after.files) << "the files changed";
  EXPECT_THAT(after.faults, testing::IsSubsetOf(before.faults));
  return result;
}

void expectUntouched(Builder& disk, const Buffer& result, const Chain& blocks) {
  for (const BlockAddress block : blocks) {
    EXPECT_EQ(blockAt(disk.medium(), result, block), blockAt(disk.medium(), disk.bytes(), block))
        << block;
    EXPECT_EQ(disk.medium().isFree(result, block), disk.medium().isFree(disk.bytes(), block))
        << block;
  }
}

Chain blocksOf(const Buffer& bytes, size_t file, size_t volume) {
  const Disk disk = open(bytes);
  const Survey found = survey(disk.view(volume));
  Chain chain;
  for (const BlockIndex block : found.blocksOf(found.files.at(file)))
    chain.push_back(disk.view(volume).geometry().address(block));
  return chain;
}

Pin pinAt(const Buffer& bytes, BlockAddress block, Reuse reuse) {
  const Disk disk = open(bytes);
  return mapOf(disk.view(0), reuse).pin[disk.view(0).geometry().index(block)];
}

std::vector<std::string> findingsOf(const Buffer& bytes, size_t volume) {
  std::vector<std::string> codes;
  for (const Finding& finding : open(bytes).analyze(volume).findings)
    codes.emplace_back(finding.code);
  return codes;
}

Finding findingOf(const Buffer& bytes, std::string_view code) {
  for (const Finding& finding : open(bytes).analyze().findings) {
    if (finding.code == code) return finding;
  }
  throw std::runtime_error("There is no finding " + std::string(code));
}

Buffer blockAt(const Medium& medium, const Buffer& bytes, BlockAddress block) {
  const uint8_t* start = &bytes[medium.offset(block)];
  return {start, start + 256};
}

}  // namespace cbm_defrag::test
