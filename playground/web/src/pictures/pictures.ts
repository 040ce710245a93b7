// The tabs, and the picture that is chosen.
import { byID, make } from "../dom";
import type { View } from "../protocol";
import { closuresPicture } from "./closures";
import { contextsPicture } from "./contexts";
import { framesPicture } from "./frames";
import { Scene, type Picture, type Reveal } from "./parts";
import { processesPicture } from "./processes";

const pictures = [framesPicture, closuresPicture, processesPicture, contextsPicture];
const nothing: View = { current: 0, folded: false };

export class Pictures {
  private readonly panel = byID("picture", HTMLElement);
  private readonly tabs = pictures.map((picture) => this.tabFor(picture));
  private readonly opened = new Set<string>();
  private chosen = framesPicture;
  private view = nothing;
  private lack = "";

  constructor(private readonly reveal: Reveal) {
    const list = byID("tabs", HTMLElement);
    list.append(...this.tabs);
    list.onkeydown = ({ key }) => {
      const move = { ArrowLeft: pictures.length - 1, ArrowRight: 1 }[key];
      const tab = move && this.tabs[(pictures.indexOf(this.chosen) + move) % pictures.length];
      if (!tab) return;
      tab.focus();
      tab.click();
    };
    this.draw();
  }

  private tabFor(picture: Picture): HTMLElement {
    const tab = make("button", "", picture.title);
    tab.id = `tab-${picture.title.toLowerCase()}`;
    tab.role = "tab";
    tab.ariaLabel = picture.title;
    tab.onclick = () => {
      this.chosen = picture;
      this.panel.scrollTo(0, 0);
      this.draw();
    };
    return tab;
  }

  /** Lack says what the frames do not show, and how to see it. */
  show(view: View | undefined, lack: string): void {
    this.view = view ?? nothing;
    this.lack = lack;
    this.draw();
  }

  /** Turns to the picture of a title, as an example asks. */
  suggest(title?: string): void {
    this.chosen = pictures.find((p) => p.title === title) ?? framesPicture;
    this.draw();
  }

  private draw(): void {
    const { chosen, view, panel } = this;
    this.tabs.forEach((tab, i) => {
      const count = pictures[i]?.count(view) ?? 0;
      tab.dataset.count = count ? count.toLocaleString("en", { notation: "compact" }) : "";
      tab.ariaSelected = String(pictures[i] === chosen);
      tab.tabIndex = pictures[i] === chosen ? 0 : -1;
      if (pictures[i] === chosen) panel.setAttribute("aria-labelledby", tab.id);
    });
    const drawing = chosen.draw(new Scene(view, this.reveal, this.opened));
    const notes = [
      view.frames && this.lack,
      view.folded && "The machine holds more than is shown.",
    ].filter(Boolean).join(" ");
    panel.replaceChildren(drawing ?? make("p", "empty", chosen.empty), drawing && notes ? make("p", "aside", notes) : "");
    const keys = chosen.legend.map(([className, meaning]) => make("span", className && `key ${className}`, meaning));
    byID("legend", HTMLElement).replaceChildren(...(drawing ? keys : []));
    this.follow();
  }

  /** Scrolls the panel, and not the page, to what is current. */
  private follow(): void {
    const box = this.panel.querySelector(".current")?.getBoundingClientRect();
    if (!box) return;
    const { top, bottom, left, right } = this.panel.getBoundingClientRect();
    const margin = 24;
    const excess = (low: number, high: number, from: number, to: number): number =>
      Math.max(high - to + margin, 0) + Math.min(low - from - margin, 0);
    this.panel.scrollBy(excess(box.left, box.right, left, right), excess(box.top, box.bottom, top, bottom));
  }
}
