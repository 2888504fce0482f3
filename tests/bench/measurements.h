#pragma once

// The LOAD times in tests/data/timing, and how well a model predicts them.

#include <string>
#include <vector>

#include "timing/simulator.h"

namespace cbm_defrag::test {

struct MeasuredLoad {
  std::string table;
  std::string name;
  /// How the drive differed from the usual one; "-" for not at all.
  std::string options;
  /// The disk as it turned for this row.
  Platter platter;
  double seconds = 0;
  std::vector<BlockAddress> directory;
  std::vector<BlockAddress> blocks;
  /// Every third row of a loader and drive is kept from the fit, to test it.
  bool heldOut = false;
};

/// "1541", as the rows have it.
std::string nameOf(Drive drive);

/// An empty disk of the kind that the drive was measured with.
const Volume& volumeOn(Drive drive);

/// The rows of one loader on one drive. Rows with a running motor are left out: no model has one.
std::vector<MeasuredLoad> measuredLoads(Drive drive, Loader loader);

double predictSeconds(const LoaderModel& model, const MeasuredLoad& load);

struct FitError {
  size_t rows = 0;
  double mean = 0;
  double worst = 0;
};

/// Relative error over the rows that are held out, or over those that are not.
FitError errorOf(const LoaderModel& model, const std::vector<MeasuredLoad>& loads, bool heldOut);

}  // namespace cbm_defrag::test
