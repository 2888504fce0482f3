// Loaded on demand: an embed that shows neither pays for neither.

export { Race } from "./race.js";
export { TestDrive } from "./test-drive.js";
