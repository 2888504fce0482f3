#pragma once

#include "options.h"
#include "space.h"

namespace cbm_defrag {

/// What every layout starts from: the files to place, and enough room for them.
struct Draft {
  const Volume& volume;
  const Survey& survey;
  /// In directory order.
  std::vector<const File*> files;
  Space space;
  /// Directory blocks have their places already.
  Placement placement;
  /// Whether files that a plain 1541 can read must stay where it can.
  bool keepsReach = false;
};

/// Neither the files nor the space depend on where movable blocks are now. That is why a second
/// run moves nothing.
Draft startDraft(const Volume& volume, const Survey& survey, const Pins& pins,
                 const Options& options);

/// The open places within the reach of a plain 1541 that the files which lie there do not need.
size_t roomWithinReach(const Draft& draft);

/// Takes out of `draft` the files that are to lie within the reach of a plain 1541, and gives them
/// the space there. Nothing if there is no space beyond it.
std::optional<Draft> splitOffNear(Draft& draft);
/// Enters their places, and leaves the space that they did not need to the other files.
void mergeNear(Draft& draft, const Draft& near);

/// Has `place` give the draft's files their places, such that those within the reach of a plain
/// 1541 stay so. It is called with up to two drafts, whose files it must place within their space.
template <class Place>
void placeWithinReach(Draft& draft, Place place) {
  if (std::optional<Draft> near = splitOffNear(draft)) {
    if (!near->files.empty()) place(*near);
    mergeNear(draft, *near);
  }
  if (!draft.files.empty()) place(draft);
}

}  // namespace cbm_defrag
