/** The script that Emscripten generates; the build gives it this name. */
declare module "ogive-embind" {
  export default function createModule(settings: {
    wasmBinary: ArrayBuffer | Uint8Array;
    locateFile?(): string;
  }): Promise<import("./protocol.js").EmbindModule>;
}
