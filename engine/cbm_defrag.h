#pragma once

// All that a program needs. Start reading at disk.h.

#include "disk.h"
#include "sample/sample.h"
