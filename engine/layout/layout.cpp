#include "layout.h"

#include "../support/random.h"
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

}  // namespace

Placement layOut(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options) {
  if (options.layout == Layout::Fastest) return fastest(volume, survey, pins, options);
  Draft draft = startDraft(volume, survey, pins, options);
  if (options.layout == Layout::Dos) {
    placeAsDos(draft, options.interleave.value_or(volume.format.interleave.file));
  } else {
    std::vector<BlockIndex> places = draft.space.all();
    if (options.layout == Layout::Scatter) Random(options.seed).shuffle(places);
    placeInOrder(draft, places);
  }
  return std::move(draft.placement);
}

}  // namespace cbm_defrag
