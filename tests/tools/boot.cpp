// boot IMAGE [SECONDS [MEMORY]]: boots a disk in the engine's machine, for 90 s or SECONDS after
// the first load, and prints a log with times in seconds:
//
//   L time                   the first load is over
//   D time                   the drive first runs code from its RAM
//   S time track sector      a block was read
//   B by sought arrived      that block: by link, number or own code, and since when it was sought
//   U, W                     drive code was uploaded; the disk was written to
//   P time computer drive    where both processors stand, once a second
//   E time state reason      the end
//
// MEMORY receives the C64's 64 KB and then the drive's 2 KB.

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <iterator>

#include "image/image_file.h"
#include "machine/machine.h"

namespace {

using namespace cbm_defrag;

constexpr Cycle kLongestFirstLoad = 260 * kCyclesPerSecond;

double secondsOf(Cycle time) { return static_cast<double>(time) / kCyclesPerSecond; }

std::optional<Surface> surfaceOf(const char* path) {
  std::ifstream stream(path, std::ios::binary);
  Result<ImageFile> file = ImageFile::open({std::istreambuf_iterator<char>(stream), {}});
  return file ? file->surface(file->original()) : std::nullopt;
}

void printRecord(const Machine& machine) {
  if (const auto time = machine.firstLoadEnd()) std::printf("L %.4f\n", secondsOf(*time));
  if (const auto time = machine.driveCodeAt()) std::printf("D %.4f\n", secondsOf(*time));
  for (const BlockRead& read : machine.reads()) {
    std::printf("S %.4f %d %d\n", secondsOf(read.ended), read.block.track, read.block.sector);
    std::printf("B %s %.4f %.4f\n",
                std::array{"link", "number", "own"}[static_cast<size_t>(read.by)],
                secondsOf(read.sought), secondsOf(read.arrived));
  }
  if (machine.record().uploaded) std::puts("U");
  if (machine.wrote()) std::puts("W");
  std::printf("E %.4f %s %s\n", secondsOf(machine.now()),
              std::array{"running", "resting", "lost"}[static_cast<size_t>(machine.state())],
              machine.reason().c_str());
}

}  // namespace

int main(int count, char** arguments) {
  std::optional<Surface> surface = count > 1 ? surfaceOf(arguments[1]) : std::nullopt;
  if (!surface) {
    std::fputs("usage: boot IMAGE [SECONDS [MEMORY]], with the image of a 1541 disk\n", stderr);
    return 2;
  }
  const auto length =
      static_cast<Cycle>((count > 2 ? std::strtod(arguments[2], nullptr) : 90) * kCyclesPerSecond);
  Machine machine(*std::move(surface));
  const auto end = [&] { return machine.firstLoadEnd().value_or(kLongestFirstLoad) + length; };
  while (machine.state() == MachineState::Running && machine.now() < end()) {
    machine.run(std::min(machine.now() + kCyclesPerSecond, end()));
    const auto [computer, drive] = machine.programCounters();
    std::printf("P %.4f %04x %04x\n", secondsOf(machine.now()), computer, drive);
  }
  printRecord(machine);
  if (count > 3) {
    std::ofstream memory(arguments[3], std::ios::binary);
    for (const Bytes bytes : {machine.ram(), machine.driveRam()}) {
      std::copy(bytes.begin(), bytes.end(), std::ostreambuf_iterator<char>(memory));
    }
  }
  return 0;
}
