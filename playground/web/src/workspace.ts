// The files of the program that is open: their tabs, the editor, and the marks in them.
import type { Ask } from "./assistance";
import { byID, make } from "./dom";
import { languageOf, nameIn, oneFile, sourceExtension, type Draft, type DraftFile } from "./drafts";
import { Editor } from "./editor";
import { decodeFile } from "./encoding";
import { notify } from "./notice";
import type { Language, Mark, Move, Place } from "./protocol";

export class Workspace {
  draft: Draft = oneFile("lisp", "");
  private readonly editor: Editor;
  private title = "";
  private index = 0;
  private faults: Mark[] = [];
  private place?: Place;

  /** Changed is told of each change that the user makes: to the program, or only to its breakpoints. */
  constructor(private readonly changed: (program: boolean) => void, ask: Ask) {
    this.editor = new Editor(byID("editor", HTMLElement), (text) => this.edited(text), ask);
    const uploaded = byID("uploaded", HTMLInputElement);
    byID("new-file", HTMLButtonElement).onclick = () => this.create();
    byID("rename-file", HTMLButtonElement).onclick = () => this.rename();
    byID("delete-file", HTMLButtonElement).onclick = () => this.remove();
    byID("upload", HTMLButtonElement).onclick = () => uploaded.click();
    uploaded.onchange = async () => {
      for (const file of [...(uploaded.files ?? [])]) this.add(file.name, decodeFile(new Uint8Array(await file.arrayBuffer())));
      uploaded.value = "";
    };
  }

  /** The file that is in sight. */
  get file(): DraftFile {
    return this.draft.files[this.index] as DraftFile;
  }

  private get sources(): DraftFile[] {
    return this.draft.files.filter((file) => !file.data);
  }

  /** The last source, which loads after those that it uses. */
  get main(): DraftFile {
    return this.sources.at(-1) as DraftFile;
  }

  private get key(): string {
    return `${this.title}/${this.file.name}`;
  }

  /** Shows a program. A new version of the one that is open keeps its file in sight. */
  open(title: string, draft: Draft): void {
    const name = title === this.title ? this.file.name : undefined;
    [this.title, this.draft] = [title, structuredClone(draft)];
    this.select(this.draft.files.find((file) => file.name === name) ?? this.main);
  }

  retitle(title: string): void {
    this.title = title;
    this.editor.rekey(this.key);
  }

  setLanguage(language: Language): void {
    this.draft.language = language;
    for (const file of this.sources) {
      const name = nameIn(language, file.name);
      if (!this.named(name)) file.name = name;
    }
    this.renamed();
  }

  rewrite(text: string): void {
    this.editor.rewrite(text);
  }

  markFaults(faults: Mark[]): void {
    this.faults = faults;
    this.editor.markFaults(faults.filter((fault) => fault.file === this.file.name));
    this.drawTabs();
  }

  /** Marks where the machine stands, if anywhere, and turns to that file. */
  markPlace(at?: Place): void {
    this.place = at;
    if (at) this.reveal(at.line, at.file);
    this.editor.markPlace(at?.file === this.file.name ? at : undefined);
  }

  reveal(line: number, name = this.file.name): void {
    const file = this.named(name);
    if (file && file !== this.file) this.select(file);
    if (file) this.editor.reveal({ line, column: 1 });
  }

  moveBreakpoints(moves: Move[]): void {
    for (const file of this.sources) {
      const to = (line: number): number => moves.find((m) => m.file === file.name && m.line === line)?.to || line;
      file.breakpoints = [...new Set(file.breakpoints.map(to))];
    }
    this.select(this.file);
  }

  private named(name: string): DraftFile | undefined {
    return this.draft.files.find((file) => file.name === name);
  }

  private select(file: DraftFile): void {
    this.index = this.draft.files.indexOf(file);
    this.editor.show(this.key, file, file.data ? undefined : languageOf(this.draft, file));
    this.editor.markPlace(this.place?.file === file.name ? this.place : undefined);
    this.markFaults(this.faults);
  }

  private drawTabs(): void {
    const list = byID("files", HTMLElement);
    const focused = list.contains(document.activeElement);
    const tabs = this.draft.files.map((file) => {
      const faulty = this.faults.some((fault) => fault.file === file.name && !fault.warning);
      const tab = make("button", faulty ? "faulty" : "", file.name.replace(/^.*[/\\]/, ""));
      tab.setAttribute("aria-pressed", String(file === this.file));
      tab.onclick = () => this.select(file);
      return tab;
    });
    list.replaceChildren(...tabs);
    if (focused) tabs[this.index]?.focus();
    byID("delete-file", HTMLButtonElement).hidden = this.isOnlySource();
    byID("format", HTMLButtonElement).disabled = Boolean(this.file.data);
  }

  private isOnlySource(): boolean {
    return !this.file.data && this.sources.length === 1;
  }

  private edited(text: boolean): void {
    if (text) [this.file.text, this.place] = [this.editor.source, undefined];
    this.file.breakpoints = this.editor.breakpoints;
    this.changed(text);
  }

  private isFree(name: string): boolean {
    if (this.named(name)) notify(`The program already has a file named ${name}.`);
    return !this.named(name);
  }

  private create(): void {
    const name = prompt(`The file’s name: such as ${nameIn(this.draft.language, "helpers")} for source, or data.csv for the program to read`)?.trim();
    if (name) this.add(name, "");
  }

  private add(name: string, text: string): void {
    if (!this.isFree(name)) return;
    const { files } = this.draft;
    const file = { name, text, breakpoints: [], data: !sourceExtension.test(name) };
    files.splice(file.data ? files.length : files.indexOf(this.main), 0, file);
    this.select(file);
    this.changed(true);
  }

  private rename(): void {
    const name = prompt("The file’s new name", this.file.name)?.trim();
    if (!name || name === this.file.name || !this.isFree(name)) return;
    Object.assign(this.file, { name, data: !this.isOnlySource() && !sourceExtension.test(name) });
    this.renamed();
  }

  private renamed(): void {
    this.editor.rekey(this.key);
    this.select(this.file);
    this.changed(true);
  }

  private remove(): void {
    if (this.file.text && !confirm(`Remove ${this.file.name} from the program? That cannot be undone.`)) return;
    this.draft.files.splice(this.index, 1);
    this.select(this.main);
    this.changed(true);
  }
}
