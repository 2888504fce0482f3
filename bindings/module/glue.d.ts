// The JavaScript that Emscripten writes. scripts/bundle.js says where it is.
declare module "#glue" {
  export default function createEngine(settings: {
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ): object;
  }): Promise<import("./bridge.js").Engine>;
}
