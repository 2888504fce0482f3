#include "disk_state.h"
#include "layout/fastest/skew.h"
#include "report/trial_findings.h"

namespace cbm_defrag {
namespace {

Error withheld(const Verification& verification) {
  return {"verify-failed", "The result differs from the original, so it is withheld. " +
                               verification.problems.front()};
}

}  // namespace

void Disk::State::addNestedVolumes() {
  std::vector<Volume>& volumes = image.volumes;
  // The list grows as it is read, so partitions within partitions are found too.
  for (size_t parent = 0; parent < volumes.size(); ++parent) {
    if (volumes[parent].format.nesting != Nesting::Partitions) continue;
    const auto inspection = inspect(parent);
    if (inspection->refused) continue;
    for (Volume& nested : nestedVolumes(view(parent), inspection->survey)) {
      nested.parent = parent;
      volumes.push_back(std::move(nested));
    }
  }
}

const Trial* Disk::State::trialOf(size_t volume) {
  const bool holds = heedsTrial && testDrive && testDrive->inspection == inspect(volume);
  return holds ? &testDrive->trial : nullptr;
}

Pins Disk::State::pins(size_t volume, Leeway leeway) {
  const auto inspection = inspect(volume);
  Pins pins = pinBlocks(view(volume), inspection->survey, inspection->signs, leeway.reuse,
                        leeway.precautions);
  const Trial* trial = trialOf(volume);
  if (trial != nullptr && leeway.precautions)
    addPins(pins, view(volume), inspection->survey, *trial);
  return pins;
}

Disk::Disk() : state_(std::make_unique<State>()) {}
Disk::Disk(Disk&& other) noexcept = default;
Disk& Disk::operator=(Disk&& other) noexcept = default;
Disk::~Disk() = default;

Result<Disk> Disk::load(std::vector<uint8_t> bytes) {
  Result<ImageFile> file = ImageFile::open(std::move(bytes));
  if (!file) return file.error();
  Disk disk;
  disk.state_->current.assign(file->original().begin(), file->original().end());
  disk.state_->file = std::move(*file);
  disk.state_->addNestedVolumes();
  return disk;
}

const Image& Disk::image() const { return state_->image; }
VolumeView Disk::view(size_t volume) const { return state_->view(volume); }

VolumeReport Disk::analyze(size_t volume, Reuse reuse, bool precautions) const {
  VolumeReport report = reportOn(view(volume), *state_->inspect(volume),
                                 state_->pins(volume, {reuse, precautions}), precautions);
  if (const Trial* trial = state_->trialOf(volume)) addFindings(report, *trial);
  return report;
}

BlockMap Disk::map(size_t volume, Reuse reuse, bool precautions) const {
  return mapOf(view(volume), *state_->inspect(volume), state_->pins(volume, {reuse, precautions}));
}

const Trial& Disk::trial(TrialObserver* observer) {
  State& state = *state_;
  state.heedsTrial = true;
  if (const Trial* known = state.trialOf(0)) return *known;
  const auto inspection = state.inspect(0);
  Trial trial;
  if (!isOne1541Disk(image())) {
    trial.reason = "it is not a 1541 disk";
  } else if (inspection->refused) {
    trial.reason = "it has no CBM file system";
  } else {
    trial = tryOut(view(0), inspection->survey, inspection->signs,
                   *state.file.surface(state.current), observer);
  }
  state.testDrive = std::make_shared<TestDrive>(TestDrive{inspection, std::move(trial)});
  return state.testDrive->trial;
}

Verification Disk::verify() const {
  const Leeway leeway = state_->leewaySoFar();
  return cbm_defrag::verify(state_->file.original(), state_->current, image().volumes, leeway.reuse,
                            leeway.precautions, state_->inspections.originalSigns());
}

Result<Bytes> Disk::bytes() const {
  const Verification verification = verify();
  if (!verification.ok()) return withheld(verification);
  return state_->file.store(state_->current);
}

Result<Bytes> Disk::bytes(SaveFormat format) const {
  const Verification verification = verify();
  if (!verification.ok()) return withheld(verification);
  State& state = *state_;
  if (!state.file.recordsAnew(format)) return state.file.store(state.current, format);
  // A disk's own loader was timed, by us or by its authors, on tracks that lie as an emulator has
  // them for a D64.
  const auto inspection = state.inspect(0);
  const Trial* trial = state.plannedDrive ? &state.plannedDrive->trial : state.trialOf(0);
  const bool keepsSkew =
      inspection->refused || inspection->signs.mayBringOwnLoader() ||
      (trial != nullptr && (trial->hidesLoader || trial->outcome == Outcome::OwnLoader));
  if (keepsSkew) return state.file.store(state.current, format);
  return state.file.store(
      state.current, format,
      trackStartsFor(image().volumes.front(), inspection->survey, state.options.loader));
}

}  // namespace cbm_defrag
