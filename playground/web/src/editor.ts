import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, matchBrackets } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Annotation, Compartment, EditorState, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, placeholder, type DecorationSet } from "@codemirror/view";
import { assistance, type Ask } from "./assistance";
import { breakpointLines, breakpoints, setLines } from "./breakpoints";
import { changesBetween } from "./changes";
import type { DraftFile } from "./drafts";
import type { Language, Mark } from "./protocol";
import { highlighting, syntaxes } from "./syntax";

interface Place { line: number; column: number }

/** Columns count characters, where the editor counts UTF-16 units. */
function offsetOf(doc: Text, place: Place): number {
  const line = doc.line(Math.min(Math.max(place.line, 1), doc.lines));
  return line.from + [...line.text].slice(0, Math.max(place.column - 1, 0)).join("").length;
}

/** The bracketed form, string or word that starts at an offset, up to the end of its line. */
function extentAt(state: EditorState, from: number): { from: number; to: number } {
  const lineEnd = state.doc.lineAt(from).to;
  const token = /^(?:'[^']*'|"[^"]*"|[\w$]+|.?)/u.exec(state.sliceDoc(from, lineEnd))?.[0] ?? "";
  return { from, to: Math.min(matchBrackets(state, from, 1)?.end?.to ?? from + token.length, lineEnd) };
}

const setPlace = StateEffect.define<DecorationSet>();
const place = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, change) =>
    (change.effects.find((effect) => effect.is(setPlace))?.value as DecorationSet | undefined) ??
    (change.docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

/** Marks a change that is not the user's doing. */
const shown = Annotation.define<true>();

export class Editor {
  private readonly view: EditorView;
  private readonly syntax = new Compartment();
  /** The files that are out of sight, by key, so that each keeps its cursor and what can be undone in it. */
  private readonly states = new Map<string, EditorState>();
  private key?: string;

  /** Changed is told of each change that the user makes to the text or the breakpoints. */
  constructor(parent: HTMLElement, private readonly changed: (text: boolean) => void, private readonly ask: Ask) {
    this.view = new EditorView({ parent });
  }

  get source(): string {
    return this.view.state.doc.toString();
  }

  get breakpoints(): number[] {
    return breakpointLines(this.view.state);
  }

  /** Shows a file, which for data has no language. If its key was last shown with other text, the change can be undone. */
  show(key: string, file: DraftFile, language?: Language): void {
    const { view } = this;
    if (key !== this.key) {
      if (this.key) this.states.set(this.key, view.state);
      view.setState(this.states.get(key) ?? this.newState(file));
      view.scrollDOM.scrollTo(0, 0);
      this.key = key;
    }
    const syntax = this.syntax.reconfigure(language ? [syntaxes[language], assistance(this.ask)] : []);
    const changes = changesBetween(this.source, view.state.toText(file.text).toString());
    view.dispatch({ changes, effects: [syntax, setLines.of(file.breakpoints)], annotations: [shown.of(true), isolateHistory.of("full")] });
  }

  /** Gives the file that is in sight another key. */
  rekey(key: string): void {
    this.key = key;
  }

  /** Changes the text as the user might, in one step. */
  rewrite(text: string): void {
    this.view.dispatch({ changes: changesBetween(this.source, text), annotations: isolateHistory.of("full") });
  }

  private newState(file: DraftFile): EditorState {
    const extensions = [
      breakpoints(file.breakpoints),
      lintGutter(),
      history(),
      highlightSpecialChars(),
      bracketMatching(),
      highlighting,
      place,
      placeholder(file.data ? "Data for the program to read" : "Write a program, or choose an example"),
      this.syntax.of([]),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of(({ docChanged, state, startState, transactions }) => {
        if (!transactions.length || transactions.some((t) => t.annotation(shown))) return;
        if (docChanged || breakpointLines(state).join() !== breakpointLines(startState).join()) this.changed(docChanged);
      }),
    ];
    return EditorState.create({ doc: file.text, extensions });
  }

  markFaults(faults: Mark[]): void {
    const { state } = this.view;
    const diagnostics = faults.filter((fault) => fault.line > 0).map((fault) => ({
      ...extentAt(state, offsetOf(state.doc, fault)),
      severity: fault.warning ? ("warning" as const) : ("error" as const),
      message: fault.message,
    }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Marks where the machine stands, if anywhere. */
  markPlace(at?: Place): void {
    const { state } = this.view;
    const marks = [];
    if (at?.line) {
      const { from, to } = extentAt(state, offsetOf(state.doc, at));
      marks.push(Decoration.line({ class: "here" }).range(state.doc.lineAt(from).from));
      if (from < to) marks.push(Decoration.mark({ class: "next" }).range(from, to));
      this.reveal(at);
    }
    this.view.dispatch({ effects: setPlace.of(Decoration.set(marks, true)) });
  }

  /** Scrolls the editor alone, since on a phone the page may be showing a picture. */
  reveal(at: Place): void {
    const { top, bottom } = this.view.lineBlockAt(offsetOf(this.view.state.doc, at));
    const scroller = this.view.scrollDOM;
    if (top < scroller.scrollTop + 8 || bottom > scroller.scrollTop + scroller.clientHeight - 32) {
      scroller.scrollTop = top - scroller.clientHeight / 2;
    }
  }
}
