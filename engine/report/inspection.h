#pragma once

#include "../survey/findings.h"
#include "../survey/refusal.h"

namespace cbm_defrag {

/// All that takes a pass over a volume's bytes. It holds until a block moves.
struct Inspection {
  explicit Inspection(const VolumeView& view)
      : survey(cbm_defrag::survey(view)),
        refused(refusalOf(view, survey) != Refusal::None),
        signs(refused ? Signs() : readSigns(view, survey)) {}

  Survey survey;
  bool refused;
  Signs signs;
};

}  // namespace cbm_defrag
