// What build.js supplies.

declare const EXAMPLES: readonly {
  name: string;
  language: import("./protocol").Language;
  files: { name: string; text: string; data?: boolean }[];
  input: string;
}[];
/** The bytes in telos.wasm.br. */
declare const HOST_SIZE: number;
/** Names this build, so that a browser never pairs it with cached parts of another. */
declare const BUILD: string;

declare module "go-runtime";
declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
