/**
 * Lets a file be dropped on an element.
 * @param {HTMLElement} element
 * @param {HTMLElement} lit Has the class "dropping" while a file hovers
 * @param {() => boolean} enabled
 * @param {(file: File) => void} open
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
    const file = event.dataTransfer?.files[0];
    if (claim(event) && file) open(file);
  });
}
