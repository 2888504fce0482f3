#include "forecast.h"

#include <algorithm>

#include "../layout/fastest/objective.h"

namespace cbm_defrag {

Pin pinOf(const File& file, const Pins& pins) {
  Pin pin = file.extent.size() != 0 ? Pin::Partition : Pin::None;
  // The block that is the cause says more than the others.
  for (const BlockIndex block : file.blocks) {
    if (pin == Pin::None || pin == Pin::SameFile) pin = pins[block];
  }
  return pin;
}

std::vector<Kept> keptFiles(const Survey& survey, const Pins& pins) {
  std::vector<Kept> kept(kPinCount);
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    const Pin pin = pinOf(file, pins);
    if (pin == Pin::None || file.blocks.empty()) continue;
    kept[static_cast<size_t>(pin)].pin = pin;
    kept[static_cast<size_t>(pin)].files.push_back(static_cast<FileId>(index));
  }
  std::erase_if(kept, [](const Kept& some) { return some.files.empty(); });
  return kept;
}

int64_t microsSaved(const Effort& before, const Effort& after, Drive drive,
                    const Options& options) {
  std::optional<int64_t> most;
  for (const LoaderModel& model : loadersFor(drive)) {
    if (!serves(drive, options.loader, model)) continue;
    const int64_t saved = before.of(model.loader) - after.of(model.loader);
    most = std::max(most.value_or(saved), saved);
  }
  return most.value_or(0);
}

int64_t microsSavedWithOwnLoader(const Forecast& forecast, const Survey& survey, const Trial& trial,
                                 const Options& options) {
  const std::vector<FileId> own = filesOfOwnLoader(survey, trial.reading);
  Effort before;
  Effort after;
  size_t ownBlocks = 0;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    if (std::find(own.begin(), own.end(), static_cast<FileId>(index)) != own.end()) {
      ownBlocks += survey.files[index].blocks.size();
    } else {
      before += forecast.before.files[index];
      after += forecast.after.files[index];
    }
  }
  const auto [times, moved, tuned] = *forecast.ownLoader;
  const auto seen = static_cast<int64_t>(std::max<size_t>(trial.ownBlocks, 1));
  const int64_t ownSaved = !moved ? 0
                                  : (times.before - times.after) *
                                        std::max(static_cast<int64_t>(ownBlocks), seen) / seen;
  return ownSaved + microsSaved(before, after, Drive::Cbm1541, options);
}

}  // namespace cbm_defrag
