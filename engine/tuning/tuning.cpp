#include "tuning.h"

#include <algorithm>
#include <array>

#include "../layout/layout.h"
#include "../layout/own_loader.h"
#include "../trial/stopwatch.h"

namespace cbm_defrag {
namespace {

/// Less is within what one boot differs from the next on a real machine.
constexpr double kWorthwhileRatio = 0.98;
/// Moving other files must not cost the own loader more than this.
constexpr double kTolerableRatio = 1.01;

constexpr Micros kSector = 10'000;
using Rounds = std::array<Fit, 4>;
/// The first round finds the pace, and the next corrects it. The last two follow each block.
constexpr Rounds kRoundsInOrder{
    {{}, {}, {.eachBlock = true}, {.eachBlock = true, .extra = kSector / 2}}};
/// How such a loader fares with a spacing is hard to foresee, so several are tried.
constexpr Rounds kRoundsInAnyOrder{
    {{}, {.extra = kSector}, {.extra = 2 * kSector}, {.extra = 4 * kSector}}};
/// One failure may be a key that came at another moment. After these, the loader needs its places.
constexpr int kMostFailuresInARow = 2;

class Tuner {
 public:
  Tuner(Workbench& bench, const Pins& pins, const Options& options)
      : bench_(bench),
        volume_(bench.volume()),
        survey_(bench.survey()),
        pins_(pins),
        options_(options) {}

  /// Null if no layout received the same data.
  const Attempt* bestAttempt() {
    Options asDos = options_;
    asDos.layout = Layout::Dos;
    asDos.interleave = std::nullopt;
    const Attempt& probe = bench_.attempt(pins_, layOut(volume_, survey_, pins_, asDos), nullptr);
    if (probe.reading.ownReads == 0) return nullptr;
    const std::vector<FileId> files = filesOfOwnLoader(survey_, probe.reading);
    const Platter platter(volume_, {});
    std::vector<const Reading*> readings{&probe.reading};
    const Attempt* best = nullptr;
    Placement bestOwn;
    double least = 0;
    int failures = probe.receivesTheSame ? 0 : 1;
    const bool inOrder = probe.reading.technique == Technique::BlockByBlock;
    for (const Fit fit : inOrder ? kRoundsInOrder : kRoundsInAnyOrder) {
      const LoaderProfile profile = profileOf(platter, survey_, readings);
      Placement own = layOutForOwnLoader(volume_, survey_, pins_, options_, profile, files, fit);
      const Attempt& attempt =
          bench_.attempt(pins_, withTheRest(own, files, std::nullopt), &probe.reading);
      const Comparison result = compare(survey_, probe.reading, attempt.reading);
      failures = attempt.receivesTheSame ? 0 : failures + 1;
      if (failures == kMostFailuresInARow) break;
      if (inOrder && attempt.receivesTheSame) readings.push_back(&attempt.reading);
      const double score = result.files.ratio() + result.throughout.ratio();
      if (!attempt.receivesTheSame || (best != nullptr && score >= least)) continue;
      best = &attempt;
      bestOwn = std::move(own);
      least = score;
    }
    if (best == nullptr || !options_.loader) return best;
    const Attempt& named =
        bench_.attempt(pins_, withTheRest(bestOwn, files, options_.loader), &probe.reading);
    const bool asGood =
        named.comparison.files.ratio() <= kTolerableRatio * best->comparison.files.ratio();
    return named.receivesTheSame && asGood ? &named : best;
  }

 private:
  /// `own`, with the files that DOS loads laid out for `loader` in the space that is left.
  Placement withTheRest(Placement own, std::span<const FileId> files,
                        std::optional<Loader> loader) const {
    const std::vector<uint8_t> image = bench_.imageWith(pins_, own);
    const Survey moved = survey({volume_, image});
    Pins pins = pins_;
    for (const FileId file : files) pinFile(pins, moved, file, Pin::OwnLoader);
    Options options = options_;
    options.loader = loader;
    options.reinterleaveDirectory = false;
    const Placement rest = layOut(volume_, moved, pins, options);
    for (const BlockIndex block : survey_.found) own[block] = rest[own[block]];
    return own;
  }

  Workbench& bench_;
  const Volume& volume_;
  const Survey& survey_;
  const Pins& pins_;
  const Options& options_;
};

bool gains(const Comparison& comparison) {
  return comparison.files.ratio() <= kWorthwhileRatio && comparison.throughout.ratio() <= 1;
}

}  // namespace

Tuning tune(Workbench& bench, Pins& pins, const Options& options) {
  const Volume& volume = bench.volume();
  const Survey& survey = bench.survey();
  const Reading& asFound = bench.trial().reading;
  const bool fastest = options.layout == Layout::Fastest;
  const auto attemptAsAsked = [&] {
    return &bench.attempt(pins, layOut(volume, survey, pins, options), &asFound);
  };

  const bool readsMovableFiles =
      std::any_of(asFound.files.begin(), asFound.files.end(), [&](const FileRead& file) {
        return file.own && pins[survey.file(file.file).blocks.front()] == Pin::None;
      });
  const Attempt* first = nullptr;
  if (readsMovableFiles)
    first = fastest ? Tuner(bench, pins, options).bestAttempt() : attemptAsAsked();
  const bool works = first != nullptr && first->receivesTheSame;
  if (works && (!fastest || gains(first->comparison)))
    return {first, {first->comparison.files, first != &bench.asFound(), false}};

  const Pin reason = works ? Pin::OwnLoader : Pin::UnseenLoader;
  for (const FileId file : filesOfOwnLoader(survey, asFound)) pinFile(pins, survey, file, reason);
  const Attempt* rest = attemptAsAsked();
  if (rest->receivesTheSame && (!fastest || rest->comparison.files.ratio() <= kTolerableRatio))
    return {rest, {rest->comparison.files, false, works}};
  for (const BlockIndex block : survey.found) {
    if (pins[block] == Pin::None) pins[block] = reason;
  }
  return {&bench.asFound(), {bench.asFound().comparison.files, false, works}};
}

}  // namespace cbm_defrag
