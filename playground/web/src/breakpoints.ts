// The editor's breakpoints, which follow their lines as the text changes.
import { RangeSet, StateEffect, StateField, type EditorState, type Extension, type Transaction } from "@codemirror/state";
import { EditorView, gutter, GutterMarker, keymap, lineNumbers, type BlockInfo } from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

export const setLines = StateEffect.define<number[]>();

function markersOn(lines: number[], { doc }: EditorState): RangeSet<GutterMarker> {
  return RangeSet.of([...new Set(lines)].filter((n) => n <= doc.lines).map((n) => marker.range(doc.line(n).from)), true);
}

function linesOf(markers: RangeSet<GutterMarker>, { doc }: EditorState): number[] {
  const lines = new Set<number>();
  for (const cursor = markers.iter(); cursor.value; cursor.next()) lines.add(doc.lineAt(cursor.from).number);
  return [...lines];
}

/** Returns where a change leaves a line's text, unless it has deleted all of that. */
function follow(n: number, { startState, changes, newDoc }: Transaction): number[] {
  const line = startState.doc.line(n);
  const start = changes.mapPos(line.to - line.text.trimStart().length, 1);
  return line.text.trim() && start >= changes.mapPos(line.to, -1) ? [] : [newDoc.lineAt(start).number];
}

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, change) {
    const set = change.effects.find((effect) => effect.is(setLines));
    if (set) return markersOn(set.value as number[], change.state);
    if (!change.docChanged) return markers;
    return markersOn(linesOf(markers, change.startState).flatMap((n) => follow(n, change)), change.state);
  },
});

export function breakpointLines(state: EditorState): number[] {
  return linesOf(state.field(field), state);
}

function toggle(view: EditorView, position: number): boolean {
  const line = view.state.doc.lineAt(position).number;
  const lines = breakpointLines(view.state);
  view.dispatch({ effects: setLines.of(lines.includes(line) ? lines.filter((n) => n !== line) : [...lines, line]) });
  return true;
}

/** The gutters, with breakpoints on some lines to begin with. */
export function breakpoints(lines: number[]): Extension {
  const domEventHandlers = { mousedown: (view: EditorView, line: BlockInfo) => toggle(view, line.from) };
  return [
    field.init((state) => markersOn(lines, state)),
    gutter({ class: "breakpoints", markers: (view) => view.state.field(field), renderEmptyElements: true, domEventHandlers }),
    lineNumbers({ domEventHandlers }),
    keymap.of([{ key: "F9", run: (view) => toggle(view, view.state.selection.main.head) }]),
  ];
}
