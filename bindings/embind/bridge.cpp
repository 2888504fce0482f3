// What JavaScript sees of the engine. Only bindings/module calls it, with arguments that it has
// checked, and copies each view of the heap before the next call.

#include <emscripten/bind.h>
#include <emscripten/heap.h>
#include <emscripten/val.h>

#include <algorithm>
#include <cstdlib>

#include "layout/choices.h"
#include "methods.h"
#include "serialise.h"

namespace cbm_defrag {
namespace {

using emscripten::val;

template <class T>
val viewOf(const T* data, size_t size) {
  return val(emscripten::typed_memory_view(size, data));
}

/// The size of all images that are open.
size_t bytesOpen = 0;

/// Without exceptions a failed allocation ends the module, so ask first: for the new image twice,
/// and for the surveys and plans of every open one.
bool hasRoomFor(size_t size) {
  constexpr size_t kLeastWorkingMemory = 1 << 20;
  void* volatile probe = std::malloc(2 * size + (bytesOpen + size) / 2 + kLeastWorkingMemory);
  const bool granted = probe != nullptr;
  std::free(probe);
  return granted;
}

/// Hands the test drive's progress to a JavaScript function.
class Reporter final : public TrialObserver {
 public:
  explicit Reporter(val function) : function_(std::move(function)) {}
  TrialObserver* ifWanted() { return function_.isUndefined() ? nullptr : this; }
  void onProgress(const TrialProgress& progress) override { function_(toJson(progress)); }

 private:
  val function_;
};

class Bridge {
 public:
  ~Bridge() { bytesOpen -= size_; }

  /// Room for the image, to be filled before open(). Null when memory is short.
  val input(size_t size) {
    if (!hasRoomFor(size)) return val::null();
    bytesOpen += size_ = size;
    input_.resize(size);
    return viewOf(input_.data(), size);
  }

  val sample(uint32_t seed) {
    input_ = sampleDisk(seed);
    return viewOf(input_.data(), input_.size());
  }

  val gameSample() {
    input_ = gameSampleDisk();
    return viewOf(input_.data(), input_.size());
  }

  std::string open() {
    Result<Disk> loaded = Disk::load(std::move(input_));
    if (!loaded) return toJson(loaded.error());
    disk_ = std::move(*loaded);
    return toJson(disk_->image());
  }

  std::string analyze(const std::string& reuse, bool precautions) const {
    std::vector<VolumeReport> reports;
    for (size_t volume = 0; volume < disk_->image().volumes.size(); ++volume)
      reports.push_back(disk_->analyze(volume, *chosen(kReuseLevels, reuse), precautions));
    return toJson(disk_->image(), reports);
  }

  std::string mapKey(size_t volume) const { return mapKeyToJson(disk_->image().volumes[volume]); }

  /// Four columns: role, pin, owner and order.
  val map(size_t volume, const std::string& reuse, bool precautions) {
    const BlockMap map = disk_->map(volume, *chosen(kReuseLevels, reuse), precautions);
    const size_t rows = map.role.blocks().size();
    table_.resize(4 * rows);
    for (const BlockIndex block : map.role.blocks()) {
      setRow(number(block),
             {static_cast<uint32_t>(map.role[block]), static_cast<uint32_t>(map.pin[block]),
              static_cast<uint32_t>(map.owner[block]), map.order[block]});
    }
    return viewOf(table_.data(), table_.size());
  }

  val block(size_t volume, int track, int sector) const {
    const VolumeView view = disk_->view(volume);
    const BlockIndex block = view.geometry().index({track, sector});
    return block == kNoBlock ? val::null() : viewOf(view.read(block).data(), kBlockSize);
  }

  std::string trial(const val& onProgress) {
    return toJson(disk_->trial(Reporter(onProgress).ifWanted()));
  }

  /// `when` is "now", "before" or "after". The loader "own" is the disk's. -1 stands for all files.
  std::string timeline(const std::string& when, const std::string& loader, size_t volume,
                       int file) {
    const When planned = when == "before" ? When::BeforePlan : When::AfterPlan;
    const When state = when == "now" ? When::Now : planned;
    const std::optional<Loader> named = loaderNamed(loader);
    const auto one = file < 0 ? std::nullopt : std::optional(static_cast<FileId>(file));
    Result<Timeline> made =
        named ? disk_->timeline(state, *named, volume, one) : disk_->replay(state);
    return made ? toJson(*made) : toJson(made.error());
  }

  std::string plan(const val& given, const val& onProgress) {
    const auto text = [&](const char* key) { return given[key].as<std::string>(); };
    const auto flag = [&](const char* key) { return given[key].isTrue(); };
    Options options{.layout = *chosen(kLayouts, text("layout")),
                    .loader = loaderNamed(text("loader")),
                    .reuse = *chosen(kReuseLevels, text("reuse")),
                    .seed = given["seed"].as<uint32_t>(),
                    .useDirectoryTrack = flag("useDirectoryTrack"),
                    .reinterleaveDirectory = flag("reinterleaveDirectory"),
                    .precautions = flag("precautions"),
                    .trial = flag("trial")};
    if (!given["interleave"].isUndefined()) options.interleave = given["interleave"].as<int>();
    if (!given["volume"].isUndefined()) options.volume = given["volume"].as<int>();
    Result<Plan&> made = disk_->plan(options, Reporter(onProgress).ifWanted());
    if (!made) return toJson(made.error());
    plan_ = &*made;
    return "null";
  }

  std::string forecast(size_t volume) const { return toJson(disk_->forecasts()[volume]); }
  /// In seconds; 0 for nothing.
  double secondsIfPlannedFor(const std::string& loader, int percent) const {
    return static_cast<double>(
               disk_->microsIfPlannedFor(*loaderNamed(loader), percent).value_or(0)) /
           1e6;
  }
  size_t length() const { return plan_->length(); }
  size_t position() const { return plan_->position(); }
  size_t orphanCount() const { return plan_->orphanCount(); }
  std::string step() { return toJson(plan_->step()); }
  std::string back() { return toJson(plan_->back()); }
  void seek(size_t position) { plan_->seek(position); }
  void finish() { plan_->finish(); }

  /// Four columns: volume, from, to and link.
  val preview() {
    table_.resize(4 * plan_->length());
    size_t row = 0;
    for (const auto& [volume, move, link] : plan_->preview()) {
      setRow(row++, {volume, static_cast<uint32_t>(move.from), static_cast<uint32_t>(move.to),
                     static_cast<uint32_t>(link)});
    }
    return viewOf(table_.data(), table_.size());
  }

  std::string verify() const { return toJson(disk_->verify()); }

  /// A view, or an error in JSON. An empty `format` stands for the one that the image came in.
  val bytes(const std::string& format) const {
    const auto* named = std::find(kSaveFormatNames.begin(), kSaveFormatNames.end(), format);
    Result<Bytes> result =
        format.empty() ? disk_->bytes()
                       : disk_->bytes(static_cast<SaveFormat>(named - kSaveFormatNames.begin()));
    return result ? viewOf(result->data(), result->size()) : val(toJson(result.error()));
  }

 private:
  void setRow(size_t row, const std::array<uint32_t, 4>& cells) {
    for (size_t column = 0; column < cells.size(); ++column) {
      table_[column * (table_.size() / cells.size()) + row] = static_cast<int32_t>(cells[column]);
    }
  }

  size_t size_ = 0;
  std::vector<uint8_t> input_;
  std::optional<Disk> disk_;
  Plan* plan_ = nullptr;
  std::vector<int32_t> table_;
};

size_t heapSize() { return emscripten_get_heap_size(); }
Handle create() { return handleOf(new Bridge); }
void destroy(Handle bridge) { delete objectAt<Bridge>(bridge); }

}  // namespace

EMSCRIPTEN_BINDINGS(cbm_defrag) {
  emscripten::function("heapSize", &heapSize);
  emscripten::function("create", &create);
  emscripten::function("delete", &destroy);
  method<&Bridge::input>("input");
  method<&Bridge::sample>("sample");
  method<&Bridge::gameSample>("gameSample");
  method<&Bridge::open>("open");
  method<&Bridge::analyze>("analyze");
  method<&Bridge::mapKey>("mapKey");
  method<&Bridge::map>("map");
  method<&Bridge::block>("block");
  method<&Bridge::trial>("trial");
  method<&Bridge::timeline>("timeline");
  method<&Bridge::plan>("plan");
  method<&Bridge::forecast>("forecast");
  method<&Bridge::secondsIfPlannedFor>("secondsIfPlannedFor");
  method<&Bridge::length>("length");
  method<&Bridge::position>("position");
  method<&Bridge::orphanCount>("orphanCount");
  method<&Bridge::step>("step");
  method<&Bridge::back>("back");
  method<&Bridge::seek>("seek");
  method<&Bridge::finish>("finish");
  method<&Bridge::preview>("preview");
  method<&Bridge::verify>("verify");
  method<&Bridge::bytes>("bytes");
}

}  // namespace cbm_defrag
