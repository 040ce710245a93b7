// What the pictures share.
import { make } from "../dom";
import type { BasicFrame, Frame, ID, Variable, View } from "../protocol";

/** A long list shows this many items, and the rest on request. */
export const unfolded = 6;

/** Shows a line of the source: of a file, or of the one that is open. */
export type Reveal = (line: number, file?: string) => void;

/** A view, with its things by name. */
export class Scene {
  readonly frames: Map<ID, Frame>;
  readonly basicFrames: Map<ID, BasicFrame>;

  /** Opened holds the keys of the lists that the user has unfolded, and outlasts the scene. */
  constructor(readonly view: View, readonly reveal: Reveal, private readonly opened: Set<string>) {
    this.frames = new Map(view.frames?.map((f) => [f.id, f]));
    this.basicFrames = new Map(view.basicFrames?.map((b) => [b.id, b]));
  }

  nameOf(frame: Frame): string {
    return this.basicFrames.get(frame.basic)?.name ?? "";
  }

  /** The frames from one down its control links. */
  chain(id: ID): Frame[] {
    const chain = new Set<Frame>();
    for (let f = this.frames.get(id); f && !chain.has(f); f = this.frames.get(f.control)) chain.add(f);
    return [...chain];
  }

  /** The names of the variables whose values hold a thing. */
  holders(id: ID): string[] {
    const { globals = [], basicFrames = [], frames = [], closures = [], processes = [], contexts = [] } = this.view;
    const variables = [...globals, ...[...basicFrames, ...frames, ...closures, ...processes, ...contexts].flatMap((owner) => owner.variables ?? [])];
    return [...new Set(variables.filter((v) => v.refers?.includes(id)).map((v) => v.name))];
  }

  heldBy(id: ID): HTMLElement | undefined {
    const names = this.holders(id);
    return names.length ? make("span", "tag held", `held by ${names.slice(0, 3).join(", ")}${names.length > 3 ? "…" : ""}`) : undefined;
  }

  lineButton(line: number, file?: string): HTMLElement | undefined {
    return line ? Object.assign(make("button", "link line", `line ${line}`), { onclick: () => this.reveal(line, file) }) : undefined;
  }

  folding(key: string, className: string, rows: HTMLElement[]): HTMLElement | undefined {
    if (!rows.length) return undefined;
    if (rows.length <= unfolded + 2) return make("div", className, ...rows);
    const rest = make("details", "", make("summary", "", `${rows.length - unfolded} more`), make("div", className, ...rows.slice(unfolded)));
    rest.open = this.opened.has(key);
    rest.ontoggle = () => (rest.open ? this.opened.add(key) : this.opened.delete(key));
    return make("div", "", make("div", className, ...rows.slice(0, unfolded)), rest);
  }

  variables(key: string, list: Variable[] = []): HTMLElement | undefined {
    return this.folding(key, "variables", list.map(variableRow));
  }
}

export function variableRow({ name, value, cell, refers }: Variable): HTMLElement {
  const shown = make("span", refers ? "value refers" : "value", value);
  const row = make("div", cell ? "variable shared" : "variable", make("span", "name", name), " ", shown);
  row.title = `${name} = ${value}${cell ? ", in a cell that a closure shares" : ""}`;
  return row;
}

export function heading(title: string, ...rest: (Node | string | false | undefined)[]): HTMLElement {
  return make("div", "heading", make("strong", "", title), " ", ...rest);
}

export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

export interface Picture {
  title: string;
  /** How many things it has to show. */
  count(view: View): number;
  /** What to say when it has none. */
  empty: string;
  legend: [className: string, meaning: string][];
  draw(scene: Scene): HTMLElement | undefined;
}
