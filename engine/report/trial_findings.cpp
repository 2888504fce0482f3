#include "trial_findings.h"

#include "../support/text.h"

namespace cbm_defrag {

void addFindings(VolumeReport& report, const Trial& trial) {
  const auto add = [&](Pin pin, std::string message, std::vector<FileId> files) {
    report.findings.insert(report.findings.begin(), {describe(pin).code, Verdict::Caution,
                                                     std::move(message), std::move(files)});
    report.verdict = verdictOf(report.findings);
  };
  if (trial.hidesLoader)
    add(Pin::UnseenLoader, std::string(describe(Pin::UnseenLoader).reason), {});
  if (const std::vector<FileId>& files = trial.filesByNumber; !files.empty()) {
    const std::string others = join({" and ", counted(files.size() - 1, "other file")});
    add(Pin::ReadByNumber,
        join({"In the test drive, \"", report.files[number(files.front())].name, "\"",
              files.size() == 1 ? " was" : others + " were",
              " read by block number, not by name."}),
        files);
  }
}

}  // namespace cbm_defrag
