// engine_bench [BENCHMARK OPTIONS] IMAGE...: the native time to load, plan, finish and verify.

#include <benchmark/benchmark.h>

#include "images.h"

namespace cbm_defrag {
namespace {

std::vector<std::vector<uint8_t>> images;

void defragment(benchmark::State& state, Layout layout) {
  for ([[maybe_unused]] const auto iteration : state) {
    for (const std::vector<uint8_t>& image : images) {
      Result<Disk> disk = Disk::load(image);
      if (!disk) return state.SkipWithError(disk.error().message.c_str());
      disk->plan({.layout = layout})->finish();
      if (!disk->verify().ok()) return state.SkipWithError("a result failed its verification");
    }
  }
}

BENCHMARK_CAPTURE(defragment, dos, Layout::Dos)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(defragment, fastest, Layout::Fastest)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace cbm_defrag

int main(int count, char** arguments) {
  benchmark::Initialize(&count, arguments);
  cbm_defrag::images = cbm_defrag::test::readImages(count, arguments);
  benchmark::RunSpecifiedBenchmarks();
}
