// fit [LOADER...]: fits the times of each loader in the table to two thirds of its measured loads,
// tests them on the rest, and prints them as the table has them.

#include <algorithm>
#include <cstdio>

#include "measurements.h"
#include "support/random.h"

namespace cbm_defrag::test {
namespace {

constexpr Micros kMillisecond = 1000;
/// The rows cannot tell times apart that are closer.
constexpr Micros kResolution = 100;
/// The table's times stand unless the fit lowers the mean error by this much. So a time that the
/// rows cannot tell keeps the value that it was given, such as the same loader's on another drive.
constexpr double kWorthwhileGain = 0.001;
/// With fewer rows than this it must gain more in proportion, since a few can be fitted by chance.
constexpr double kAmpleRows = 100;

/// A parameter to fit, and the values that are physically plausible for it.
struct Unknown {
  const char* name;
  int32_t LoaderModel::*parameter;
  int low;
  int high;
  /// What `low` and `high` count in.
  int unit = kMillisecond;
};

/// In the order of LoaderModel.
std::vector<Unknown> unknownsOf(Technique technique) {
  using M = LoaderModel;
  const Unknown startup{"startup", &M::startup, 0, 3000};
  const Unknown search{"search", &M::search, 0, 80};
  // The rows tell it only up to whole revolutions, which then count as start-up.
  const Unknown open{"open", &M::open, 0, 350};
  const Unknown step{"step", &M::step, 3, 35};
  const Unknown settle{"perVisit", &M::perVisit, 0, 130};
  if (technique == Technique::ReadAhead) {
    return {startup,
            search,
            open,
            {"perBlock", &M::perBlock, 300, 600},
            step,
            settle,
            {"poll", &M::poll, 12, 18},
            {"decode", &M::decode, 20, 40}};
  }
  if (technique == Technique::WholeTrack) {
    return {startup,
            search,
            {"perBlock", &M::perBlock, 0, 540},
            step,
            {"perVisit", &M::perVisit, 100, 900},
            {"scan", &M::scan, 0, 50},
            {"gather", &M::gather, 0, 400}};
  }
  std::vector<Unknown> unknowns{{"lead", &M::lead, 0, 2, 1},
                                startup,
                                search,
                                open,
                                {"perBlock", &M::perBlock, 10, 120},
                                {"firstBlockExtra", &M::firstBlockExtra, 0, 40},
                                step,
                                settle};
  if (technique == Technique::Guessing) unknowns.push_back({"perGuess", &M::perGuess, 0, 40});
  return unknowns;
}

class Fitter {
 public:
  explicit Fitter(const LoaderModel& given)
      : given_(given),
        unknowns_(unknownsOf(given.technique)),
        loads_(measuredLoads(given.drive, given.loader)) {}

  bool hasRows() const { return !loads_.empty(); }

  /// Missed revolutions make the error a staircase, so this is a random search, not a descent.
  LoaderModel fit() {
    constexpr int kStarts = 12;
    LoaderModel best = improved(given_);
    for (int start = 0; start < kStarts; ++start) {
      LoaderModel model = given_;
      for (const Unknown& unknown : unknowns_)
        model.*unknown.parameter = unknown.unit * random_.between(unknown.low, unknown.high);
      model = improved(model);
      if (errorOn(model) < errorOn(best)) best = model;
    }
    const auto rows = static_cast<double>(errorOf(given_, loads_, false).rows);
    if (errorOn(given_) - errorOn(best) < kWorthwhileGain * std::max(1.0, kAmpleRows / rows))
      return given_;
    const double least = errorOn(best);
    for (const Unknown& unknown : unknowns_) {
      LoaderModel nearer = best;
      nearer.*unknown.parameter = given_.*unknown.parameter;
      if (errorOn(nearer) - least < kWorthwhileGain / 2) best = nearer;
    }
    return best;
  }

  void print(const LoaderModel& model) const {
    const FitError fitted = errorOf(model, loads_, false);
    const FitError tested = errorOf(model, loads_, true);
    std::printf("%s, %s: fitted on %zu rows, %.2f%%; held out %zu, mean %.2f%%, worst %.1f%%\n ",
                std::string(nameOf(model.loader)).c_str(), nameOf(model.drive).c_str(), fitted.rows,
                100 * fitted.mean, tested.rows, 100 * tested.mean, 100 * tested.worst);
    for (const Unknown& unknown : unknowns_) {
      const int32_t value = model.*unknown.parameter;
      if (value != 0) std::printf(" .%s = %s,", unknown.name, asLiteral(value).c_str());
    }
    std::printf("\n");
  }

 private:
  static std::string asLiteral(int32_t value) {
    std::string digits = std::to_string(value);
    for (int at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, "'");
    return digits;
  }

  double errorOn(const LoaderModel& model) const { return errorOf(model, loads_, false).mean; }

  /// Moves up to three parameters at a time, by anything from half their range to a thousandth.
  LoaderModel improved(LoaderModel model) {
    constexpr int kSteps = 4000;
    double error = errorOn(model);
    for (int step = 0; step < kSteps; ++step) {
      LoaderModel trial = model;
      for (int changes = random_.between(1, 3); changes > 0; --changes) {
        const auto& [name, parameter, low, high, unit] = unknowns_[random_.below(unknowns_.size())];
        const int grain = std::min(unit, kResolution);
        const int reach = std::max(1, (high - low) * unit / grain >> random_.between(1, 10));
        trial.*parameter = std::clamp(trial.*parameter + grain * random_.between(-reach, reach),
                                      unit * low, unit * high);
      }
      const double trialError = errorOn(trial);
      if (trialError > error) continue;
      model = trial;
      error = trialError;
    }
    return model;
  }

  LoaderModel given_;
  std::vector<Unknown> unknowns_;
  std::vector<MeasuredLoad> loads_;
  Random random_{1};
};

}  // namespace
}  // namespace cbm_defrag::test

int main(int count, char** arguments) {
  using namespace cbm_defrag;
  std::vector<Loader> loaders;
  for (const char* name : std::span(arguments, count).subspan(1)) {
    const std::optional<Loader> loader = loaderNamed(name);
    if (!loader) {
      std::fprintf(stderr, "%s is not in engine/timing/loader_table.h.\n", name);
      return 2;
    }
    loaders.push_back(*loader);
  }
  if (loaders.empty()) {
    for (const LoaderInfo& info : allLoaders()) loaders.push_back(info.loader);
  }
  for (const Loader loader : loaders) {
    bool measured = false;
    for (const Drive drive : allLoaders()[static_cast<size_t>(loader)].drives) {
      test::Fitter fitter(*modelOf(loader, drive));
      if (!fitter.hasRows()) continue;
      fitter.print(fitter.fit());
      measured = true;
    }
    if (measured) continue;
    std::fprintf(stderr, "tests/data/timing has no rows for %s.\n",
                 std::string(nameOf(loader)).c_str());
    return 1;
  }
}
