#pragma once

#include "walk.h"

namespace cbm_defrag {

inline constexpr size_t kGeosBorderPointer = 0xAB;

bool hasGeosSignature(Block header);

/// Most disks with GEOS files lack the signature, and other tools keep data of their own in the
/// GEOS fields of an entry. So the info block decides.
bool isGeosFile(const Walk& walk, const Entry& entry);

/// Claims the info block and the chain, or the index and its records.
void walkGeosFile(Walk& walk, FileId id);

/// For an entry whose GEOS fields are set but not believed: casts doubt on all that they name.
void doubtGeosFields(Walk& walk, const Entry& entry);

/// A boot file, or a part of GEOS itself.
bool isGeosSystemFile(const VolumeView& view, const File& file);

bool isGeosBootDisk(const VolumeView& view, const Survey& survey);

}  // namespace cbm_defrag
