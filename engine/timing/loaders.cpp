#include "loaders.h"

namespace cbm_defrag {
namespace {

static_assert(nameOf(Loader::Kernal) == "kernal" && nameOf(Loader::Epyx) == "epyx" &&
                  nameOf(Loader::Fc3) == "fc3" && nameOf(Loader::Ar6) == "ar6" &&
                  nameOf(Loader::C128) == "c128",
              "A new loader goes at the end of the table.");

constexpr auto kInfos = [] {
  std::array<LoaderInfo, kLoaderTable.size()> infos;
  for (size_t at = 0; at < infos.size(); ++at) {
    const auto& [id, label, models, aliases] = kLoaderTable[at];
    infos[at] = {static_cast<Loader>(at), id, aliases, label, {}, models.begin()->technique};
    for (const LoaderModel& model : models) infos[at].drives.add(model.drive);
  }
  return infos;
}();

constexpr auto kModelsByDrive = [] {
  std::array<Few<LoaderModel, kLoaderTable.size()>, kMeasuredDrives> byDrive;
  for (size_t at = 0; at < kLoaderTable.size(); ++at) {
    for (LoaderModel model : kLoaderTable[at].models) {
      model.loader = static_cast<Loader>(at);
      byDrive[static_cast<size_t>(model.drive)].add(model);
    }
  }
  return byDrive;
}();

}  // namespace

std::string_view nameOf(Technique technique) {
  switch (technique) {
    case Technique::ReadAhead:
      return "read-ahead";
    case Technique::BlockByBlock:
      return "block-by-block";
    case Technique::WholeTrack:
      return "whole-track";
    case Technique::Guessing:
      return "guessing";
  }
  return {};
}

std::span<const LoaderInfo> allLoaders() { return kInfos; }

std::optional<Loader> loaderNamed(std::string_view name) {
  for (const LoaderInfo& info : kInfos) {
    if (info.id == name) return info.loader;
    for (const std::string_view alias : info.aliases) {
      if (alias == name) return info.loader;
    }
  }
  return std::nullopt;
}

std::span<const LoaderModel> loadersFor(Drive drive) {
  if (drive == Drive::Unmeasured) return {};
  const auto& models = kModelsByDrive[static_cast<size_t>(drive)];
  return {models.begin(), models.size()};
}

const LoaderModel* modelOf(Loader loader, Drive drive) {
  for (const LoaderModel& model : loadersFor(drive)) {
    if (model.loader == loader) return &model;
  }
  return nullptr;
}

}  // namespace cbm_defrag
