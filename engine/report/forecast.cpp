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

int64_t microsSaved(const Forecast& forecast, Drive drive, const Options& options) {
  std::optional<int64_t> most;
  for (const LoaderModel& model : loadersFor(drive)) {
    if (!serves(drive, options.loader, model)) continue;
    const int64_t saved =
        forecast.before.total.of(model.loader) - forecast.after.total.of(model.loader);
    most = std::max(most.value_or(saved), saved);
  }
  return most.value_or(0);
}

}  // namespace cbm_defrag
