import type { Bytes, Encoded } from "./protocol";

export function encode(bytes: Uint8Array): Encoded {
  let binary = "";
  for (let i = 0; i < bytes.length; i += 8192) binary += String.fromCharCode(...bytes.subarray(i, i + 8192));
  return btoa(binary);
}

export function decode(text: Encoded): Bytes {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export function encodeText(text: string): Encoded {
  return encode(new TextEncoder().encode(text));
}

export function decodeText(text: Encoded): string {
  return new TextDecoder().decode(decode(text));
}

/** Reads a file of text as people save them: in UTF-16 with a byte-order mark, UTF-8 or Windows-1252. */
export function decodeFile(bytes: Bytes): string {
  const mark = bytes.subarray(0, 2).join();
  try {
    return new TextDecoder(mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
