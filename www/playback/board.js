/** @import { Moves } from "../../bindings/module/types.js" */
/** @import { ScriptFile, ScriptVolume } from "../engine/script.js" */

/**
 * One volume's blocks at some point of a run. A block keeps the number that it has in the map,
 * and a place is where a block may be.
 */
export class Board {
  #moves;
  #firstMove;
  #endMove;
  #position;
  /** @type {Int32Array | undefined} */
  #readingOrder;

  /**
   * @param {ScriptVolume} volume
   * @param {number} index
   * @param {Moves} moves
   */
  constructor(volume, index, moves) {
    this.volume = volume;
    this.index = index;
    this.map = volume.map;
    this.size = volume.map.role.length;
    this.#moves = moves;
    this.#firstMove = this.#position = Math.max(0, moves.volume.indexOf(index));
    this.#endMove = moves.volume.lastIndexOf(index) + 1;
    /** The block at each place, and the place of each block. */
    this.occupant = new Int32Array(this.size);
    for (let place = 0; place < this.size; place++) this.occupant[place] = place;
    this.place = this.occupant.slice();
    /** For each place, a position in `map.tracks`. */
    this.trackOf = new Uint8Array(this.size);
    for (const [at, { firstBlock, sectors }] of this.map.tracks.entries()) {
      this.trackOf.fill(at, firstBlock, firstBlock + sectors);
    }
    this.finalPlace = volume.finalPlace;
  }

  /** @param {number} position In the whole plan */
  seek(position) {
    const wanted = Math.min(Math.max(position, this.#firstMove), this.#endMove);
    while (this.#position < wanted) this.#exchange(this.#position++);
    while (this.#position > wanted) this.#exchange(--this.#position);
  }

  /** @param {number} place Gives -1 for no file, and for no place */
  ownerAt(place) {
    return this.map.owner[this.occupant[place]] ?? -1;
  }

  /** @param {number} place */
  addressOf(place) {
    const { track, firstBlock } = this.map.tracks[this.trackOf[place]];
    return { track, sector: place - firstBlock };
  }

  /**
   * @param {number} index
   * @returns {ScriptFile}
   */
  file(index) {
    return JSON.parse(this.volume.files[index]);
  }

  /**
   * A file's blocks in reading order.
   * @param {number} file
   */
  blocksOf(file) {
    return this.readingOrder().filter((block) => this.map.owner[block] === file);
  }

  /** The directory's blocks, and then each file's as they are read. */
  readingOrder() {
    if (this.#readingOrder) return this.#readingOrder;
    const { owner, order, role, roles } = this.map;
    const listed = this.occupant.filter(
      (block) => roles[role[block]] === "file" || roles[role[block]] === "directory",
    );
    const starts = new Int32Array(this.volume.files.length + 2);
    for (const block of listed) starts[owner[block] + 2]++;
    for (let at = 1; at < starts.length; at++) starts[at] += starts[at - 1];
    this.#readingOrder = new Int32Array(listed.length);
    for (const block of listed) this.#readingOrder[starts[owner[block] + 1] + order[block]] = block;
    return this.#readingOrder;
  }

  /** @param {number} move */
  #exchange(move) {
    const from = this.#moves.from[move];
    const to = this.#moves.to[move];
    const moved = this.occupant[from];
    this.occupant[from] = this.occupant[to];
    this.occupant[to] = moved;
    this.place[this.occupant[from]] = from;
    this.place[moved] = to;
  }
}
