// Closures as in Davie's figures: code, and a vector that points to just the cells it uses.
import { counted, make } from "../dom";
import type { Cell, Variable } from "../protocol";
import { Diagram } from "./diagram";
import { heading, variableRow, type Picture, type Scene } from "./parts";

function cellBox(scene: Scene, cell: Cell): HTMLElement {
  const { view, basicFrames } = scene;
  const has = (variables?: Variable[]): boolean => variables?.some((v) => v.cell === cell.id) ?? false;
  const frame = view.frames?.find((f) => has(f.variables) || has(basicFrames.get(f.basic)?.variables));
  const home = has(view.globals) ? "global" : frame ? `seen from ${scene.nameOf(frame)}` : "only closures keep it";
  const sharers = view.closures?.filter((c) => has(c.variables)).length ?? 0;
  return make(
    "div",
    "box cell",
    variableRow({ name: cell.name, value: cell.value, cell: 0 }),
    make("div", "tags", sharers > 1 && make("span", "tag now", counted(sharers, "closure")), make("span", "tag", home)),
  );
}

export const closuresPicture: Picture = {
  title: "Closures",
  count: (view) => view.closures?.length ?? 0,
  empty: "No closure exists just now. IDEA’s procedures, Lisp’s CLOSURE and TELOS’s routine parameters make them.",
  legend: [["pointer", "points to a cell, which outlives its frame if need be"]],
  draw(scene) {
    const { closures, cells = [] } = scene.view;
    if (!closures) return undefined;
    const diagram = new Diagram("closures");
    const boxes = new Map(cells.map((cell) => [cell.id, cellBox(scene, cell)]));
    const placed = new Set<HTMLElement>();
    closures.forEach(({ id, name, line, variables = [] }, i) => {
      const firstUsed = make("div", "column");
      const slots = variables.map((variable) => {
        const cell = boxes.get(variable.cell);
        if (!cell) return variableRow(variable);
        const slot = make("div", "variable slot", make("span", "name", variable.name), make("span", "spoken", ` = ${variable.value}`));
        diagram.connect(slot, cell, "across", "pointer");
        if (!placed.has(cell)) placed.add(firstUsed.appendChild(cell));
        return slot;
      });
      const box = make(
        "div",
        "box closure",
        heading(`closure ${i + 1}`, scene.lineButton(line)),
        make("div", "tags", make("span", "tag", name), scene.heldBy(id)),
        slots.length ? make("div", "slots", ...slots) : make("div", "aside", "uses no outer variable"),
      );
      diagram.place(box, i, 0);
      diagram.place(firstUsed, i, 1);
    });
    return diagram.element;
  },
};
