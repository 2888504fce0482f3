// Imports that scripts/bundle.js fills in.
declare module "*.css" {
  const text: string;
  export default text;
}
declare module "#worker-source" {
  const text: string;
  export default text;
}
declare module "#plain-worker-source" {
  const text: string;
  export default text;
}
declare module "#wasm-bytes" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
declare module "gifenc" {
  export function GIFEncoder(): {
    writeFrame(pixels: Uint8Array, width: number, height: number, options: object): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}
