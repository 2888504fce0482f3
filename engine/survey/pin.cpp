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
    {"read-by-number", "In the test drive, the program read by place, not by name."},
    {"own-loader", "The disk is tuned for its own loader."},
    {"unseen-loader",
     "The disk's own loader may need this place: the test drive could not follow all of it."},
    {"start-listed", "A table elsewhere on the disk lists where files start."},
    {"shadow-directory", "A second directory depends on this place."},
    {"geos-boot", "GEOS boots from fixed places."},
    {"transwarp", "The Transwarp loader reads whole tracks by their number."},
    {"unread", "The file has a sector that the dump could not read."},
    {"odd-track", "Its track is not standard, which may be copy protection."},
}};

static_assert(!kPinTexts.back().code.empty(), "Each pin needs its text");

}  // namespace

PinText describe(Pin pin) { return kPinTexts[static_cast<size_t>(pin)]; }

}  // namespace cbm_defrag
