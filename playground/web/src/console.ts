// The program's output, and the line that its input is typed on.
import { byID, make } from "./dom";
import { decode } from "./encoding";
import type { Piece } from "./protocol";

/** Text goes into blocks of about this many characters, so that the browser lays out only those in sight. */
const blockSize = 4096;

export class Log {
  private readonly element = byID("output", HTMLElement);
  private readonly report = make("div", "report");
  private pieces: Piece[] = [];
  private decoders = new Map<string, TextDecoder>();
  private block?: HTMLElement;
  private filled = 0;

  get empty(): boolean {
    return !this.pieces.length && !this.report.textContent;
  }

  /** Keeps the first pieces, adds others, and ends with a report on the run. */
  update(keep: number, added: Piece[], report: string, failed: boolean): void {
    if (keep === this.pieces.length && !added.length && report === this.report.textContent) return;
    const { element } = this;
    const following = element.scrollHeight - element.scrollTop - element.clientHeight < 40 || keep < this.pieces.length;
    if (keep < this.pieces.length) {
      added = [...this.pieces.slice(0, keep), ...added];
      this.clear();
    }
    for (const piece of added) this.append(piece);
    this.report.textContent = report;
    this.report.classList.toggle("failed", failed);
    element.append(this.report);
    if (following || (failed && report)) element.scrollTop = element.scrollHeight;
    // An error's message is at the top of its report, above a backtrace that may be long.
    element.scrollTop += Math.min(this.report.getBoundingClientRect().top - element.getBoundingClientRect().top, 0);
  }

  conclude(report: string): void {
    this.update(this.pieces.length, [], report, true);
  }

  clear(): void {
    this.element.replaceChildren();
    this.report.textContent = "";
    this.pieces = [];
    this.decoders.clear();
    this.block = undefined;
  }

  private append(piece: Piece): void {
    this.pieces.push(piece);
    const decoder = this.decoders.get(piece.stream) ?? new TextDecoder();
    this.decoders.set(piece.stream, decoder);
    for (let text = decoder.decode(decode(piece.bytes), { stream: true }); text; ) {
      if (!this.block) {
        this.block = this.element.appendChild(make("div", ""));
        this.filled = 0;
      }
      const room = Math.max(blockSize - this.filled, 0);
      const lineEnd = text.slice(0, room + blockSize).indexOf("\n", room);
      const taken = text.slice(0, lineEnd < 0 ? room + blockSize : lineEnd + 1);
      this.block.append(make("span", piece.stream, taken));
      this.filled += taken.length;
      text = text.slice(taken.length);
      if (lineEnd >= 0 || this.filled >= 2 * blockSize) {
        this.block.className = "full";
        this.block = undefined;
      }
    }
  }
}

export class InputLine {
  private readonly field = byID("input", HTMLTextAreaElement);
  private readonly send = byID("send", HTMLButtonElement);
  private readonly end = byID("end", HTMLButtonElement);
  private readonly typed: string[] = [];
  private recalled = 0;

  constructor(private readonly deliver: (text: string, last: boolean) => void) {
    byID("typing", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      this.submit(false);
    };
    this.end.onclick = () => this.submit(true);
    this.field.oninput = () => this.fill(this.field.value);
    this.field.onkeydown = (event) => {
      if (!event.isComposing && this.press(event)) event.preventDefault();
    };
  }

  fill(text: string): void {
    if (this.field.value !== text) this.field.value = text;
    this.field.rows = Math.min(text.split("\n").length, 4);
  }

  /** While the user is editing, the source keeps the focus, lest what is being typed there go astray. */
  enable(open: boolean, wanted: boolean, editing: boolean): void {
    this.send.disabled = this.end.disabled = !open;
    if (wanted && !this.field.classList.contains("wanted") && !editing) this.field.focus();
    this.field.classList.toggle("wanted", wanted);
  }

  private press({ key, ctrlKey, shiftKey }: KeyboardEvent): boolean {
    const oneLine = !this.field.value.includes("\n");
    if (key === "Enter" && !shiftKey) this.send.click();
    else if (key === "d" && ctrlKey) this.end.click();
    else if (key === "ArrowUp" && oneLine && this.recalled > 0) this.fill(this.typed[--this.recalled] ?? "");
    else if (key === "ArrowDown" && oneLine && this.recalled < this.typed.length) this.fill(this.typed[++this.recalled] ?? "");
    else return false;
    return true;
  }

  private submit(last: boolean): void {
    const text = this.field.value;
    if (text) this.recalled = this.typed.push(text);
    this.fill("");
    this.deliver(text.endsWith("\n") || (last && !text) ? text : `${text}\n`, last);
  }
}
