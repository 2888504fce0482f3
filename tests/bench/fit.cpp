// Fits each loader's parameters to two thirds of the measured loads and tests them on the rest.

#include <algorithm>
#include <cstdio>

#include "measurements.h"
#include "support/random.h"

namespace cbm_defrag::test {
namespace {

/// A parameter to fit, and the values that are physically plausible for it, in milliseconds.
struct Unknown {
  Micros LoaderModel::*parameter;
  int low;
  int high;
};

struct Job {
  const char* name;
  Drive drive;
  /// With the parameters that the rows cannot tell.
  LoaderModel model;
  std::vector<Unknown> unknowns;
};

constexpr Micros kResolution = 100;

/// Missed revolutions make the error a staircase, so this is a random search, not a descent.
LoaderModel fit(const Job& job, const std::vector<MeasuredLoad>& loads) {
  constexpr int kStarts = 16;
  constexpr int kSteps = 2500;
  Random random(1);
  LoaderModel best = job.model;
  double leastError = 1e9;
  for (int start = 0; start < kStarts; ++start) {
    LoaderModel model = job.model;
    for (const auto& [parameter, low, high] : job.unknowns)
      model.*parameter = 1000 * random.between(low, high);
    double error = 1e9;
    for (int step = 0; step < kSteps; ++step) {
      LoaderModel trial = model;
      for (int changes = random.between(1, 3); changes > 0; --changes) {
        const auto& [parameter, low, high] = job.unknowns[random.below(job.unknowns.size())];
        const int reach = std::max(1, (high - low) * 1000 / kResolution >> random.between(1, 8));
        const Micros moved = trial.*parameter + kResolution * random.between(-reach, reach);
        trial.*parameter = std::clamp(moved, 1000 * low, 1000 * high);
      }
      const double trialError = errorOf(job.drive, trial, loads, false).mean;
      if (trialError > error) continue;
      model = trial;
      error = trialError;
    }
    if (error < leastError) {
      best = model;
      leastError = error;
    }
  }
  return best;
}

LoaderModel run(const Job& job) {
  const std::vector<MeasuredLoad> loads = measuredLoads(job.drive, job.model.loader);
  const LoaderModel model = fit(job, loads);
  const FitError fitted = errorOf(job.drive, model, loads, false);
  const FitError tested = errorOf(job.drive, model, loads, true);
  std::printf("%-12s %7d %6d %6d %8d %5d %5d %8d %5d %6d | %3zu %5.2f%% | %3zu %5.2f%% %5.1f%%\n",
              job.name, model.startup, model.search, model.open, model.perBlock,
              model.firstBlockExtra, model.step, model.perVisit, model.poll, model.decode,
              fitted.rows, 100 * fitted.mean, tested.rows, 100 * tested.mean, 100 * tested.worst);
  return model;
}

void fitAll() {
  using M = LoaderModel;
  using enum Loader;
  using enum Technique;
  const Unknown startup{&M::startup, 500, 3000};
  const Unknown search{&M::search, 50, 80};
  const Unknown step{&M::step, 10, 35};
  const Unknown open{&M::open, 0, 199};
  const Unknown bus{&M::perBlock, 500, 540};
  std::printf(
      "microseconds startup search   open perBlock first  step perVisit  poll decode |"
      " fitted     | held out: mean, worst\n");
  const M kernal = run({"kernal 1541",
                        Drive::Cbm1541,
                        {Kernal, ReadAhead},
                        {startup,
                         search,
                         open,
                         bus,
                         {&M::step, 28, 32},
                         {&M::perVisit, 60, 110},
                         {&M::poll, 12, 18},
                         {&M::decode, 20, 40}}});
  run({"epyx 1541",
       Drive::Cbm1541,
       {.loader = Epyx, .technique = BlockByBlock, .lead = 2},
       {startup,
        search,
        {&M::open, 150, 349},
        {&M::perBlock, 50, 65},
        {&M::firstBlockExtra, 0, 40},
        {&M::step, 28, 32},
        {&M::perVisit, 60, 130}}});
  run({"fc3 1541",
       Drive::Cbm1541,
       {Fc3, WholeTrack},
       {startup, search, step, {&M::perBlock, 0, 80}, {&M::perVisit, 200, 900}}});
  run({"ar6 1541",
       Drive::Cbm1541,
       {Ar6, WholeTrack},
       {startup, step, {&M::perBlock, 0, 80}, {&M::perVisit, 200, 900}}});

  // The 1571's rows have no long directory, and with the stock loader no long seek.
  run({"kernal 1571", Drive::Cbm1571, kernal, {bus, {&M::decode, 20, 40}}});
  run({"c128 1571",
       Drive::Cbm1571,
       {.loader = C128, .technique = BlockByBlock, .search = kernal.search},
       {startup, open, {&M::perBlock, 20, 45}, step, {&M::perVisit, 20, 110}}});

  // All of the 1581's files have 100 blocks, so its start-up cannot be told from its pace.
  constexpr Micros kAssumedStartup = 1'000'000;
  for (const Loader loader : {Kernal, C128}) {
    run({loader == Kernal ? "kernal 1581" : "c128 1581",
         Drive::Cbm1581,
         {.loader = loader, .technique = WholeTrack, .startup = kAssumedStartup},
         {{&M::perBlock, 0, 540}, {&M::step, 3, 20}, {&M::perVisit, 100, 400}}});
  }
}

}  // namespace
}  // namespace cbm_defrag::test

int main() { cbm_defrag::test::fitAll(); }
