// Writes a zip archive. The platform's gzip gives both things that an entry needs: the deflated data
// and its CRC.

import { DefragError } from "./error.js";
import { END, ENTRY, FLAG, LOCAL, METHOD } from "./zip-format.js";

/** What the platform writes around the deflated data; the CRC comes first in the trailer. */
const GZIP = { header: 10, trailer: 8 };
/** 2.0 brought deflate and folders. */
const VERSION = 20;
/** Info-ZIP reads a name from MS-DOS in that system's code page, whatever the flags say. */
const MADE_ON_UNIX = 3 << 8;
const REGULAR_FILE = 0o100644 * 2 ** 16;
const FIRST_YEAR = 1980;
/** Beyond these an archive needs Zip64. */
const MOST_ENTRIES = 0xfffe;
const LARGEST_ARCHIVE = 0xfffffffe;

/**
 * @param {{ signature: number, length: number }} record
 * @param {[offset: number, value: number][]} words
 * @param {[offset: number, value: number][]} longs
 */
function fill({ signature, length }, words, longs) {
  const view = new DataView(new ArrayBuffer(length));
  for (const [offset, value] of words) view.setUint16(offset, value, true);
  for (const [offset, value] of [[0, signature], ...longs]) view.setUint32(offset, value, true);
  return new Uint8Array(view.buffer);
}

/** @param {Date} date */
const dosTime = (date) =>
  (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1);

/** @param {Date} date */
const dosDate = (date) =>
  ((date.getFullYear() - FIRST_YEAR) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();

/** @typedef {{ path: string, bytes: Uint8Array | Blob }} ZipFile */

/**
 * Files are taken one by one, so only the archive has to fit in memory.
 * @param {Iterable<ZipFile> | AsyncIterable<ZipFile>} files
 */
export async function writeZip(files) {
  const now = new Date();
  /** @type {Blob[]} */
  const body = [];
  /** @type {Blob[]} */
  const directory = [];
  let offset = 0;
  for await (const { path, bytes } of files) {
    const data = new Blob([/** @type {BlobPart} */ (bytes)]);
    const gzip = await new Response(
      data.stream().pipeThrough(new CompressionStream("gzip")),
    ).blob();
    const packed = gzip.slice(GZIP.header, gzip.size - GZIP.trailer);
    const trailer = new DataView(await gzip.slice(gzip.size - GZIP.trailer).arrayBuffer());
    const name = new TextEncoder().encode(path);
    const entry = fill(
      ENTRY,
      [
        [ENTRY.madeBy, MADE_ON_UNIX | VERSION],
        [ENTRY.version, VERSION],
        [ENTRY.flags, FLAG.utf8],
        [ENTRY.method, METHOD.deflated],
        [ENTRY.time, dosTime(now)],
        [ENTRY.date, dosDate(now)],
        [ENTRY.nameLength, name.length],
      ],
      [
        [ENTRY.crc, trailer.getUint32(0, true)],
        [ENTRY.packedSize, packed.size],
        [ENTRY.size, data.size],
        [ENTRY.attributes, REGULAR_FILE],
        [ENTRY.local, offset],
      ],
    );
    const local = fill(LOCAL, [], []);
    local.set(entry.subarray(ENTRY.version, ENTRY.commentLength), LOCAL.version);
    body.push(new Blob([local, name, packed]));
    directory.push(new Blob([entry, name]));
    offset += local.length + name.length + packed.size;
    if (body.length > MOST_ENTRIES || offset > LARGEST_ARCHIVE)
      throw new DefragError("too-large", "This is too much for one zip archive. Take fewer files.");
  }
  const end = fill(
    END,
    [
      [END.countInPart, body.length],
      [END.count, body.length],
    ],
    [
      [END.size, new Blob(directory).size],
      [END.start, offset],
    ],
  );
  return new Blob([...body, ...directory, end], { type: "application/zip" });
}
