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
    List& list = listFor(plan);
    list.resize(std::max(list.size(), volume + 1));
    if (!list[volume]) list[volume] = std::make_shared<Inspection>(view);
    return list[volume];
  }

  /// A new plan is to start from where `plan` stands.
  void leave(const Plan& plan) {
    if (plan.hasChangedImage()) {
      if (!original_) original_ = std::move(atStart_);
      atStart_ = std::move(listFor(plan));
    }
    underWay_.clear();
  }

  /// Of the disk as it was loaded; null for a volume that was not inspected then.
  std::vector<const Signs*> originalSigns() {
    const std::lock_guard lock(mutex_);
    std::vector<const Signs*> signs;
    for (const auto& inspection : original_ ? *original_ : atStart_)
      signs.push_back(inspection ? &inspection->signs : nullptr);
    return signs;
  }

 private:
  /// By volume.
  using List = std::vector<std::shared_ptr<const Inspection>>;

  List& listFor(const Plan& plan) {
    if (!plan.hasChangedImage()) return atStart_;
    if (plan.position() != position_) underWay_.clear();
    position_ = plan.position();
    return underWay_;
  }

  /// The const members of Disk fill the lists, and threads may call those at once.
  std::mutex mutex_;
  /// Where the plan starts, and where it stood at `position_`.
  List atStart_;
  List underWay_;
  size_t position_ = 0;
  /// Nothing as long as that is `atStart_`.
  std::optional<List> original_;
};

}  // namespace cbm_defrag
