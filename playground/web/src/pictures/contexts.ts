// The context tree, with the database as each context sees it.
import { counted, make } from "../dom";
import type { Context, StoredObject, View } from "../protocol";
import { Diagram } from "./diagram";
import { groupBy, heading, unfolded, type Picture, type Scene } from "./parts";

function objectRow(context: Context, { serial, type, value, from, deleted }: StoredObject): HTMLElement {
  const own = from === context.id;
  const origin = deleted ? "deleted here" : own ? "given here" : `inherited from context ${from}`;
  const row = make(
    "div",
    `variable object ${deleted ? "deleted" : own ? "own" : "inherited"}`,
    make("span", "name", `#${serial}`),
    " ",
    make("span", "value", type === "fact" ? value : `${type} ${value}`),
    make("span", "spoken", `, ${origin}`),
  );
  row.title = `${value}, ${origin}`;
  return row;
}

function contextBox(scene: Scene, context: Context): HTMLElement {
  const { id, parent, current, hidden, objects = [], omitted } = context;
  const ownFirst = objects.length > unfolded ? objects.toSorted((a, b) => Number(b.from === id) - Number(a.from === id)) : objects;
  return make(
    "div",
    current ? "box context current" : "box context",
    heading(`context ${id}`, !parent && make("span", "tag", "root"), current && make("span", "tag now", "current")),
    scene.variables(`context ${id} variables`, context.variables),
    scene.folding(`context ${id}`, "variables", ownFirst.map((o) => objectRow(context, o))),
    omitted > 0 && make("div", "aside", `and ${counted(omitted, "object")} not listed`),
    hidden > 0 && make("div", "aside", `${counted(hidden, "context")} below, not shown`),
    parent > 0 && make("span", "spoken", ` child of context ${parent}.`),
  );
}

function count({ contexts = [] }: View): number {
  return contexts.length > 1 || contexts[0]?.objects ? contexts.reduce((n, c) => n + 1 + c.hidden, 0) : 0;
}

export const contextsPicture: Picture = {
  title: "Contexts",
  count,
  empty: "There is only the root context, and its database is empty. Try NEWCONTEXT and ASSERT, or CreateContext and Store.",
  legend: [["own", "value given here"], ["inherited", "inherited"], ["deleted", "deleted here"]],
  draw(scene) {
    if (!count(scene.view)) return undefined;
    const diagram = new Diagram("contexts");
    const children = groupBy(scene.view.contexts ?? [], (c) => c.parent);
    const place = (parent: number, above: HTMLElement | undefined, row: number, column: number): number => {
      for (const context of children.get(parent) ?? []) {
        const box = contextBox(scene, context);
        diagram.place(box, row, column);
        diagram.connect(box, above, "up", "control");
        column = Math.max(place(context.id, box, row + 1, column), column + 1);
      }
      return column;
    };
    place(0, undefined, 0, 0);
    return diagram.element;
  },
};
