// Writes the sample's game into the engine, which must build without an assembler.

import { writeFileSync } from "node:fs";
import { fromRoot } from "../support/files.js";
import { assemble } from "./build.js";

const BYTES_PER_LINE = 16;

const bytes = [...assemble("paper-plane")].map(
  (byte) => `0x${byte.toString(16).toUpperCase().padStart(2, "0")},`,
);
const lines = Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) =>
  bytes.slice(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE).join(" "),
);

writeFileSync(
  fromRoot("engine/sample/paper_plane.h"),
  `// Written by tests/programs/embed.js. Edit tests/programs/paper-plane.asm, and run that again.

#pragma once

#include <array>
#include <cstdint>

namespace cbm_defrag {

/// A small C64 game with a loader of its own, as a program file.
inline constexpr std::array<uint8_t, ${bytes.length}> kPaperPlane{
    ${lines.join("\n    ")}
};

}  // namespace cbm_defrag
`,
);
