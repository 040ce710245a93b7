// The editor's breakpoints, which follow their lines as the text changes.
import { RangeSet, StateEffect, StateField, type EditorState, type Extension } from "@codemirror/state";
import { EditorView, gutter, GutterMarker, keymap, lineNumbers, type BlockInfo } from "@codemirror/view";

const marker = new (class extends GutterMarker {
  override elementClass = "breakpoint";
})();

const setLines = StateEffect.define<number[]>();

function markersOn(lines: number[], { doc }: EditorState): RangeSet<GutterMarker> {
  return RangeSet.of(lines.filter((n) => n <= doc.lines).map((n) => marker.range(doc.line(n).from)), true);
}

function linesOf(markers: RangeSet<GutterMarker>, { doc }: EditorState): number[] {
  const lines = new Set<number>();
  for (const cursor = markers.iter(); cursor.value; cursor.next()) lines.add(doc.lineAt(cursor.from).number);
  return [...lines];
}

const field = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(markers, change) {
    const set = change.effects.find((effect) => effect.is(setLines));
    if (set) return markersOn(set.value as number[], change.state);
    return change.docChanged ? markersOn(linesOf(markers.map(change.changes), change.state), change.state) : markers;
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
