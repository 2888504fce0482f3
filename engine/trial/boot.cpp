#include "boot.h"

namespace cbm_defrag {

Boot boot(Surface /*surface*/, Script /*script*/) {
  Boot none;
  none.reason = "this build has no machine";
  return none;
}

}  // namespace cbm_defrag
