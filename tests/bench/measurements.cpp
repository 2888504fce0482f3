#include "measurements.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "image/formats.h"

namespace cbm_defrag::test {
namespace {

using Row = std::map<std::string, std::string>;

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

std::vector<Row> readTable(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  const std::vector<std::string> columns = split(line, '\t');
  std::vector<Row> rows;
  while (std::getline(file, line)) {
    const std::vector<std::string> cells = split(line, '\t');
    Row& row = rows.emplace_back();
    for (size_t at = 0; at < cells.size(); ++at) row[columns.at(at)] = cells[at];
  }
  return rows;
}

std::vector<BlockAddress> addresses(const std::string& list) {
  std::vector<BlockAddress> blocks;
  for (const std::string& address : split(list, ' ')) {
    blocks.push_back({std::stoi(address), std::stoi(address.substr(address.find('/') + 1))});
  }
  return blocks;
}

Spin spinOf(const std::string& option) {
  Spin spin;
  if (option.starts_with("rpm=")) spin.rpm = std::stoi(option.substr(4));
  if (option.starts_with("skew="))
    spin.skewPercent = std::lround(100 * std::stod(option.substr(5)));
  return spin;
}

}  // namespace

std::string nameOf(Drive drive) {
  if (drive == Drive::Cbm1541) return "1541";
  return drive == Drive::Cbm1571 ? "1571" : "1581";
}

const Volume& volumeOn(Drive drive) {
  static const std::vector<uint8_t> kImage(3200 * kBlockSize);
  static const Volume kD64 = d64Volume({kImage, 0, 35});
  static const Volume kD81 = d81Volume({kImage, 0, 80});
  return drive == Drive::Cbm1581 ? kD81 : kD64;
}

std::vector<MeasuredLoad> measuredLoads(Drive drive, Loader loader) {
  std::set<std::filesystem::path> tables;
  for (const auto& file : std::filesystem::directory_iterator(CBM_DEFRAG_TIMING_DATA)) {
    if (file.path().extension() == ".tsv") tables.insert(file.path());
  }
  std::vector<MeasuredLoad> loads;
  for (const std::filesystem::path& table : tables) {
    for (Row& row : readTable(table)) {
      if (loaderNamed(row["loader"]) != loader || !row["drive"].starts_with(nameOf(drive)))
        continue;
      if (row["options"].starts_with("warm")) continue;
      loads.push_back({table.stem(), row["case"], row["options"],
                       Platter(volumeOn(drive), spinOf(row["options"])), std::stod(row["seconds"]),
                       addresses(row["dir_blocks"]), addresses(row["blocks"]),
                       loads.size() % 3 == 1});
    }
  }
  return loads;
}

double predictSeconds(const LoaderModel& model, const MeasuredLoad& load) {
  const Simulator simulator(load.platter, model);
  Progress progress = simulator.start(load.directory.front());
  for (size_t at = 1; at < load.directory.size(); ++at) {
    simulator.search(progress, load.directory[at]);
  }
  for (const BlockAddress block : load.blocks) simulator.read(progress, block);
  return static_cast<double>(simulator.finish(progress)) / 1e6;
}

FitError errorOf(const LoaderModel& model, const std::vector<MeasuredLoad>& loads, bool heldOut) {
  FitError error;
  for (const MeasuredLoad& load : loads) {
    if (load.heldOut != heldOut) continue;
    const double off = std::abs(predictSeconds(model, load) / load.seconds - 1);
    ++error.rows;
    error.mean += off;
    error.worst = std::max(error.worst, off);
  }
  error.mean /= static_cast<double>(error.rows);
  return error;
}

}  // namespace cbm_defrag::test
