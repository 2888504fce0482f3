#pragma once

#include "container.h"

namespace cbm_defrag {

/// A Zipcode set as one file: the parts "1!NAME" to "4!NAME", and for 40 tracks "5!NAME", joined.
extern const Container kZipcode;

}  // namespace cbm_defrag
