// Prints the engine's tables of loaders, layouts, levels of reuse and formats as JSON, for
// scripts/choices.js. As a program of its own it adds nothing to the download.

#include "layout/choices.h"

#include <cstdio>

#include "cbm_defrag.h"
#include "json.h"

namespace cbm_defrag {
namespace {

constexpr std::array<std::string_view, kMeasuredDrives> kDrives{"1541", "1571", "1581"};

template <class Table>
void writeChoices(Json& json, const char* key, const Table& table) {
  json.array(key);
  for (const auto& choice : table) {
    json.object().text("id", choice.id).text("label", choice.label);
    json.text("description", choice.description).end();
  }
  json.end();
}

std::string choicesToJson() {
  Json json;
  json.object().array("loaders").object().text("id", kBalancedId).array("aliases").end();
  json.text("label", kBalancedLabel).array("drives");
  for (const std::string_view drive : kDrives) json.text("", drive);
  json.end().null("technique").end();
  for (const LoaderInfo& loader : allLoaders()) {
    json.object().text("id", loader.id).array("aliases");
    for (const std::string_view alias : loader.aliases) json.text("", alias);
    json.end().text("label", loader.label).array("drives");
    for (const Drive drive : loader.drives) json.text("", kDrives[static_cast<size_t>(drive)]);
    json.end().text("technique", nameOf(loader.technique)).end();
  }
  writeChoices(json.end(), "layouts", kLayouts);
  writeChoices(json, "reuse", kReuseLevels);
  json.array("formats");
  for (const FormatInfo& format : allFormats())
    json.object().text("id", format.id).text("label", format.label).end();
  json.end().array("saveFormats");
  for (const std::string_view format : kSaveFormatNames) json.text("", format);
  return json.finish();
}

}  // namespace
}  // namespace cbm_defrag

int main() { std::puts(cbm_defrag::choicesToJson().c_str()); }
