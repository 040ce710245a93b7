// Fetches the compiler and host. They come compressed by Brotli, since a plain file server would
// not compress them, and gzip would leave them much larger. Not every browser can undo that itself.
import startBrotli, { decompress } from "brotli-dec-wasm/web";
import type { Bytes } from "./protocol";

async function fetchFile(name: string): Promise<ReadableStream<Bytes>> {
  const response = await fetch(`${name}?${BUILD}`);
  if (!response.ok || !response.body) throw new Error(`${name}: ${response.status} ${response.statusText}`);
  return response.body;
}

async function bytesOf(stream: ReadableStream<Bytes>): Promise<Bytes> {
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function download(progress: (fraction: number) => void): Promise<WebAssembly.Module> {
  let received = 0;
  const counter = new TransformStream<Bytes, Bytes>({
    transform(chunk, next) {
      progress(Math.min((received += chunk.length) / HOST_SIZE, 1));
      next.enqueue(chunk);
    },
  });
  const [file] = await Promise.all([
    fetchFile("telos.wasm.br").then((body) => bytesOf(body.pipeThrough(counter))),
    fetchFile("brotli.wasm").then(bytesOf).then((decoder) => startBrotli({ module_or_path: decoder })),
  ]);
  // Some servers have the browser undo the compression.
  const isWasm = new TextDecoder().decode(file.subarray(0, 4)) === "\0asm";
  return WebAssembly.compile(isWasm ? file : (decompress(file) as Bytes));
}
