#include "pin.h"

#include <array>

namespace cbm_defrag {
namespace {

constexpr std::array<PinText, kPinCount> kPinTexts{{
    {"", ""},
    {"system", "The header and the BAM have fixed places."},
    {"directory", "The drive or a program expects this directory block here."},
    {"boot", "A C128 reads boot blocks by their number."},
    {"reserved", "The drive keeps this block for itself."},
    {"partition", "A partition is a fixed stretch of the disk."},
    {"no-bam", "No BAM covers this track."},
    {"bad-block", "It has an error code, which belongs to this place on the disk."},
    {"damaged", "A damaged file or directory reaches it."},
    {"referenced", "Something that cannot be updated may name it by its place."},
    {"same-file", "Another block of the same file is pinned."},
    {"unwritable-entry", "Its directory entry is in a block that must not be written."},
    {"unwritable-bam", "The BAM cannot be updated."},
    {"orphan", "It is allocated, though no file owns it. A program may read it by number."},
    {"leftover", "The BAM calls it free, but it holds data."},
    {"refused", "This is not a CBM file system."},
    {"read-by-number", "In the test drive, the program went to it by its place, not by its name."},
    {"own-loader", "The disk is tuned for its own loader."},
    {"unseen-loader",
     "The disk seems to have its own loader, which the test drive could not follow."},
    {"start-listed", "The place where its file starts is written down elsewhere on the disk."},
    {"shadow-directory", "It is part of a second directory, or of a file that is listed there."},
    {"geos-boot", "GEOS needs it here in order to boot."},
    {"transwarp", "The Transwarp loader reads this track by its number."},
    {"unread", "The dump could not read this block, or another of the same file."},
    {"odd-track", "Its track is not standard, which may be copy protection."},
}};

static_assert(!kPinTexts.back().code.empty(), "Each pin needs its text");

}  // namespace

PinText describe(Pin pin) { return kPinTexts[static_cast<size_t>(pin)]; }

}  // namespace cbm_defrag
