// Links that carry a program. docs/playground.md describes the format, which is a promise.
import { checkedDraft, isLanguage, oneFile, type Draft } from "./drafts";
import { decode, encode } from "./encoding";

const maxSource = 4 << 20;

async function pack(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  return encode(new Uint8Array(await new Response(packed).arrayBuffer())).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Returns the part of a link from "#" on, in the oldest version that can hold the draft. */
export async function writeLink({ language, files }: Draft): Promise<string> {
  const only = files.length === 1 ? files[0] : undefined;
  const text = only?.text ?? JSON.stringify(files);
  if (new Blob([text]).size > maxSource) throw new Error("The program is too large for a link");
  const parts = [only ? "#v1" : "#v2", language, await pack(text)];
  return (only?.breakpoints.length ? [...parts, only.breakpoints.join(",")] : parts).join("/");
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
  if (version !== "#v1" && version !== "#v2") throw new Error("This link needs a newer playground");
  const breakpoints = lines.split(",").map(Number).filter((n) => Number.isInteger(n) && n > 0);
  const read = (content: string): Draft | undefined =>
    version === "#v2" ? checkedDraft(language, JSON.parse(content)) : isLanguage(language) ? oneFile(language, content, breakpoints) : undefined;
  const draft = await unpack(text).then(read).catch(() => undefined);
  if (!draft) throw new Error("This link is damaged or cut short");
  return draft;
}

/** Puts a link on the clipboard. Safari allows that only during the click, so it is given the promise. */
export async function copyLink(link: Promise<string>): Promise<void> {
  if (typeof ClipboardItem === "undefined") return navigator.clipboard.writeText(await link);
  await navigator.clipboard.write([new ClipboardItem({ "text/plain": link.then((text) => new Blob([text], { type: "text/plain" })) })]);
}
