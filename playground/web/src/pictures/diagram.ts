// Boxes that CSS lays out, with arrows drawn between them wherever they land.
import { make } from "../dom";

/** Up joins a box's top to the bottom of one above; around joins their sides; across goes left to right. */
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
/** A path, the point that it ends at, and its direction there in degrees. */
type Course = [path: string, x: number, y: number, angle: number];

function svg(tag: string, attributes: Record<string, string>): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function up(from: Box, to: Box, inset: number): Course {
  const [x, end] = [from.left + inset, to.left + inset];
  if (Math.abs(x - end) < 2) return [`M${x} ${from.top}V${to.bottom + 4}`, x, to.bottom, -90];
  const y = to.bottom + 24 - inset / 4;
  return [`M${x} ${from.top}V${y + 5}q0-5-5-5H${end + 5}q-5 0-5-5V${to.bottom + 4}`, end, to.bottom, -90];
}

function around(from: Box, to: Box): Course {
  const start = to.left > from.right ? from.right : from.left;
  const end = to.right < from.left ? to.right : to.left;
  const bulge = Math.min(22 + Math.abs(from.middle - to.middle) / 14, 44);
  const [out, back] = [start === from.left ? -bulge : bulge, end === to.left ? -bulge : bulge];
  const path = `M${start} ${from.middle}C${start + out} ${from.middle} ${end + back} ${to.middle} ${end + Math.sign(back) * 5} ${to.middle}`;
  return [path, end, to.middle, back < 0 ? 0 : 180];
}

function across(from: Box, to: Box): Course {
  const half = (from.right + to.left) / 2;
  return [`M${from.right} ${from.middle}C${half} ${from.middle} ${half} ${to.middle} ${to.left - 5} ${to.middle}`, to.left, to.middle, 0];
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
    const drawn = this.arrows.map(({ from, to, route, className, inset }) => {
      const [path, x, y, angle] = { up, around, across }[route](boxOf(from), boxOf(to), inset);
      const arrow = svg("g", { class: className });
      const transform = `translate(${x} ${y})rotate(${angle})`;
      arrow.append(svg("path", { d: path }), svg("polygon", { points: "0,0 -7,-3.6 -7,3.6", transform }));
      return arrow;
    });
    this.layer.replaceChildren(...drawn);
  }
}
