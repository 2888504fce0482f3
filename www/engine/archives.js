// Fetched when an element first meets an archive or a list of files.

export { default } from "#worker-source";
