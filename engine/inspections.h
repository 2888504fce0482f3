#pragma once

#include <algorithm>
#include <memory>
#include <mutex>

#include "plan/plan.h"
#include "report/inspection.h"

namespace cbm_defrag {

/// Inspects each volume once for each state of the disk. Only a plan changes a disk, so the plan's
/// position tells whether what is kept still holds.
class Inspections {
 public:
  std::shared_ptr<const Inspection> of(size_t volume, const VolumeView& view, const Plan& plan) {
    const std::lock_guard lock(mutex_);
    follow(plan);
    kept_.resize(std::max(kept_.size(), volume + 1));
    original_.resize(kept_.size());
    if (!kept_[volume]) kept_[volume] = std::make_shared<Inspection>(view);
    if (untouched_ && !plan.hasChangedImage()) original_[volume] = kept_[volume];
    return kept_[volume];
  }

  /// A new plan is to start from where `plan` stands.
  void leave(const Plan& plan) {
    follow(plan);
    untouched_ = untouched_ && !plan.hasChangedImage();
    stamp_ = {};
  }

  /// Of the disk as it was loaded; null for a volume that was not inspected then.
  std::vector<const Signs*> originalSigns() {
    const std::lock_guard lock(mutex_);
    std::vector<const Signs*> signs;
    for (const auto& inspection : original_)
      signs.push_back(inspection ? &inspection->signs : nullptr);
    return signs;
  }

 private:
  using List = std::vector<std::shared_ptr<const Inspection>>;
  /// A plan without steps can still free orphans, hence the flag.
  using Stamp = std::pair<size_t, bool>;

  void follow(const Plan& plan) {
    const Stamp now{plan.position(), plan.hasChangedImage()};
    if (now != stamp_) kept_.assign(kept_.size(), nullptr);
    stamp_ = now;
  }

  /// The const members of Disk fill the lists, and threads may call those at once.
  std::mutex mutex_;
  List kept_;
  List original_;
  Stamp stamp_;
  bool untouched_ = true;
};

}  // namespace cbm_defrag
