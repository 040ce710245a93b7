// The programs of examples/, as drafts.
import type { Draft } from "./drafts";

export interface Example {
  name: string;
  draft: Draft;
  /** What to look for. */
  hint: string;
  /** The title of the picture to look for it in, if that is not the first. */
  picture?: string;
  input: string;
}

/** The first paragraph of the comment that opens a source. */
function hintOf(source: string): string {
  const comment = /^\s*(?:((?:;.*\n)+)|\{([^}]*)\}|\(\*([^]*?)\*\)|comment\b([^;]*);)/i.exec(source);
  const text = comment?.slice(1).find(Boolean) ?? "";
  return text.replace(/^;+/gm, "").trim().split(/\n\s*\n/)[0]?.replace(/\s+/g, " ").replace(/(?<![.?!])$/, ".") ?? "";
}

function breakpointsIn(text: string): number[] {
  return text.split("\n").flatMap((line, i) => (line.includes("pause here") ? [i + 1] : []));
}

export const examples: Example[] = EXAMPLES.map(({ name, language, files, input }) => ({
  name,
  input,
  draft: { language, files: files.map((file) => ({ ...file, breakpoints: breakpointsIn(file.text) })) },
  hint: hintOf(files.filter((file) => !file.data).at(-1)?.text ?? ""),
  picture: /pause here, for (\w+)/.exec(files.map((file) => file.text).join())?.[1],
}));
