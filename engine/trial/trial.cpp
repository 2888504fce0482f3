#include "trial.h"

#include <algorithm>
#include <array>

#include "stopwatch.h"

namespace cbm_defrag {
namespace {

/// From fewer blocks and no whole file, too little is known of a loader to move anything.
constexpr size_t kLeastBlocksSeen = 10;

void addOnce(std::vector<FileId>& files, FileId file) {
  if (file != kNoFile && std::find(files.begin(), files.end(), file) == files.end())
    files.push_back(file);
}

Cycle readingTimeOf(const Survey& survey, const Reading& reading) {
  std::optional<Cycle> time;
  for (const FileRead& file : reading.files)
    time = std::max(time, reading.clockAtEndOf(survey, file.file));
  return time.value_or(reading.sightings.back().clock);
}

void listWhatWasRead(Trial& trial, const Geometry& geometry, const Survey& survey) {
  const Reading& reading = trial.reading;
  PerBlock<uint8_t> seen(geometry.blockCount());
  for (const Sighting& sighting : reading.sightings) {
    const FileRead* file = reading.find(sighting.file);
    if (!sighting.own || (file != nullptr && file->own)) addOnce(trial.filesRead, sighting.file);
    const BlockIndex place = geometry.index(sighting.read.block);
    if (!sighting.own || place == kNoBlock || seen[place] != 0) continue;
    seen[place] = 1;
    ++trial.ownBlocks;
  }
  for (const BlockIndex place : reading.byNumber) {
    addOnce(trial.filesRead, survey.owner[place]);
    addOnce(trial.filesByNumber, survey.owner[place]);
  }
}

}  // namespace

std::string_view nameOf(Outcome outcome) {
  constexpr std::array<std::string_view, 4> kNames{"own-loader", "dos", "lost", "not-tried"};
  return kNames[static_cast<size_t>(outcome)];
}

Trial tryOut(const VolumeView& view, const Survey& survey, const Signs& signs, Surface surface,
             TrialObserver* observer) {
  const Geometry& geometry = view.geometry();
  Trial trial;
  trial.boot = boot(std::move(surface), {.observer = observer});
  const MachineRecord& record = trial.boot.record;
  trial.reason = trial.boot.reason;
  if (!record.firstLoadEnd && record.state != MachineState::Lost) {
    if (trial.reason.empty()) trial.reason = "the first program never finished loading";
    return trial;
  }
  trial.reading = interpret(geometry, survey, everythingInPlace(geometry.blockCount()), record);
  listWhatWasRead(trial, geometry, survey);

  const bool sawDriveCode = record.uploaded || record.driveCodeAt;
  if (record.state == MachineState::Lost) {
    trial.outcome = Outcome::Lost;
    trial.hidesLoader = sawDriveCode || signs.driveCode;
  } else if (trial.reading.ownReads == 0) {
    trial.outcome = Outcome::Dos;
    trial.hidesLoader = sawDriveCode;
  } else {
    trial.outcome = Outcome::OwnLoader;
    trial.readingTime = readingTimeOf(survey, trial.reading);
    const std::vector<FileRead>& files = trial.reading.files;
    trial.hidesLoader = trial.ownBlocks < kLeastBlocksSeen &&
                        std::none_of(files.begin(), files.end(),
                                     [](const FileRead& file) { return file.own && file.last; });
    const std::array<const Reading*, 1> readings{&trial.reading};
    const LoaderModel model = profileOf(Platter(view.volume(), {}), survey, readings).model;
    if (model.perBlock != 0) trial.loader = model;
  }
  return trial;
}

void addPins(Pins& pins, const VolumeView& view, const Survey& survey, const Trial& trial) {
  for (const FileId file : trial.filesByNumber) pinFile(pins, survey, file, Pin::ReadByNumber);
  for (const BlockIndex place : trial.reading.byNumber) {
    if (pins[place] == Pin::None) pins[place] = Pin::ReadByNumber;
  }
  // A loader that knows some blocks by their number may later go to any file that way.
  for (size_t index = 0; trial.reading.ownByNumber && index < survey.files.size(); ++index) {
    const FileRead* read = trial.reading.find(static_cast<FileId>(index));
    if (read == nullptr || !read->own)
      pinFile(pins, survey, static_cast<FileId>(index), Pin::UnseenLoader);
  }
  // One that keeps data outside the files may later read any block, even a free and blank one.
  const std::vector<BlockIndex>& places = trial.reading.byNumber;
  const bool outsideFiles =
      trial.reading.ownByNumber && std::any_of(places.begin(), places.end(), [&](BlockIndex place) {
        return survey.role[place] == Role::Unowned;
      });
  if (!trial.hidesLoader && !outsideFiles) return;
  for (const BlockIndex block : pins.blocks()) {
    const bool owned = survey.role[block] != Role::Unowned;
    const bool held =
        (trial.hidesLoader && (owned || !view.isFree(block))) || (outsideFiles && !owned);
    if (held && pins[block] == Pin::None) pins[block] = Pin::UnseenLoader;
  }
}

std::vector<FileId> filesOfOwnLoader(const Survey& survey, const Reading& reading) {
  std::vector<uint8_t> byDos(survey.files.size());
  for (const Sighting& sighting : reading.sightings) {
    if (sighting.file != kNoFile && !sighting.own) byDos[number(sighting.file)] = 1;
  }
  std::vector<FileId> files;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const auto id = static_cast<FileId>(index);
    const FileRead* read = reading.find(id);
    if (byDos[index] == 0 || (read != nullptr && read->own)) files.push_back(id);
  }
  return files;
}

}  // namespace cbm_defrag
