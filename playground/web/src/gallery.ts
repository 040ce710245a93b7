// The examples, and the choice among them and the user's own drafts.
import { byID, make } from "./dom";
import { loadDraft, recall, remember, saveDraft, type Draft } from "./drafts";
import type { Language } from "./protocol";

type Example = (typeof EXAMPLES)[number];

const languageNames: Record<Language, string> = { lisp: "Lisp", telos: "TELOS", idea: "IDEA" };
const firstExamples: Record<Language, string> = { lisp: "spaghetti.lisp", telos: "plans.tel", idea: "accounts.idea" };
const ownDraft = "Your draft";
const ownHint = "Click beside a line for a breakpoint (F9), or press Step, and watch the machine.";

/** The first paragraph of the comment that opens an example. */
function hintOf({ source }: Example): string {
  const comment = /^\s*(?:((?:;.*\n)+)|\{([^}]*)\}|\(\*([^]*?)\*\)|comment\b([^;]*);)/i.exec(source);
  const text = comment?.slice(1).find(Boolean) ?? "";
  return text.replace(/^;+/gm, "").trim().split(/\n\s*\n/)[0]?.replace(/\s+/g, " ").replace(/(?<![.?!])$/, ".") ?? "";
}

function draftOf({ file, language, source }: Example): Draft {
  const breakpoints = source.split("\n").flatMap((line, i) => (line.includes("pause here") ? [i + 1] : []));
  return { file, language, source, breakpoints };
}

export class Gallery {
  private readonly select = byID("example", HTMLSelectElement);
  private readonly revert = byID("revert", HTMLButtonElement);
  private readonly own = make("optgroup", "");
  private name = ownDraft;

  constructor(private readonly show: (draft: Draft, input: string) => void) {
    this.own.label = "Yours";
    this.select.append(this.own);
    for (const name of [ownDraft, ...(recall("received")?.split("\n") ?? [])]) this.list(name);
    for (const [language, label] of Object.entries(languageNames)) {
      const files = EXAMPLES.filter((e) => e.language === language).map((e) => new Option(e.file));
      this.select.append(Object.assign(make("optgroup", "", ...files), { label }));
    }
    this.select.onchange = () => this.open(this.select.value);
    this.revert.onclick = () => {
      saveDraft(this.name, undefined);
      this.open(this.name);
    };
  }

  private get example(): Example | undefined {
    return EXAMPLES.find((e) => e.file === this.name);
  }

  private list(name: string): void {
    if (name && !this.names().includes(name)) this.own.append(new Option(name));
  }

  private names(): string[] {
    return [...this.own.querySelectorAll("option")].map((option) => option.value);
  }

  openLast(): void {
    const last = recall("current") ?? "";
    this.open([...this.select.options].some((option) => option.value === last) ? last : firstExamples.lisp);
  }

  private open(name: string): void {
    this.select.value = this.name = name;
    remember("current", name);
    const example = this.example;
    const draft = loadDraft(name) ?? (example ? draftOf(example) : { language: "lisp", source: "", breakpoints: [] });
    byID("hint", HTMLElement).textContent = example ? hintOf(example) : ownHint;
    this.revert.hidden = !example || draft.source === example.source;
    this.show(draft, example?.input ?? "");
  }

  /** Opens a program that came in a link or a snapshot, beside the drafts that there are. */
  receive(kind: string, draft: Draft): void {
    for (let n = 1; ; n++) {
      const name = `${kind} ${n}`;
      const existing = loadDraft(name);
      if (existing && existing.source !== draft.source) continue;
      saveDraft(name, draft);
      this.list(name);
      remember("received", this.names().join("\n"));
      this.open(name);
      return;
    }
  }

  /** Keeps the user's changes, and reports whether they will survive a reload. */
  save(draft: Draft): boolean {
    this.revert.hidden = !this.example || draft.source === this.example.source;
    return saveDraft(this.name, draft);
  }

  /** If the text is an untouched example, opens one in another language, and reports that it did. */
  switchLanguage(source: string, language: Language): boolean {
    if (source !== this.example?.source) return false;
    this.open(firstExamples[language]);
    return true;
  }
}
