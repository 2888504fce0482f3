#include "signs.h"

#include "drive_commands.h"

namespace cbm_defrag {

Signs readSigns(const VolumeView& view, const Survey& survey) {
  Signs signs;
  for (size_t index = 0; index < survey.files.size(); ++index) {
    const File& file = survey.files[index];
    const FileType type = entryOf(view, file).type();
    if (!file.geos && type != FileType::Prg && type != FileType::Usr) continue;
    const std::string_view command = findDriveCommand(view, file.blocks);
    if (command.empty()) continue;
    if (signs.commandFiles.empty()) signs.firstCommand = command;
    signs.commandFiles.push_back(static_cast<FileId>(index));
    signs.driveCode = signs.driveCode || command.starts_with("M-") || command == "B-E";
  }
  return signs;
}

}  // namespace cbm_defrag
