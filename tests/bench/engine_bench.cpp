// engine_bench [BENCHMARK OPTIONS] IMAGE...: the native time to load, plan, finish and verify.

#include <benchmark/benchmark.h>

#include "images.h"

namespace cbm_defrag {
namespace {

std::vector<std::vector<uint8_t>> images;

void defragment(benchmark::State& state, const Options& options) {
  for ([[maybe_unused]] const auto iteration : state) {
    for (const std::vector<uint8_t>& image : images) {
      Result<Disk> disk = Disk::load(image);
      if (!disk) return state.SkipWithError(disk.error().message.c_str());
      disk->plan(options)->finish();
      if (!disk->verify().ok()) return state.SkipWithError("a result failed its verification");
    }
  }
}

Options withoutTrial(std::optional<Loader> loader) { return {.loader = loader, .trial = false}; }

BENCHMARK_CAPTURE(defragment, dos, Options{.layout = Layout::Dos})->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(defragment, fastest_without_trial, withoutTrial(std::nullopt))
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(defragment, jiffydos_without_trial, withoutTrial(loaderNamed("jiffydos")))
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(defragment, fastest, Options{})->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cbm_defrag

int main(int count, char** arguments) {
  benchmark::Initialize(&count, arguments);
  cbm_defrag::images = cbm_defrag::test::readImages(count, arguments);
  benchmark::RunSpecifiedBenchmarks();
}
