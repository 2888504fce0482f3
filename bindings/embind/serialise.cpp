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
    if (effort.micros[loader] != 0)
      json.seconds(std::string(kLoaderNames[loader]).c_str(), effort.micros[loader]);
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

Json& write(Json& json, const char* key, const std::vector<FileId>& files) {
  json.array(key);
  for (const FileId file : files) json.number("", indexOf(file));
  return json.end();
}

Json& write(Json& json, Verdict verdict, const std::vector<Finding>& findings) {
  json.text("verdict", nameOf(verdict)).array("findings");
  for (const Finding& finding : findings) {
    json.object().text("code", finding.code).text("severity", nameOf(finding.severity));
    write(json.text("message", finding.message), "files", finding.files).end();
  }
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

Json& write(Json& json, const Partition& partition) {
  json.number("number", partition.number).text("name", partition.name).text("type", partition.type);
  json.number("offset", partition.offset).number("size", partition.size);
  return json.textOrNull("leftAlone", partition.leftAlone).flag("faulty", partition.faulty);
}

Json& write(Json& json, const Volume& volume, const VolumeReport& report) {
  json.text("format", volume.format.name).text("name", report.name).text("id", report.id);
  json.bytes("listing", report.listing);
  json.index("partition", volume.partition == 0 ? -1 : volume.partition);
  json.index("parent", volume.parent ? static_cast<int64_t>(*volume.parent) : -1);
  json.number("blocks", volume.geometry.blockCount()).number("blocksFree", report.blocksFree);
  json.number("maxInterleave", volume.format.zones.front().sectors - 1).array("loaders");
  for (const LoaderModel& model : loadersFor(volume.format.drive))
    json.text("", nameOf(model.loader));
  write(json.end(), report.verdict, report.findings).array("pins");
  for (size_t pin = 1; pin < kPinCount; ++pin) {
    if (report.pinned[pin] == 0) continue;
    write(json.object(), static_cast<Pin>(pin)).number("blocks", report.pinned[pin]).end();
  }
  write(json.end(), report.effort).array("files");
  for (const FileReport& file : report.files) write(json.object(), file).end();
  return json.end();
}

}  // namespace

std::string toJson(const Error& error) {
  return Json()
      .object()
      .object("error")
      .text("code", error.code)
      .text("message", error.message)
      .text("kind", error.kind)
      .finish();
}

std::string toJson(const Image& image) {
  return Json()
      .object()
      .text("format", image.format)
      .number("volumeCount", image.volumes.size())
      .finish();
}

std::string toJson(const Image& image, std::span<const VolumeReport> reports) {
  std::vector<Verdict> verdicts;
  for (const VolumeReport& report : reports) verdicts.push_back(report.verdict);
  const ImageVerdict whole = judgeImage(image, verdicts);
  Json json;
  write(json.object().text("format", image.format), whole.verdict, whole.findings);
  json.array("saveFormats");
  for (const std::string_view format : kSaveFormatNames) {
    if (isOne1541Disk(image) && format != image.format) json.text("", format);
  }
  json.end().array("partitions");
  for (const Partition& partition : image.partitions) write(json.object(), partition).end();
  json.end().array("volumes");
  for (size_t volume = 0; volume < reports.size(); ++volume)
    write(json.object(), image.volumes[volume], reports[volume]).end();
  return json.finish();
}

std::string toJson(const Forecast& forecast) {
  Json json;
  json.object().number("moves", forecast.moves).number("blocksMoved", forecast.blocksMoved);
  json.flag("unwritableBam", forecast.unwritableBam)
      .flag("notWorthTheRisk", forecast.notWorthTheRisk);
  if (const auto& own = forecast.ownLoader) {
    json.object("ownLoader")
        .seconds("before", own->times.before)
        .seconds("after", own->times.after);
    json.flag("moved", own->moved).flag("tuned", own->tuned).end();
  } else {
    json.null("ownLoader");
  }
  json.flag("unreadBam", forecast.unreadBam)
      .flag("mayBringOwnLoader", forecast.mayBringOwnLoader)
      .array("kept");
  for (const Kept& kept : forecast.kept)
    write(write(json.object(), kept.pin), "files", kept.files).end();
  write(json.end(), forecast.before.total, forecast.after.total).array("files");
  for (size_t file = 0; file < forecast.before.files.size(); ++file) {
    write(json.object(), forecast.before.files[file], forecast.after.files[file]).end();
  }
  return json.finish();
}

std::string toJson(const Trial& trial) {
  Json json;
  json.object().text("outcome", nameOf(trial.outcome)).textOrNull("reason", trial.reason);
  json.seconds("seconds", trial.boot.end).flag("hidesLoader", trial.hidesLoader);
  if (trial.readingTime) {
    json.seconds("readingSeconds", *trial.readingTime);
  } else {
    json.null("readingSeconds");
  }
  if (trial.loader) {
    json.object("loader").text("technique", nameOf(trial.loader->technique));
    json.seconds("secondsPerBlock", trial.loader->perBlock).end();
  } else {
    json.null("loader");
  }
  json.number("blocksRead", trial.ownBlocks);
  write(json, "filesRead", trial.filesRead);
  return write(json, "filesByNumber", trial.filesByNumber).finish();
}

std::string toJson(const TrialProgress& progress) {
  const MachineRecord& record = progress.record;
  Json json;
  json.object().number("boot", progress.boot).seconds("seconds", progress.now);
  json.seconds("limit", progress.limit).flag("running", record.firstLoadEnd.has_value());
  json.flag("driveCode", record.driveCodeAt.has_value()).array("reads");
  for (const BlockRead& read : std::span(record.reads).subspan(progress.firstNew)) {
    write(json.object(), read.block).seconds("seconds", read.ended);
    json.text("by", read.by == ReadBy::OwnCode ? "own" : "dos").end();
  }
  return json.finish();
}

std::string toJson(const Timeline& timeline) {
  Json json;
  const auto turns = [&](const char* key, int64_t micros) -> Json& {
    return json.millionths(key, micros * 1'000'000 / timeline.revolution);
  };
  json.object().seconds("seconds", timeline.micros).seconds("revolution", timeline.revolution);
  json.array("tracks");
  for (const Timeline::Track& track : timeline.tracks) {
    json.object().number("track", track.track).number("cylinder", track.cylinder);
    json.number("side", track.side).array("starts");
    for (const Micros start : track.starts) turns("", start);
    json.end();
    turns("length", track.length).end();
  }
  json.end().array("loads");
  for (const Timeline::Load& load : timeline.loads) {
    json.object().index("file", indexOf(load.file));
    json.millionths("start", load.start).millionths("end", load.end);
    turns("angle", load.angle).end();
  }
  json.end().array("blocks");
  for (const Timeline::Read& read : timeline.blocks) {
    write(json.object(), read.block).index("file", indexOf(read.file));
    json.millionths("leave", read.leave).millionths("arrive", read.arrive);
    json.millionths("read", read.read).millionths("done", read.done).end();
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
