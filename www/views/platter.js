import { Bitmap } from "../pixels/bitmap.js";
import { drawNumber } from "../pixels/digits.js";
import {
  BLACK,
  BROWN,
  DARK_GREY,
  DIMMED,
  GREY,
  LIGHT_GREY,
  SHADED,
  WHITE,
} from "../pixels/palette.js";
import { BAD, FLASH_COLOURS, FREE, Looks, PINNED, WAITING } from "./looks.js";
import { headPath } from "./view.js";

/** @import { Board } from "../playback/board.js" */
/** @import { Scene } from "../playback/scene.js" */
/** @import { Room } from "./view.js" */

/** Angles are in 65,536ths of a turn, clockwise from the head. */
const TURN_BITS = 16;
const TURN = 2 ** TURN_BITS;
/** At a real 300 rpm there would be nothing to see. */
const TURNS_PER_SECOND = 0.08;
/** In pixels of the bitmap. A larger disk gets coarser pixels, which keeps a frame quick. */
const LARGEST_SIZE = 480;
const SMALLEST_SIZE = 64;
const MOST_SEEKS_DRAWN = 300;
/** The straight pieces that make the spiral of a seek look round. */
const SEEK_SEGMENTS = 32;
const SURFACE = BROWN + DIMMED;
/** Outer edges, as parts of half the disk's width. */
const RADIUS = { disk: 0.96, tracks: 0.92, bare: 0.28, hub: 0.21, hole: 0.16 };
/** Pixels between two speed zones, on a disk whose radius is at most `smallRadius` and on a larger one. */
const ZONE_GAP = { smallRadius: 120, small: 3, large: 5 };
/** A narrower track has no pixel to spare for a groove. */
const NARROWEST_WITH_GROOVE = 3;
/** Pixels before each sector. With less the gap breaks up where it runs aslant. */
const SECTOR_GAP = 1.3;
/** On a track with more, gaps would hide the sectors. */
const MOST_SECTORS_WITH_GAPS = 64;
/** In pixels: the circle round a block that is used or pointed at. */
const MARK = { radius: 6, halfStroke: 0.9 };
/** In pixels, each but `shine` from the middle of the head. */
const ARM = { halfHeight: 5, shadow: 7, shine: 2 };
const HEAD = { halfWidth: 7, halfHeight: 10, lampTop: -7, lampSize: 6, numberTop: 3 };

/** The disk from above, turning under its head. Two sides lie next to each other. */
export class PlatterView {
  #board;
  #looks;
  #background;
  #size;
  #turned = 0;
  /** By position in `map.tracks`, the middle of its ring. */
  #radii;
  /** For each pixel on a track: where it is in the bitmap, its track and its angle. */
  #rings;
  /** The two inks of each place, which make a chequer where they differ. */
  #inks;

  /**
   * @param {Board} board
   * @param {Room} room
   */
  constructor(board, room) {
    const sides = 1 + Math.max(...board.map.tracks.map(({ side }) => side));
    const available = Math.min(room.width / sides, room.height);
    this.zoom = Math.ceil(available / LARGEST_SIZE);
    this.#size = Math.max(SMALLEST_SIZE, 2 * Math.floor(available / this.zoom / 2));
    this.bitmap = new Bitmap(this.#size * sides, this.#size);
    this.#board = board;
    this.#looks = new Looks(board);
    this.#inks = new Uint8Array(2 * board.size);
    this.#radii = new Float32Array(board.map.tracks.length);
    const area = this.bitmap.pixels.length;
    this.#rings = {
      count: 0,
      pixel: new Int32Array(area),
      track: new Uint8Array(area),
      angle: new Uint16Array(area),
    };
    for (let side = 0; side < sides; side++) this.#layOut(side);
    this.#background = this.bitmap.pixels.slice();
  }

  /** @param {Scene} scene */
  draw(scene) {
    this.#turned = Math.floor(scene.moment.seconds * TURNS_PER_SECOND * TURN) % TURN;
    this.bitmap.pixels.set(this.#background);
    this.#chooseInks(scene);
    this.#drawTracks();
    this.#drawSeeks(headPath(scene));
    const marks = scene.flashes.map(({ access, place }) => [place, FLASH_COLOURS[access]]);
    if (scene.focus.place >= 0) marks.push([scene.focus.place, WHITE]);
    for (const [place, colour] of marks) {
      const [x, y] = this.#pointAt(this.#polarOf(place));
      const reach = MARK.radius + 1;
      this.bitmap.fill(
        x - reach,
        y - reach,
        2 * reach + 1,
        2 * reach + 1,
        colour,
        (dx, dy) => Math.abs(Math.hypot(dx - reach, dy - reach) - MARK.radius) < MARK.halfStroke,
      );
    }
    this.#drawHead(scene);
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  placeAt(x, y) {
    const { pixel, count, track, angle } = this.#rings;
    const wanted = Math.floor(y) * this.bitmap.width + Math.floor(x);
    // The gap between two rings belongs to a neighbour.
    for (const offset of [0, 1, this.bitmap.width]) {
      const at = pixel.subarray(0, count).indexOf(wanted + offset);
      if (at < 0) continue;
      const { firstBlock, sectors } = this.#board.map.tracks[track[at]];
      return firstBlock + ((((angle[at] + this.#turned) % TURN) * sectors) >> TURN_BITS);
    }
    return -1;
  }

  /**
   * Gives each track its ring, with a line wherever the speed zone changes.
   * @param {number} side
   */
  #layOut(side) {
    const half = this.#size / 2;
    const tracks = [...this.#board.map.tracks.entries()].filter(([, track]) => track.side === side);
    const zones = [...new Set(tracks.map(([, { sectors }]) => sectors))];
    const outer = half * RADIUS.tracks;
    const gap = half > ZONE_GAP.smallRadius ? ZONE_GAP.large : ZONE_GAP.small;
    const pitch = (outer - half * RADIUS.bare - gap * (zones.length - 1)) / tracks.length;
    /** By half pixels of radius, a position in `map.tracks`. */
    const ringAt = new Int16Array(this.#size).fill(-1);
    for (const [order, [at, { sectors }]] of tracks.entries()) {
      const edge = outer - order * pitch - zones.indexOf(sectors) * gap;
      this.#radii[at] = edge - pitch / 2;
      const groove = pitch >= NARROWEST_WITH_GROOVE ? 1 : 0;
      ringAt.fill(at, Math.round(2 * (edge - pitch + groove)), Math.round(2 * edge));
    }
    const zoneEdges = zones.slice(1).map((count) => {
      const [at] = tracks.find(([, { sectors }]) => sectors === count) ?? [0];
      return Math.floor(this.#radii[at] + pitch / 2 + gap / 2);
    });
    // One quarter is worked out, and turned for the other three.
    for (let y = 0; y < half; y++) {
      for (let x = 0; x < half; x++) {
        const radius = Math.sqrt((x + 0.5) ** 2 + (y + 0.5) ** 2);
        if (radius >= half * RADIUS.disk || radius <= half * RADIUS.hole) continue;
        const track = ringAt[Math.floor(2 * radius)];
        const onEdge = track < 0 && zoneEdges.includes(Math.floor(radius));
        const colour = onEdge ? GREY : radius < half * RADIUS.hub ? DARK_GREY : SURFACE;
        const angle = (Math.atan2(y + 0.5, x + 0.5) / (2 * Math.PI)) * TURN;
        const centre = half * this.bitmap.width + side * this.#size + half;
        this.#addPixel(centre + y * this.bitmap.width + x, colour, track, angle);
        this.#addPixel(centre + x * this.bitmap.width - y - 1, colour, track, angle + TURN / 4);
        this.#addPixel(
          centre - (y + 1) * this.bitmap.width - x - 1,
          colour,
          track,
          angle + TURN / 2,
        );
        this.#addPixel(centre - (x + 1) * this.bitmap.width + y, colour, track, angle - TURN / 4);
      }
    }
  }

  /**
   * @param {number} pixel
   * @param {number} colour Of the bare disk
   * @param {number} track -1 between tracks
   * @param {number} angle
   */
  #addPixel(pixel, colour, track, angle) {
    const rings = this.#rings;
    this.bitmap.pixels[pixel] = colour;
    if (track < 0) return;
    rings.pixel[rings.count] = pixel;
    rings.track[rings.count] = track;
    rings.angle[rings.count++] = angle;
  }

  /** @param {Scene} scene */
  #chooseInks({ focus, flashes }) {
    const { shape, colour } = this.#looks;
    this.#looks.update(focus.file);
    for (let place = 0; place < shape.length; place++) {
      let ink = colour[place];
      if (shape[place] === FREE) ink = BROWN + SHADED;
      if (shape[place] === WAITING && ink < DIMMED) ink += SHADED;
      this.#inks[2 * place] = ink;
      this.#inks[2 * place + 1] =
        shape[place] === PINNED ? BLACK : shape[place] === BAD ? WHITE : ink;
    }
    for (const { access, place } of flashes)
      this.#inks.fill(FLASH_COLOURS[access], 2 * place, 2 * place + 2);
  }

  #drawTracks() {
    const { pixels } = this.bitmap;
    const { count, pixel, track, angle } = this.#rings;
    const { tracks } = this.#board.map;
    const sectors = Int32Array.from(tracks, (each) => each.sectors);
    const firstBlock = Int32Array.from(tracks, (each) => each.firstBlock);
    const gap = sectors.map((n, at) =>
      n > MOST_SECTORS_WITH_GAPS ? 0 : (TURN * n * SECTOR_GAP) / (2 * Math.PI * this.#radii[at]),
    );
    const inks = this.#inks;
    const turned = this.#turned;
    for (let at = 0; at < count; at++) {
      const ring = track[at];
      const along = ((angle[at] + turned) & (TURN - 1)) * sectors[ring];
      if ((along & (TURN - 1)) < gap[ring]) continue;
      pixels[pixel[at]] = inks[2 * (firstBlock[ring] + (along >> TURN_BITS)) + (pixel[at] & 1)];
    }
  }

  /**
   * The head's way over the turning disk wherever it changes track. On a track it needs no line.
   * @param {number[]} places
   */
  #drawSeeks(places) {
    const { trackOf } = this.#board;
    for (let at = 1; at < Math.min(places.length, MOST_SEEKS_DRAWN); at++) {
      if (trackOf[places[at]] === trackOf[places[at - 1]]) continue;
      const [from, to] = [this.#polarOf(places[at - 1]), this.#polarOf(places[at])];
      const turn = (to.turn - from.turn + 1) % 1;
      const spiral = Array.from({ length: SEEK_SEGMENTS + 1 }, (_, step) =>
        this.#pointAt({
          side: to.side,
          radius: from.radius + ((to.radius - from.radius) * step) / SEEK_SEGMENTS,
          turn: from.turn + (turn * step) / SEEK_SEGMENTS,
        }),
      );
      this.bitmap.path(spiral, WHITE + SHADED);
    }
  }

  /** @param {number} place */
  #polarOf(place) {
    const at = this.#board.trackOf[place];
    const { firstBlock, sectors, side } = this.#board.map.tracks[at];
    return { side, radius: this.#radii[at], turn: (place - firstBlock + 0.5) / sectors };
  }

  /** @param {{ side: number, radius: number, turn: number }} polar */
  #pointAt({ side, radius, turn }) {
    const angle = 2 * Math.PI * (turn - this.#turned / TURN);
    const half = this.#size / 2;
    return [
      Math.floor(side * this.#size + half + radius * Math.cos(angle)),
      Math.floor(half + radius * Math.sin(angle)),
    ];
  }

  /** @param {Scene} scene */
  #drawHead({ head, flashes }) {
    const { bitmap } = this;
    const at = this.#board.trackOf[head];
    const { side, track } = this.#board.map.tracks[at];
    const half = this.#size / 2;
    const x = Math.round(side * this.#size + half + this.#radii[at]);
    const edge = (side + 1) * this.#size;
    const access = flashes.findLast(({ place }) => place === head)?.access;
    bitmap.fill(x - ARM.shadow, half - ARM.shadow, edge - x + ARM.shadow, 2 * ARM.shadow, BLACK);
    bitmap.fill(x, half - ARM.halfHeight, edge - x, 2 * ARM.halfHeight, GREY);
    bitmap.fill(x, half - ARM.halfHeight, edge - x, ARM.shine, LIGHT_GREY);
    /** @type {(left: number, top: number, width: number, height: number, colour: number) => void} */
    const outlined = (left, top, width, height, colour) => {
      bitmap.fill(left - 1, top - 1, width + 2, height + 2, BLACK);
      bitmap.fill(left, top, width, height, colour);
    };
    const { halfWidth, halfHeight, lampTop, lampSize, numberTop } = HEAD;
    const lamp = access ? FLASH_COLOURS[access] : DARK_GREY;
    outlined(x - halfWidth, half - halfHeight, 2 * halfWidth, 2 * halfHeight, LIGHT_GREY);
    outlined(x - lampSize / 2, half + lampTop, lampSize, lampSize, lamp);
    drawNumber(bitmap, x, half + numberTop, track, BLACK);
  }
}
