// Such a loader reads its files in one known order, so no search is needed. Tracks fill outward
// from the directory, and each block goes to the first sector that the loader could catch.

#include "own_loader.h"

#include <algorithm>

#include "../timing/platter.h"
#include "dos.h"
#include "draft.h"

namespace cbm_defrag {
namespace {

/// Too late by a hair costs a turn. So times are stretched for a drive that turns 1% fast, and a
/// little is added for interrupts.
constexpr Micros kStretchPercent = 101;
constexpr Micros kMargin = 500;
/// A longer time is mostly the C64's, which shares its cycles with picture and music. Against VICE,
/// the machine has had such times a tenth too short.
constexpr Micros kSurelyTimed = 150'000;
constexpr Micros kDoubtPercent = 12;

Micros withMargin(Micros need) {
  return need * kStretchPercent / 100 + kMargin +
         std::max(0, need - kSurelyTimed) * kDoubtPercent / 100;
}

class Placer {
 public:
  Placer(Draft& draft, const LoaderProfile& profile, Fit fit)
      : draft_(draft),
        geometry_(draft.volume.geometry),
        platter_(draft.volume, {}),
        profile_(profile),
        fit_(fit),
        head_(draft.volume.format.header),
        waiting_(draft.files) {}

  /// The draft's files that have no places yet.
  const std::vector<const File*>& waiting() const { return waiting_; }

  void place(const LoaderProfile::Load& load) {
    if (!isWaiting(load.file)) return;
    const File& file = draft_.survey.file(load.file);
    const std::vector<BlockIndex>& blocks = file.blocks;
    if (load.after != kNoBlock && !isWaiting(draft_.survey.owner[load.after])) {
      head_ = geometry_.address(draft_.placement[load.after]);
    } else if (profile_.visitsDirectory) {
      head_ = draft_.volume.format.header;
    }
    int side = sideFor(blocks.size());
    Micros need = load.open.value_or(load.perBlock);
    for (const BlockIndex block : blocks) {
      if (frontier(side) == 0) side = -side;
      head_ = firstCaught(frontier(side), need);
      draft_.placement[block] = draft_.space.take(geometry_.index(head_));
      need = fit_.eachBlock && profile_.needs[block] != 0 ? profile_.needs[block] : load.perBlock;
    }
    std::erase(waiting_, &file);
  }

 private:
  bool isWaiting(FileId id) const {
    return id != kNoFile &&
           std::find(waiting_.begin(), waiting_.end(), &draft_.survey.file(id)) != waiting_.end();
  }

  /// Sides are -1 towards track 1 and +1 away from it, where the directory's own track counts too.
  int innermost(int side) const { return draft_.volume.directoryTrack() + std::min(side, 0); }

  /// The track nearest the directory that has room; 0 if none has.
  int frontier(int side) const {
    for (int track = innermost(side); geometry_.hasTrack(track); track += side) {
      if (draft_.space.openOn(track) != 0) return track;
    }
    return 0;
  }

  /// The nearer one, of those that can hold the whole file.
  int sideFor(size_t blocks) const {
    const auto cost = [&](int side) {
      size_t room = 0;
      for (int track = innermost(side); geometry_.hasTrack(track); track += side)
        room += draft_.space.openOn(track);
      const int crossing = room < blocks ? geometry_.lastTrack() : 0;
      return room == 0 ? INT32_MAX : crossing + geometry_.distance(head_.track, frontier(side));
    };
    return cost(-1) <= cost(1) ? -1 : 1;
  }

  BlockAddress firstCaught(int track, Micros need) const {
    const LoaderModel& model = profile_.model;
    const int tracks = geometry_.distance(head_.track, track);
    const Micros seek = tracks == 0 ? 0 : model.perVisit + model.step * tracks;
    const Micros passed = platter_.waitFor(head_, 0) + platter_.track(head_.track).slot;
    const Micros ready =
        passed + std::max(0, withMargin(need) + seek * kStretchPercent / 100 + fit_.extra);
    BlockAddress best;
    for (const BlockIndex place : geometry_.blocksOn(track)) {
      const BlockAddress address = geometry_.address(place);
      if (!draft_.space.isOpen(place)) continue;
      if (best.track == 0 || platter_.waitFor(address, ready) < platter_.waitFor(best, ready))
        best = address;
    }
    return best;
  }

  Draft& draft_;
  const Geometry& geometry_;
  Platter platter_;
  const LoaderProfile& profile_;
  Fit fit_;
  BlockAddress head_;
  std::vector<const File*> waiting_;
};

}  // namespace

Placement layOutForOwnLoader(const Volume& volume, const Survey& survey, const Pins& pins,
                             const Options& options, const LoaderProfile& profile,
                             std::span<const FileId> files, Fit fit) {
  std::vector<LoaderProfile::Load> loads = profile.loads;
  for (const FileId file : files) loads.push_back({file, profile.model.perBlock});
  Draft draft = startDraft(volume, survey, pins, options);
  placeWithinReach(draft, [&](Draft& part) {
    Placer placer(part, profile, fit);
    for (const LoaderProfile::Load& load : loads) placer.place(load);
    DosAllocator allocator(volume, part.space, volume.format.interleave.file);
    for (const File* file : placer.waiting()) {
      BlockIndex previous = kNoBlock;
      for (const BlockIndex block : file->blocks)
        part.placement[block] = previous = allocator.after(previous);
    }
  });
  return std::move(draft.placement);
}

}  // namespace cbm_defrag
