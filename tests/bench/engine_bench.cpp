// engine_bench [BENCHMARK OPTIONS] IMAGE...: the native time to load, plan, finish and verify.

#include <benchmark/benchmark.h>

#include <fstream>
#include <iterator>

#include "cbm_defrag.h"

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
  using cbm_defrag::images;
  benchmark::Initialize(&count, arguments);
  for (int index = 1; index < count; ++index) {
    std::ifstream file(arguments[index], std::ios::binary);
    images.emplace_back(std::istreambuf_iterator<char>(file), std::istreambuf_iterator<char>());
  }
  if (images.empty()) images.push_back(cbm_defrag::sampleDisk());
  benchmark::RunSpecifiedBenchmarks();
}
