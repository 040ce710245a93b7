// Links that carry a program. docs/playground.md describes the format, which is a promise.
import { isLanguage, type Draft } from "./drafts";
import { decode, encode } from "./encoding";

const maxSource = 4 << 20;

/** Returns the part of a link from "#" on. */
export async function writeLink({ language, source, breakpoints }: Draft): Promise<string> {
  const packed = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const text = encode(new Uint8Array(await new Response(packed).arrayBuffer()));
  const parts = ["#v1", language, text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")];
  return (breakpoints.length ? [...parts, breakpoints.join(",")] : parts).join("/");
}

async function unpack(text: string): Promise<string> {
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((size += chunk.length) > maxSource) next.error();
      else next.enqueue(chunk);
    },
  });
  const packed = new Blob([decode(text.replaceAll("-", "+").replaceAll("_", "/"))]).stream();
  return new Response(packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded)).text();
}

/** Returns nothing if the fragment is no link, and throws if it is one that cannot be read. */
export async function readLink(fragment: string): Promise<Draft | undefined> {
  const [version = "", language, text = "", lines = ""] = fragment.split("/");
  if (!/^#v\d+$/.test(version)) return undefined;
  if (version !== "#v1") throw new Error("This link needs a newer playground");
  const source = await unpack(text).catch(() => undefined);
  if (source === undefined || !isLanguage(language)) throw new Error("This link is damaged or cut short");
  return { language, source, breakpoints: lines.split(",").map(Number).filter((n) => Number.isInteger(n) && n > 0) };
}
