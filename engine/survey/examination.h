#pragma once

#include "findings.h"

namespace cbm_defrag {

/// An examination in progress, with what all of its checks share.
struct Examination {
  using Words = std::initializer_list<std::string_view>;

  const VolumeView& view;
  const Survey& survey;
  const Signs& signs;
  const Pins& pins;
  bool precautions;
  std::vector<Finding> findings;

  void add(std::string_view code, Verdict severity, Words message,
           const std::vector<FileId>& files = {});
  void caution(std::string_view code, Words message, const std::vector<FileId>& files = {}) {
    add(code, Verdict::Caution, message, files);
  }
  void note(std::string_view code, Words message, const std::vector<FileId>& files = {}) {
    add(code, Verdict::Safe, message, files);
  }

  template <class Test>
  std::vector<FileId> filesWhere(Test test) const {
    std::vector<FileId> files;
    for (size_t index = 0; index < survey.files.size(); ++index) {
      if (test(survey.files[index])) files.push_back(static_cast<FileId>(index));
    }
    return files;
  }

  /// The first few names in quotes, and how many more there are.
  std::string names(const std::vector<FileId>& files) const;
};

// The checks of what programs may depend on. Those of the file system are in findings.cpp.

void checkHolds(Examination& exam);
void checkPrograms(Examination& exam);
/// Comes last, for the files that stay and that no finding has named as staying.
void checkOtherFilesThatStay(Examination& exam);

}  // namespace cbm_defrag
