// Completion and hover, from the analysis that "telos lsp" uses.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { hoverTooltip, type EditorView, type Tooltip } from "@codemirror/view";
import { make } from "./dom";
import type { Name, Reply } from "./protocol";

/** Asks about a place in the file that is open. */
export type Ask = (query: "complete" | "hover", line: number, column: number) => Promise<Reply | undefined>;

function placeOf({ doc }: EditorState, offset: number): [line: number, column: number] {
  const line = doc.lineAt(offset);
  return [line.number, [...line.text.slice(0, offset - line.from)].length + 1];
}

function manual({ signature, doc }: Name): HTMLElement {
  const parts = doc.split("`").map((part, i) => (i % 2 ? make("code", "", part) : part));
  return make("div", "manual", make("code", "", signature), doc && make("p", "", ...parts));
}

export function assistance(ask: Ask): Extension {
  const complete = async ({ state, pos }: CompletionContext): Promise<CompletionResult | null> => {
    const { names = [], text = "" } = (await ask("complete", ...placeOf(state, pos))) ?? {};
    return { from: pos - text.length, options: names.map((name) => ({ label: name.label, detail: name.kind, info: () => manual(name) })) };
  };
  const hover = async ({ state }: EditorView, pos: number): Promise<Tooltip | null> => {
    const name = (await ask("hover", ...placeOf(state, pos)))?.names?.[0];
    return name ? { pos, above: true, create: () => ({ dom: manual(name) }) } : null;
  };
  // The list opens only when asked for, so that Enter never takes a name that the user did not want.
  return [autocompletion({ override: [complete], activateOnTyping: false, icons: false }), hoverTooltip(hover, { hideOnChange: true })];
}
