const IMAGE_EXTENSION = /\.(d64|d41|d71|d81|d80|d82|x64|dnp|d1m|d2m|d4m|dhd|g64|g71|nib|nbz|p64)$/i;
const PACKED_EXTENSION = /\.(gz|zip)$/i;

/**
 * Whether a file claims to be a disk image, so that it deserves an error if it is none.
 * @param {string} name
 */
export const claimsToBeImage = (name) => IMAGE_EXTENSION.test(name.replace(PACKED_EXTENSION, ""));

/**
 * Replaces control characters and those that turn text round, so that a name can do nothing but show.
 * @param {string} text
 */
export const printable = (text) => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, "?");

/**
 * The name for a result: "Games.D64.gz" gives "Games.defrag.D64". It has no folder in it, and its
 * extension tells the format even if the original's did not.
 * @param {string} original A file name, a path or a name in an archive
 * @param {string} format
 */
export function resultName(original, format) {
  const name = printable(original.split(/[/\\]/).pop() ?? "")
    .replace(/[<>:"|?*]/g, "_")
    .replace(PACKED_EXTENSION, "");
  const [, stem, extension = ""] = /^(.*?)(?:\.([a-z]\w{1,3}))?$/i.exec(name) ?? [];
  const bare = [...stem.replace(/^\.+/, "").replace(/\.defrag$/i, "")];
  while (new TextEncoder().encode(bare.join("")).length > 230)
    bare.length = Math.min(bare.length - 1, 230);
  return `${bare.join("") || "disk"}.defrag.${extension.toLowerCase() === format ? extension : format}`;
}
