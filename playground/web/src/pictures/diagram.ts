// Boxes that CSS lays out, with arrows drawn between them wherever they land.
import { make } from "../dom";

/** Up joins a box's top to the bottom of one above; around keeps to the lanes between boxes; across curves left to right. */
type Route = "up" | "around" | "across";

interface Arrow {
  from: HTMLElement;
  to: HTMLElement;
  route: Route;
  className: string;
  /** Pixels from the box's left edge, for an arrow that goes up. */
  inset: number;
}

interface Box { left: number; right: number; top: number; bottom: number; middle: number }
type Point = [x: number, y: number];

const headLength = 7;

function svg(tag: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function up(from: Box, to: Box, inset: number): Point[] {
  const y = to.bottom + 24 - inset / 4;
  return [[from.left + inset, from.top], [from.left + inset, y], [to.left + inset, y], [to.left + inset, to.bottom]];
}

/** Floor is where the target's row ends, and lane how far from a box to keep. */
function around(from: Box, to: Box, floor: number, lane: number): Point[] {
  const rightward = to.left > from.right;
  const [start, x] = rightward ? [from.right, from.right + lane] : [from.left, from.left - lane];
  const side = rightward || to.right > from.left ? to.left : to.right;
  const out: Point[] = [[start, from.middle], [x, from.middle]];
  if (Math.abs(side - x) < 40) return [...out, [x, to.middle], [side, to.middle]];
  return [...out, [x, floor + 13], [to.left + 64, floor + 13], [to.left + 64, to.bottom]];
}

/** Joins points by straight lines with round corners, and stops short for the head. */
function rounded(points: Point[]): string {
  const toward = ([x, y]: Point, [u, v]: Point, most: number): string => {
    const part = Math.min(most / Math.hypot(u - x, v - y), 0.5);
    return `${x + (u - x) * part} ${y + (v - y) * part}`;
  };
  return points.map((point, i) => {
    const [before, after] = [points[i - 1], points[i + 1]];
    if (!before) return `M${point.join(" ")}`;
    if (!after) return `L${toward(point, before, headLength)}`;
    return `L${toward(point, before, 7)}Q${point.join(" ")} ${toward(point, after, 7)}`;
  }).join("");
}

function curve(from: Box, to: Box): string {
  const half = (from.right + to.left) / 2;
  return `M${from.right} ${from.middle}C${half} ${from.middle} ${half} ${to.middle} ${to.left - headLength} ${to.middle}`;
}

function arrow(className: string, corners: Point[], path?: string): SVGElement {
  const points = corners.filter((point, i) => point.join() !== corners[i - 1]?.join());
  const [[u, v] = [0, 0], [x, y] = [0, 0]] = points.slice(-2);
  const transform = `translate(${x} ${y})rotate(${(Math.atan2(y - v, x - u) * 180) / Math.PI})`;
  const group = svg("g", { class: className });
  group.append(svg("path", { d: path ?? rounded(points) }), svg("polygon", { points: `0,0 -${headLength},-3.6 -${headLength},3.6`, transform }));
  return group;
}

export class Diagram {
  readonly element: HTMLElement;
  private readonly layer = svg("svg", { class: "arrows", "aria-hidden": "true" });
  private readonly arrows: Arrow[] = [];

  constructor(className: string) {
    this.element = make("div", `diagram ${className}`, this.layer);
    const observer = new ResizeObserver(() => (this.element.isConnected ? this.draw() : observer.disconnect()));
    observer.observe(this.element);
  }

  /** Puts a box in the grid; rows and columns count from 0. */
  place(box: HTMLElement, row: number, column: number, lastColumn = column): void {
    box.style.gridArea = `${row + 1} / ${column + 1} / auto / ${lastColumn + 2}`;
    this.element.append(box);
  }

  connect(from: HTMLElement | undefined, to: HTMLElement | undefined, route: Route, className: string, inset = 24): void {
    if (from && to) this.arrows.push({ from, to, route, className, inset });
  }

  private draw(): void {
    const origin = this.element.getBoundingClientRect();
    const boxOf = (element: HTMLElement): Box => {
      const r = element.getBoundingClientRect();
      const top = r.top - origin.top;
      const middle = top + Math.min(r.height, 30) / 2;
      return { left: r.left - origin.left, right: r.right - origin.left, top, bottom: top + r.height, middle };
    };
    const boxes = [...this.element.querySelectorAll<HTMLElement>(":scope > .box")];
    let detours = 0;
    const drawn = this.arrows.map(({ from, to, route, className, inset }) => {
      const [a, b] = [boxOf(from), boxOf(to)];
      if (route === "up") return arrow(className, up(a, b, inset));
      if (route === "across") return arrow(className, [[a.right, b.middle], [b.left, b.middle]], curve(a, b));
      const row = boxes.filter((box) => box.style.gridRowStart === to.style.gridRowStart);
      return arrow(className, around(a, b, Math.max(...row.map((box) => boxOf(box).bottom)), 12 + 4 * (detours++ % 2)));
    });
    this.layer.replaceChildren(...drawn);
  }
}
