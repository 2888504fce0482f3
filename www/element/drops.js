/** @typedef {File | FileSystemEntry} Dropped An entry is a folder */

/**
 * Lets files and folders be dropped on an element.
 * @param {HTMLElement} element
 * @param {HTMLElement} lit Has the class "dropping" while a file hovers
 * @param {() => boolean} enabled
 * @param {(files: Dropped[]) => void} open
 */
export function acceptDrops(element, lit, enabled, open) {
  /** @param {DragEvent} event */
  const claim = (event) => {
    const ours =
      enabled() &&
      !event.defaultPrevented &&
      (event.dataTransfer?.types.includes("Files") ?? false);
    lit.classList.toggle("dropping", ours && event.type === "dragover");
    if (ours) event.preventDefault();
    return ours;
  };
  element.addEventListener("dragover", claim);
  element.addEventListener("dragleave", () => lit.classList.remove("dropping"));
  element.addEventListener("drop", (event) => {
    // The items are there only while this handler runs.
    const files = [...(event.dataTransfer?.items ?? [])].flatMap((item) => {
      const entry = item.webkitGetAsEntry();
      return (entry?.isDirectory ? entry : item.getAsFile()) ?? [];
    });
    if (claim(event) && files.length > 0) open(files);
  });
}
