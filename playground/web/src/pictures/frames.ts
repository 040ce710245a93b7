// The tree of frames, as in Bobrow and Wegbreit's figures: a basic frame F has
// its extensions F* under it, and links point up, to earlier frames.
import { counted, make } from "../dom";
import type { Frame, ID } from "../protocol";
import { Diagram } from "./diagram";
import { groupBy, heading, type Picture, type Scene } from "./parts";

/** Each level of the tree has a row for the gap above it, one for basic frames and one for extensions. */
const rowsPerLevel = 3;

class FrameTree {
  readonly diagram = new Diagram("frames");
  private readonly callees: Map<ID, Frame[]>;
  private readonly running: Set<Frame>;
  private readonly extensions = new Map<ID, HTMLElement>();
  private readonly basics = new Map<ID, HTMLElement>();
  /** The top box of each frame, from which its links leave. */
  private readonly tops = new Map<ID, HTMLElement>();

  constructor(private readonly scene: Scene) {
    this.running = new Set(scene.chain(scene.view.current));
    const runningFirst = [...new Set([...this.running, ...scene.frames.values()])];
    this.callees = groupBy(runningFirst, (f) => f.control);
    this.placeCallees(0, 0, 0);
    for (const frame of scene.frames.values()) this.link(frame);
  }

  /** Places what returns to a frame from a column on, and gives the next free column. */
  private placeCallees(caller: ID, level: number, column: number): number {
    for (const copies of groupBy(this.callees.get(caller) ?? [], (f) => `${f.basic} ${f.omitted}`).values()) {
      const [first, row] = [column, level * rowsPerLevel];
      const basic = this.basicFrame(copies);
      this.diagram.place(this.gap(copies[0]), row, first);
      this.diagram.place(basic, row + 1, first);
      for (const frame of copies) {
        basic.style.gridColumnEnd = String(column + 2);
        this.tops.set(frame.id, basic);
        this.diagram.place(this.extension(frame), row + 2, column);
        column = Math.max(this.placeCallees(frame.id, level + 1, column), column + 1);
      }
    }
    return column;
  }

  private gap(frame?: Frame): HTMLElement {
    if (!frame?.control) return make("div", "");
    return make("div", "gap", frame.omitted > 0 && make("span", "tag fold", counted(frame.omitted, "more frame")));
  }

  private basicFrame(copies: Frame[]): HTMLElement {
    const id = copies[0]?.basic ?? 0;
    const { name = "", variables } = this.scene.basicFrames.get(id) ?? {};
    const sharers = [...this.scene.frames.values()].filter((f) => f.basic === id).length;
    const drawn = this.basics.get(id);
    const tag = sharers > 1 && make("span", "tag", drawn ? "the same basic frame" : `shared by ${sharers}`);
    const box = make("div", "box basic", heading(name, tag), !drawn && this.scene.variables(`basic ${name}`, variables));
    box.classList.toggle("retained", !copies.some((f) => this.running.has(f)));
    if (drawn) this.diagram.connect(box, drawn, "around", "same");
    else this.basics.set(id, box);
    return box;
  }

  private extension(frame: Frame): HTMLElement {
    const { scene } = this;
    const name = `${scene.nameOf(frame)}*`;
    const current = frame.id === scene.view.current;
    const process = scene.view.processes?.find((p) => p.frame === frame.id);
    const tags = [current && make("span", "tag now", "current"), process && make("span", "tag", process.name), scene.heldBy(frame.id)];
    const box = make(
      "div",
      "box extension",
      heading(name, scene.lineButton(frame.line, frame.file)),
      scene.variables(`frame ${name}`, frame.variables),
      tags.some(Boolean) && make("div", "tags", ...tags),
      ...this.choicePoints(frame),
      make("span", "spoken", this.describeLinks(frame)),
    );
    box.classList.toggle("current", current);
    box.classList.toggle("retained", !this.running.has(frame));
    this.extensions.set(frame.id, box);
    return box;
  }

  private choicePoints(frame: Frame): HTMLElement[] {
    return (this.scene.view.choices ?? []).flatMap(({ frame: id, left }, i) => {
      const title = make("span", "tag", i ? `choice point ${i + 1}` : "FAIL comes here");
      return id === frame.id ? [make("div", "choice", title, left && ` ${left === "NIL" ? "nothing" : left} left`)] : [];
    });
  }

  /** The arrows in words, for a screen reader. */
  private describeLinks(frame: Frame): string {
    return (["control", "access"] as const).map((link) => {
      const target = this.scene.frames.get(frame[link]);
      return target ? ` ${link} link to ${this.scene.nameOf(target)}*.` : "";
    }).join("");
  }

  private link(frame: Frame): void {
    const [top, access] = [this.tops.get(frame.id), this.extensions.get(frame.access)];
    this.diagram.connect(top, this.extensions.get(frame.control), "up", "control");
    if (frame.access === frame.control) this.diagram.connect(top, access, "up", "access", 44);
    else this.diagram.connect(this.extensions.get(frame.id), access, "around", "access");
  }
}

export const framesPicture: Picture = {
  title: "Frames",
  count: (view) => (view.frames ?? []).reduce((n, f) => n + 1 + f.omitted, 0),
  empty: "Press Step, or set a breakpoint and Run, to see the frames of the program as it goes.",
  legend: [["control", "control link"], ["access", "access link"], ["retained", "retained frame"], ["shared", "in a shared cell"], ["choice", "choice point, latest first"]],
  draw(scene) {
    const globals = scene.variables("globals", scene.view.globals);
    if (!globals && !scene.frames.size) return undefined;
    return make(
      "div",
      "",
      globals && make("div", "box globals", heading("Global variables"), globals),
      scene.frames.size > 0 && new FrameTree(scene).diagram.element,
    );
  },
};
