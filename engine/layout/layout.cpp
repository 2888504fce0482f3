#include "layout.h"

#include "../support/random.h"
#include "../survey/reach.h"
#include "dos.h"
#include "draft.h"
#include "fastest/fastest.h"

namespace cbm_defrag {
namespace {

void placeInOrder(Draft& draft, const std::vector<BlockIndex>& places) {
  auto next = places.begin();
  for (const File* file : draft.files) {
    for (const BlockIndex block : file->blocks) draft.placement[block] = *next++;
  }
}

void placeAsDos(Draft& draft, int interleave) {
  DosAllocator allocator(draft.volume, draft.space, interleave);
  for (const File* file : draft.files) {
    BlockIndex previous = kNoBlock;
    for (const BlockIndex block : file->blocks) {
      draft.placement[block] = previous = allocator.after(previous);
    }
  }
}

void placeByRule(Draft& draft, const Options& options) {
  if (options.layout == Layout::Dos) {
    return placeAsDos(draft, options.interleave.value_or(draft.volume.format.interleave.file));
  }
  std::vector<BlockIndex> places = draft.space.all();
  if (options.layout == Layout::Scatter) Random(options.seed).shuffle(places);
  placeInOrder(draft, places);
}

}  // namespace

Placement layOut(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options) {
  if (options.layout == Layout::Fastest) return fastest(volume, survey, pins, options);
  // A layout keeps to its rule for as long as that takes no file out of reach.
  Draft plain = startDraft(volume, survey, pins, options);
  placeByRule(plain, options);
  if (!plain.keepsReach || filesTakenOutOfReach(volume, survey, plain.placement).empty())
    return std::move(plain.placement);
  Draft draft = startDraft(volume, survey, pins, options);
  placeWithinReach(draft, [&](Draft& part) { placeByRule(part, options); });
  return std::move(draft.placement);
}

}  // namespace cbm_defrag
