// A draft, as the worker takes it.
import type { Draft, DraftFile } from "./drafts";
import { encodeText } from "./encoding";
import type { Breakpoint, Program, Source } from "./protocol";

function sourceOf({ name, text }: DraftFile): Source {
  return { name, text: encodeText(text) };
}

/** Lisp declares no external functions, so a comment names each as the command line would. */
function externalsIn({ text }: DraftFile): string[] {
  const comments = text.match(/;.*/g)?.join("\n") ?? "";
  return [...comments.matchAll(/--external[ =]([^\s,]+)/g)].map((match) => match[1] ?? "");
}

export function programOf({ language, files }: Draft): Program {
  const sources = files.filter((file) => !file.data);
  return {
    language,
    sources: sources.map(sourceOf),
    data: files.filter((file) => file.data).map(sourceOf),
    externals: language === "lisp" ? sources.flatMap(externalsIn) : [],
    byHand: true,
  };
}

export function breakpointsOf({ files }: Draft): Breakpoint[] {
  return files.flatMap(({ name, data, breakpoints }) => (data ? [] : breakpoints.map((line) => ({ file: name, line }))));
}
