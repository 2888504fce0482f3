// libFuzzer's target: any bytes either fail to load or go through the whole pipeline unharmed.

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cbm_defrag.h"
#include "container/zipcode.h"
#include "mutate_containers.h"
#include "support/random.h"

namespace cbm_defrag {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", what);
  std::abort();
}

void requireVerified(const Disk& disk) {
  const Verification verification = disk.verify();
  require(verification.ok(), verification.ok() ? "" : verification.problems.front().c_str());
}

/// From the last two bytes, which most images keep as strays.
Options optionsFrom(Bytes input) {
  const uint8_t first = input[input.size() - 2];
  const uint8_t second = input.back();
  Options options{.layout = static_cast<Layout>(first % 4),
                  .reuse = static_cast<Reuse>(first / 4 % 3),
                  .seed = second};
  const size_t loader = second % (allLoaders().size() + 2);
  if (loader < allLoaders().size()) options.loader = allLoaders()[loader].loader;
  options.useDirectoryTrack = (second & 8) != 0;
  options.reinterleaveDirectory = (second & 16) != 0;
  options.precautions = (first & 64) == 0;
  // Booting is slow, so one run in four does.
  options.trial = (first & 48) == 48;
  return options;
}

void exerciseContainer(const Disk& disk, Bytes input) {
  require(static_cast<bool>(disk.bytes()), "the result could not be stored");
  // Converting is slow, so one run in four does.
  if (input.back() >= 64) return;
  Result<Bytes> saved = disk.bytes(input.back() < 32 ? SaveFormat::G64 : SaveFormat::D64);
  require(saved || saved.error().code == "would-lose", "converting failed");
}

void exercise(Bytes input) {
  Result<Disk> disk = Disk::load({input.begin(), input.end()});
  if (!disk) return require(!disk.error().message.empty(), "an error without a message");
  const Options options = optionsFrom(input);
  const std::vector<uint8_t> plain(disk->view(0).image().begin(), disk->view(0).image().end());
  for (size_t volume = 0; volume < disk->image().volumes.size(); ++volume) {
    disk->analyze(volume, options.reuse);
    disk->map(volume, options.reuse);
  }
  Plan& plan = *disk->plan(options);
  require(plan.preview().size() == plan.length(), "the preview has another length");
  plan.seek(plan.length() / 2);
  requireVerified(*disk);
  plan.finish();
  requireVerified(*disk);
  exerciseContainer(*disk, input);
  plan.seek(0);
  require(sameBytes(disk->view(0).image(), plain), "rewinding gave other bytes");
  // A Zipcode set is not packed again.
  require(kZipcode.claims(input) || sameBytes(*disk->bytes(), input),
          "rewinding gave another file");
}

/// Blind changes nearly always hit file data. These aim at pointers, entries and the BAM.
bool mutateStructure(std::span<uint8_t> file, Random& random) {
  if (random.below(2) == 0 && mutateGcr(file, random)) return true;
  Result<Disk> disk = Disk::load({file.begin(), file.end()});
  if (!disk) return false;
  std::vector<uint8_t> data(disk->view(0).image().begin(), disk->view(0).image().end());
  const VolumeView view = disk->view(random.below(disk->image().volumes.size()));
  const Volume& volume = view.volume();
  const Survey found = survey(view);
  const auto any = [&](const auto& items) { return items[random.below(items.size())]; };
  for (int changes = random.between(1, 3); changes > 0; --changes) {
    size_t at = volume.offsetOf(any(found.found)) + random.below(kBlockSize - 1);
    const size_t aim = random.below(6);
    if (aim < 2 && !found.pointers.empty()) {
      const Pointer pointer = any(found.pointers);
      at = volume.offsetOf(pointer.holder) + pointer.offset;
    } else if (aim < 4 && !found.files.empty()) {
      const File file = any(found.files);
      at = volume.offsetOf(file.entryBlock) + file.entryOffset +
           any(std::array{2, 2, 3, 0x15, 0x17, 0x1C, 0x1E});
    } else if (aim == 4 && !volume.bam.blocks.empty()) {
      at = volume.offsetOf(any(volume.bam.blocks)) + random.below(kBlockSize - 1);
    }
    const BlockIndex target = random.below(4) == 0
                                  ? blockNumbered(random.below(volume.geometry.blockCount()))
                                  : any(found.found);
    if (random.below(3) == 0) {
      data[at] = random.below(256);
    } else {
      data[at] = volume.geometry.address(target).track;
      data[at + 1] = volume.geometry.address(target).sector;
    }
  }
  if (!putBack(file, disk->image().format, data)) return false;
  if (random.below(2) == 0) file[file.size() - 1 - random.below(2)] = random.below(256);
  return true;
}

}  // namespace
}  // namespace cbm_defrag

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t largest);

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t largest,
                                          unsigned seed) {
  cbm_defrag::Random random(seed);
  if (random.below(5) != 0 && cbm_defrag::mutateStructure({data, size}, random)) return size;
  return LLVMFuzzerMutate(data, size, largest);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  cbm_defrag::exercise({data, size});
  return 0;
}
