// write_disks FOLDER [--fuzz-seeds | --large]: writes the disks that the JavaScript tests, the
// fuzzer or the benchmarks work on.

#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>

#include "../support/containers.h"
#include "../support/disks.h"

namespace cbm_defrag::test {
namespace {

using Files = std::map<std::string, Buffer>;

Buffer damagedDisk() {
  Builder disk = assorted(Kind::D64);
  disk.file("SPLAT", 6, kSplat);
  disk.setError(disk.file("WORN", 12).data[4], 5);
  disk.link(disk.file("TANGLED", 3).data.back(), disk.file("CROSSED", 8).data[2]);
  disk.stray(true);
  return disk.bytes();
}

Buffer cpmDisk() {
  Builder disk;
  disk.fillUp();
  disk.write(disk.medium().offset({18, 0}) + 0x90, "CP/M DISK");
  disk.write(disk.medium().offset({18, 0}) + 0xA2, "65");
  return disk.bytes();
}

Files testDisks() {
  Files files{{"damaged.d64", damagedDisk()}, {"cpm.d64", cpmDisk()}};
  for (int kind = 0; kind < kKindCount; ++kind) {
    files[fileNameFor(static_cast<Kind>(kind))] = assorted(static_cast<Kind>(kind)).bytes();
  }
  Builder full;
  full.file("A", 50);
  full.fillUp();
  files["full.d64"] = full.bytes();
  const Partitions partitions{
      {1, files["plain.dnp"]}, {2, files["plain.d64"]}, {7, Buffer(512, 1)}};
  files["partitions.d1m"] = cmdFloppy(3240, partitions);
  files["partitions.dhd"] = cmdHardDisk(partitions);
  return files;
}

/// Each with a few bytes at the end, which the fuzzer takes its options from.
Files fuzzSeeds() {
  Files files = testDisks();
  Builder small(Kind::Dnp, 1, 1);
  small.rel("R", 5);
  small.subdirectory("D").vlir("V", {2, 3});
  small.geosBorder().geos("G", 2);
  files["small.dnp"] = small.bytes();
  files.merge(containerSeeds());
  uint8_t options = 0;
  for (auto& [name, bytes] : files) bytes.insert(bytes.end(), 2, options += 37);
  return files;
}

/// Scattered and 90% full.
Files largeDisks() {
  Files files;
  for (const int tracks : {26, 251}) {
    Builder disk(Kind::Dnp, 1, tracks);
    Random random(1);
    for (const int spare = disk.room() / 10; disk.room() > spare;)
      disk.file("FILE", random.between(1, 60));
    files[std::to_string(tracks) + "-tracks.dnp"] = disk.bytes();
  }
  return files;
}

int run(const std::vector<std::string>& arguments) {
  const std::string set = arguments.size() > 1 ? arguments[1] : "";
  Files files;
  if (set.empty()) files = testDisks();
  if (set == "--fuzz-seeds") files = fuzzSeeds();
  if (set == "--large") files = largeDisks();
  if (arguments.empty() || files.empty()) {
    std::cerr << "Usage: write_disks FOLDER [--fuzz-seeds | --large]\n";
    return 2;
  }
  const std::filesystem::path folder = arguments[0];
  std::filesystem::create_directories(folder);
  for (const auto& [name, bytes] : files) {
    std::ofstream(folder / name, std::ios::binary)
        .write(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }
  return 0;
}

}  // namespace
}  // namespace cbm_defrag::test

int main(int count, char** arguments) {
  return cbm_defrag::test::run({arguments + 1, arguments + count});
}
