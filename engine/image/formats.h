#pragma once

// Each format is a description and a BAM layout. No other stage tells formats apart.

#include <optional>

#include "volume.h"

namespace cbm_defrag {

/// Where a volume lies. The image must be long enough to hold it.
struct Site {
  Bytes image;
  size_t offset = 0;
  int tracks = 0;
};

using VolumeMaker = Volume (*)(const Site&);

Volume d64Volume(const Site& site);
Volume d67Volume(const Site& site);
Volume d71Volume(const Site& site);
Volume d81Volume(const Site& site);
/// A D80, or with two sides a D82.
Volume d80Volume(const Site& site);
Volume dnpVolume(const Site& site);

inline constexpr size_t kNativeTrackSize = 256 * kBlockSize;
inline constexpr int kMostNativeTracks = 255;

/// How many tracks the CMD native BAM at the start of `bytes` claims; 0 if there is no such BAM.
int nativeTrackCount(Bytes bytes);

/// The volume in a 1581 partition, if the partition has been formatted as one.
std::optional<Volume> partitionVolume(const VolumeView& parent, BlockRange extent);

/// Whether the header has the marks that formatting leaves. Many a working disk lacks some.
bool looksFormatted(const VolumeView& view);

}  // namespace cbm_defrag
