// What build.js supplies.

declare const EXAMPLES: readonly { file: string; language: import("./protocol").Language; source: string; input: string }[];
/** The bytes in telos.wasm.gz. */
declare const HOST_SIZE: number;
/** Names this build, so that a browser never pairs it with cached parts of another. */
declare const BUILD: string;

declare module "go-runtime";
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
