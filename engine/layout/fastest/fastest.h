#pragma once

// The `fastest` layout: an overview of this folder.
//
// THE PROBLEM
//
// Give each block of each movable file one of the open places, so that loading every file once
// takes the least time. A load costs in two ways. Each *visit* to a track costs a seek and the time
// to settle, 0.1 to 0.7 s. And within a visit, a sector that comes round before the loader is ready
// for it costs a revolution, 0.2 s. Files compete for the tracks near the directory and for the
// sectors on them, so this is bin packing with a travelling salesman in every bin.
//
// It can be taken apart, because the two costs hardly touch. What the visits cost depends only on
// how many blocks each file has on each track. What the order costs depends only on one track, and
// on the moment at which each file arrives there.
//
//   lane       the open places that one visit can read: a track, or on a 1581 half of one
//   piece      consecutive blocks of one file on one lane
//   scenario   one loader on a drive of one speed
//
// Both costs come from one Objective (objective.h), which weighs the loaders that are served and
// adds a margin for drives that turn fast or slow.
//
// THREE PHASES
//
// 1. Pack (tracks.h, on a Packing). Files are cut into pieces, the smallest file first, each into
//    the fewest lanes nearest the directory. Every load starts at the directory, so every file
//    pays for its distance once, however short it is: the more files fit close by, the better.
//    This is quick, but the last files get the scraps that the others left, a visit for each.
//
// 2. Improve (tracks.h). A local search lifts a few files out and packs them again in another
//    order, or exchanges pieces between two lanes. Scraps can be joined only by way of a worse
//    packing, so it keeps any change that costs less than a limit, and the limit sinks to zero
//    (threshold accepting). A change touches few files, and Packing prices only those, which is
//    what makes thousands of tries affordable. The price also foresees what phase 3 will find: a
//    block is cheaper on a track whose sectors suit the loader, and dearer on a crowded one.
//
// 3. Order (sectors.h). Lane by lane, outward from the directory as the files go, so that it is
//    known when each piece arrives. A beam search puts a lane's blocks on sectors one at a time,
//    and asks the simulator what each costs. Taking the best next sector each time would leave the
//    last blocks with sectors that are all ill-timed, so it keeps several ways open. It knows no
//    interleave: whatever suits a loader, it finds from the model.
//
// Where the drive was not measured there is no model to ask, and runs.h takes the place of all
// three. skew.h turns the tracks of a finished layout, for a container that can record that.
//
// WHAT HOLDS FOR THE RESULT
//
// No phase looks at where movable blocks are now, the randomness is seeded, and the search counts
// in whole numbers. So every build gives the same layout, and a second run moves nothing. The
// search is not exhaustive, so its result is measured against the disk as found, and taken only if
// it gains more than the model may be wrong by.

#include "../options.h"

namespace cbm_defrag {

Placement fastest(const Volume& volume, const Survey& survey, const Pins& pins,
                  const Options& options);

}  // namespace cbm_defrag
