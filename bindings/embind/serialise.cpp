#include "serialise.h"

#include "json.h"

namespace cbm_defrag {
namespace {

constexpr std::array<std::string_view, 3> kVerdicts{"safe", "caution", "refused"};
constexpr std::array<std::string_view, 5> kRoles{"unowned", "system", "directory", "partition",
                                                 "file"};

std::string_view nameOf(Verdict verdict) { return kVerdicts[static_cast<size_t>(verdict)]; }

int64_t indexOf(FileId file) { return file == kNoFile ? -1 : static_cast<int64_t>(number(file)); }

Json& write(Json& json, BlockAddress address) {
  return json.number("track", address.track).number("sector", address.sector);
}

Json& write(Json& json, const Effort& effort) {
  json.object("loadSeconds");
  for (size_t loader = 0; loader < kLoaderNames.size(); ++loader) {
    if (effort.micros[loader] != 0) json.seconds(kLoaderNames[loader], effort.micros[loader]);
  }
  return json.end().number("fragments", effort.fragments).number("headTravel", effort.headTravel);
}

Json& write(Json& json, Pin pin) {
  return json.text("code", describe(pin).code).text("reason", describe(pin).reason);
}

Json& write(Json& json, const Effort& before, const Effort& after) {
  write(json.object("before"), before).end();
  return write(json.object("after"), after).end();
}

Json& write(Json& json, const Finding& finding) {
  json.text("code", finding.code).text("severity", nameOf(finding.severity));
  json.text("message", finding.message).array("files");
  for (const FileId file : finding.files) json.number("", indexOf(file));
  return json.end();
}

Json& write(Json& json, const FileReport& file) {
  json.text("name", file.name).text("type", file.type).bytes("listing", file.listing);
  json.index("parent", indexOf(file.parent)).index("sameAs", indexOf(file.sameAs));
  write(json.object("start"), file.start).end();
  json.number("blocks", file.blocks).number("listedBlocks", file.listedBlocks);
  json.flag("closed", file.closed).flag("locked", file.locked).flag("geos", file.geos);
  json.textOrNull("damage", codeOf(file.damage)).textOrNull("pin", describe(file.pin).code);
  return write(json, file.effort);
}

}  // namespace

std::string toJson(const Error& error) {
  return Json()
      .object()
      .object("error")
      .text("code", error.code)
      .text("message", error.message)
      .finish();
}

std::string toJson(const Image& image) {
  Json json;
  json.object().text("format", image.format).number("volumeCount", image.volumes.size());
  json.array("partitions");
  for (const Partition& partition : image.partitions) {
    json.object().number("number", partition.number).text("name", partition.name);
    json.text("type", partition.type)
        .number("offset", partition.offset)
        .number("size", partition.size);
    json.textOrNull("leftAlone", partition.leftAlone).flag("faulty", partition.faulty).end();
  }
  return json.finish();
}

std::string toJson(const Volume& volume, const VolumeReport& report) {
  Json json;
  json.object().text("format", volume.format.name).text("name", report.name).text("id", report.id);
  json.bytes("listing", report.listing);
  json.index("partition", volume.partition == 0 ? -1 : volume.partition);
  json.index("parent", volume.parent ? static_cast<int64_t>(*volume.parent) : -1);
  json.number("blocks", volume.geometry.blockCount()).number("blocksFree", report.blocksFree);
  json.array("loaders");
  for (const LoaderModel& model : loadersFor(volume.format.drive))
    json.text("", nameOf(model.loader));
  json.end().text("verdict", nameOf(report.verdict)).array("findings");
  for (const Finding& finding : report.findings) write(json.object(), finding).end();
  json.end().array("pins");
  for (size_t pin = 1; pin < kPinCount; ++pin) {
    if (report.pinned[pin] == 0) continue;
    write(json.object(), static_cast<Pin>(pin)).number("blocks", report.pinned[pin]).end();
  }
  write(json.end(), report.effort).array("files");
  for (const FileReport& file : report.files) write(json.object(), file).end();
  return json.finish();
}

std::string toJson(const Forecast& forecast) {
  Json json;
  json.object().number("moves", forecast.moves).number("blocksMoved", forecast.blocksMoved);
  write(json, forecast.before.total, forecast.after.total).array("files");
  for (size_t file = 0; file < forecast.before.files.size(); ++file) {
    write(json.object(), forecast.before.files[file], forecast.after.files[file]).end();
  }
  return json.finish();
}

std::string toJson(const std::optional<Step>& step) {
  if (!step) return "null";
  Json json;
  json.object().number("volume", step->volume);
  write(json.object("from"), step->from).end();
  write(json.object("to"), step->to).end();
  json.index("file", indexOf(step->file)).flag("exchange", step->exchange).array("pointers");
  for (const Rewrite& pointer : step->pointers) {
    write(json.object(), pointer.block).number("offset", pointer.offset).end();
  }
  return json.finish();
}

std::string toJson(const Verification& verification) {
  Json json;
  json.object().flag("ok", verification.ok()).array("problems");
  for (const std::string& problem : verification.problems) json.text("", problem);
  return json.finish();
}

std::string mapKeyToJson(const Volume& volume) {
  const Geometry& geometry = volume.geometry;
  Json json;
  json.object().number("directoryTrack", volume.directoryTrack()).array("tracks");
  for (int track = geometry.firstTrack(); track <= geometry.lastTrack(); ++track) {
    json.object().number("track", track).number("sectors", geometry.sectors(track));
    json.number("firstBlock", number(geometry.blocksOn(track).front()));
    json.number("cylinder", geometry.cylinder(track)).number("side", geometry.side(track)).end();
  }
  json.end().array("roles");
  for (const std::string_view role : kRoles) json.text("", role);
  json.end().array("pins");
  for (size_t pin = 0; pin < kPinCount; ++pin) write(json.object(), static_cast<Pin>(pin)).end();
  return json.finish();
}

}  // namespace cbm_defrag
