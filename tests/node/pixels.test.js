// The directory's fonts: text must stay apart, and art must join up.

import assert from "node:assert/strict";
import { test } from "node:test";
import { FONTS } from "../../www/panels/directory.js";
import { Bitmap } from "../../www/pixels/bitmap.js";
import { REVERSED, screenCodes } from "../../www/pixels/text.js";

/** A character's pixels as rows of 0 and 1. */
function rowsOf(font, code, lowerCase = false) {
  const bitmap = new Bitmap(font.width, font.height);
  font.draw(bitmap, 0, 0, [code], 1, lowerCase);
  return bitmap.pixels.join("").match(new RegExp(`.{${font.width}}`, "g"));
}

const column = (rows, at) => rows.map((row) => row.at(at)).join("");
const TEXT = Array.from({ length: 64 }, (_, code) => code);

test("letters, digits and signs all differ, and touch neither the next line nor the next letter", () => {
  for (const font of FONTS) {
    for (const lowerCase of [false, true]) {
      const glyphs = TEXT.map((code) => rowsOf(font, code, lowerCase));
      assert.equal(new Set(glyphs.map(String)).size, TEXT.length);
      for (const [code, rows] of glyphs.entries())
        assert.doesNotMatch(rows[0] + column(rows, -1), /1/, `${code} at ${font.width}`);
    }
  }
});

test("a reversed letter keeps a margin above and below", () => {
  for (const font of FONTS) {
    for (const code of screenCodes("ABEHMW04")) {
      const rows = rowsOf(font, code + REVERSED);
      assert.doesNotMatch(rows[0] + rows.at(-1), /0/);
    }
  }
});

test("an upright stroke is as wide on the left of a letter as on its right", () => {
  for (const font of FONTS) {
    const row = rowsOf(font, screenCodes("H")[0]).find((each) => each.includes("1"));
    assert.deepEqual(
      row.match(/1+/g).map(({ length }) => length),
      [font.width / 4, font.width / 4],
    );
  }
});

test("the lines, corners and crossings of directory art meet at the edges of their cells", () => {
  const [across, upright, crossing] = [64, 93, 91];
  const edges = {
    north: (rows) => rows[0],
    south: (rows) => rows.at(-1),
    west: (rows) => column(rows, 0),
    east: (rows) => column(rows, -1),
  };
  const pieces = [
    [across, "west east"],
    [upright, "north south"],
    [112, "south east"],
    [110, "south west"],
    [109, "north east"],
    [125, "north west"],
    [85, "south east"],
    [73, "south west"],
    [74, "north east"],
    [75, "north west"],
  ];
  const opposite = { north: "south", south: "north", west: "east", east: "west" };
  for (const font of FONTS) {
    for (const [code, sides] of pieces) {
      for (const side of sides.split(" ")) {
        const edge = edges[side](rowsOf(font, code));
        assert.match(edge, /1/);
        assert.equal(
          edge,
          edges[opposite[side]](rowsOf(font, crossing)),
          `${code} ${side} at ${font.width}`,
        );
      }
    }
  }
});
