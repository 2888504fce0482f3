#include "verify.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "../support/order.h"
#include "../support/text.h"
#include "../survey/reach.h"

namespace cbm_defrag {
namespace {

/// One wrong pointer can spoil thousands of blocks, and the first few say all that there is to say.
constexpr size_t kMostProblems = 20;

Bytes bytesOf(const Volume& volume, Bytes image) {
  return image.subspan(volume.offset, volume.geometry.blockCount() * kBlockSize);
}

/// The bytes of each block that a run may change: pointers, and the BAM's rows.
class Allowances {
 public:
  Allowances(const Volume& volume, const Survey& survey)
      : volume_(volume), latest_(volume.geometry.blockCount(), kNone) {
    for (const Pointer& pointer : survey.pointers)
      allow(volume.offsetOf(pointer.holder) + pointer.offset, kLinkSize);
    for (const BamRow& row : volume.bam.rows) {
      if (row.count) allow(*row.count, kCountSize);
      if (row.bitmapSize != 0) allow(row.bitmap, row.bitmapSize);
    }
  }

  /// Whether the two states of a block differ in nothing else.
  bool explain(BlockIndex block, Block before, Block after) const {
    std::array<uint8_t, kBlockSize> expected;
    std::memcpy(expected.data(), before.data(), kBlockSize);
    for (uint32_t at = latest_[block]; at != kNone; at = all_[at].previous) {
      std::copy_n(after.begin() + all_[at].offset, all_[at].size,
                  expected.begin() + all_[at].offset);
    }
    return sameBytes(expected, after);
  }

 private:
  /// Those of one block form a linked list, which spares an allocation for each block.
  struct Allowance {
    uint32_t previous;
    uint8_t offset;
    uint8_t size;
  };
  static constexpr uint32_t kNone = UINT32_MAX;
  /// A track's free count is one byte in every format that has one.
  static constexpr size_t kCountSize = 1;

  void allow(size_t imageOffset, size_t size) {
    const size_t offset = imageOffset - volume_.offset;
    assert(size < kBlockSize && offset % kBlockSize + size <= kBlockSize);
    uint32_t& latest = latest_[blockNumbered(offset / kBlockSize)];
    all_.push_back({latest, static_cast<uint8_t>(offset % kBlockSize), static_cast<uint8_t>(size)});
    latest = static_cast<uint32_t>(all_.size() - 1);
  }

  const Volume& volume_;
  PerBlock<uint32_t> latest_;
  std::vector<Allowance> all_;
};

class VolumeCheck {
 public:
  VolumeCheck(const VolumeView& before, const VolumeView& after, std::string prefix,
              Verification& result)
      : before_(before),
        after_(after),
        was_(survey(before)),
        now_(survey(after)),
        prefix_(std::move(prefix)),
        result_(result) {}

  /// `nested` are the volumes inside this one, which have checks of their own.
  void run(Reuse reuse, bool precautions, const Signs* signs,
           const std::vector<const Volume*>& nested) {
    if (!matchBlocks()) return;
    checkContents(nested);
    checkPins(signs != nullptr ? pinBlocks(before_, was_, *signs, reuse, precautions)
                               : pinBlocks(before_, was_, reuse, precautions));
    if (precautions) checkReach();
    checkBam();
  }

 private:
  const Geometry& geometry() const { return before_.geometry(); }

  void problem(BlockIndex block, std::string_view what) {
    if (result_.problems.size() == kMostProblems) return;
    std::string owner;
    if (was_.owner[block] != kNoFile) {
      owner = join(
          {" of \"", readableName(entryOf(before_, was_.file(was_.owner[block])).name()), "\""});
    }
    result_.problems.push_back(
        join({prefix_, "Block ", toString(geometry().address(block)), owner, " ", what, "."}));
  }

  /// Two walks of the same graph meet the same blocks and pointers in the same order.
  bool matchBlocks() {
    movedTo_ = Placement(geometry().blockCount(), kNoBlock);
    for (size_t at = 0; at < was_.found.size(); ++at) {
      const BlockIndex block = was_.found[at];
      if (at == now_.found.size() || was_.owner[block] != now_.owner[now_.found[at]] ||
          was_.role[block] != now_.role[now_.found[at]]) {
        problem(block, "can no longer be reached as before");
        return false;
      }
      movedTo_[block] = now_.found[at];
    }
    const auto corresponds = [&](const Pointer& old, const Pointer& now) {
      return movedTo_[old.holder] == now.holder && old.offset == now.offset &&
             movedTo_[old.target] == now.target;
    };
    if (was_.found.size() == now_.found.size() &&
        std::equal(was_.pointers.begin(), was_.pointers.end(), now_.pointers.begin(),
                   now_.pointers.end(), corresponds)) {
      return true;
    }
    problem(before_.volume().header(), "leads to other blocks than before");
    return false;
  }

  void checkContents(const std::vector<const Volume*>& nested) {
    const Volume& volume = before_.volume();
    const Allowances allowances(volume, was_);
    for (const BlockIndex block : geometry().blocks()) {
      if (movedTo_[block] == kNoBlock) continue;
      const auto inside = [&](const Volume* inner) {
        return volume.offsetOf(block) - inner->offset < inner->geometry.blockCount() * kBlockSize;
      };
      if (was_.role[block] == Role::Partition && std::any_of(nested.begin(), nested.end(), inside))
        continue;
      if (!allowances.explain(block, before_.read(block), after_.read(movedTo_[block]))) {
        problem(block, "holds other bytes than before");
      }
    }
  }

  void checkReach() {
    for (const FileId id : filesTakenOutOfReach(before_.volume(), was_, movedTo_)) {
      problem(was_.file(id).blocks.front(), "starts a file that a plain 1541 can no longer read");
    }
  }

  void checkPins(const Pins& pins) {
    for (const BlockIndex block : geometry().blocks()) {
      const bool owned = was_.role[block] != Role::Unowned;
      const bool ownedNow = now_.role[block] != Role::Unowned;
      const bool allocationKept = before_.isFree(block) == after_.isFree(block);
      if (pins[block] == Pin::None) {
        checkAllocation(block, owned, ownedNow, allocationKept);
        continue;
      }
      const bool keptUpToDate = pins[block] == Pin::Directory || was_.role[block] == Role::System ||
                                was_.role[block] == Role::Partition;
      if (owned ? movedTo_[block] != block : ownedNow) {
        problem(block, "is pinned, but was moved or taken");
      } else if (!keptUpToDate && !sameBytes(before_.read(block), after_.read(block))) {
        problem(block, "is pinned, but was written");
      } else if (!allocationKept) {
        problem(block, "is pinned, but its BAM bit changed");
      }
    }
  }

  void checkAllocation(BlockIndex block, bool owned, bool ownedNow, bool allocationKept) {
    // A BAM that was wrong about a block may stay wrong for as long as that block stays.
    const bool stayed = owned ? movedTo_[block] == block : !ownedNow;
    if (after_.isFree(block) != ownedNow || (stayed && allocationKept)) return;
    problem(block, ownedNow ? "is in use, but free in the BAM"
                            : "is not in use, but allocated in the BAM");
  }

  void checkBam() {
    for (int track = geometry().firstTrack(); track <= geometry().lastTrack(); ++track) {
      const BamRow& row = before_.volume().bam.rows[track];
      if (!row.count) continue;
      const bool untouched = before_.image()[*row.count] == after_.image()[*row.count] &&
                             sameBytes(before_.image().subspan(row.bitmap, row.bitmapSize),
                                       after_.image().subspan(row.bitmap, row.bitmapSize));
      if (untouched || (after_.countMatches(track) && !after_.hasSpareBits(track))) continue;
      problem(before_.volume().header(),
              "has a false BAM count for track " + std::to_string(track));
    }
  }

  VolumeView before_;
  VolumeView after_;
  Survey was_;
  Survey now_;
  Placement movedTo_;
  std::string prefix_;
  Verification& result_;
};

bool sameOutsideVolumes(Bytes original, Bytes result, std::span<const Volume> volumes) {
  std::vector<int64_t> offsets;
  for (const Volume& volume : volumes) offsets.push_back(static_cast<int64_t>(volume.offset));
  size_t at = 0;
  for (const size_t index : ascendingOrder(offsets)) {
    const Volume& volume = volumes[index];
    if (volume.parent) continue;
    const size_t gap = volume.offset - at;
    if (!sameBytes(original.subspan(at, gap), result.subspan(at, gap))) return false;
    at = volume.offset + bytesOf(volume, original).size();
  }
  return sameBytes(original.subspan(at), result.subspan(at));
}

}  // namespace

Verification verify(Bytes original, Bytes result, std::span<const Volume> volumes, Reuse reuse,
                    bool precautions, std::span<const Signs* const> signs) {
  if (original.size() != result.size()) return {{"The size of the image changed."}};
  Verification verification;
  if (!sameOutsideVolumes(original, result, volumes)) {
    verification.problems.emplace_back("Bytes outside the file systems changed.");
  }
  std::vector<std::vector<const Volume*>> nested(volumes.size());
  for (const Volume& volume : volumes) {
    if (volume.parent) nested[*volume.parent].push_back(&volume);
  }
  for (size_t index = 0; index < volumes.size(); ++index) {
    const Volume& volume = volumes[index];
    if (sameBytes(bytesOf(volume, original), bytesOf(volume, result))) continue;
    const std::string prefix = volumes.size() == 1 ? "" : join({"Volume ", grouped(index), ": "});
    VolumeCheck({volume, original}, {volume, result}, prefix, verification)
        .run(reuse, precautions, index < signs.size() ? signs[index] : nullptr, nested[index]);
  }
  return verification;
}

}  // namespace cbm_defrag
