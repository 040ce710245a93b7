// The choice among the examples and the user's own programs, which it keeps in step with storage and so with other tabs.
import { byID, make } from "./dom";
import { deleteDraft, draftNames, loadDraft, oneFile, sameProgram, saveDraft, unsavedDrafts, type Draft } from "./drafts";
import { examples, type Example } from "./examples";
import { notify } from "./notice";
import type { Language } from "./protocol";
import { recallForTab, rememberForTab } from "./storage";

const languageNames: Record<Language, string> = { lisp: "Lisp", telos: "TELOS", idea: "IDEA" };
const firstExamples: Record<Language, string> = { lisp: "spaghetti.lisp", telos: "plans.tel", idea: "accounts.idea" };
const ownDraft = "Your draft";
const ownHint = "Click beside a line for a breakpoint (F9), or press Step, and watch the machine. Ctrl+Space completes a name.";

export interface GalleryEvents {
  opened(name: string, draft: Draft, example?: Example): void;
  /** The program that is open has changed, but not in this tab's editor. */
  updated(name: string, draft: Draft): void;
  renamed(name: string): void;
}

function exampleNamed(name: string): Example | undefined {
  return examples.find((e) => e.name === name);
}

function draftNamed(name: string): Draft {
  return loadDraft(name) ?? exampleNamed(name)?.draft ?? oneFile("lisp", "");
}

function ownNames(): string[] {
  const others = draftNames().filter((name) => name !== ownDraft && !exampleNamed(name));
  return [ownDraft, ...others.sort((a, b) => a.localeCompare(b, "en", { numeric: true }))];
}

function allNames(): string[] {
  return [...ownNames(), ...examples.map((e) => e.name)];
}

/** Keeps a draft as a new program of the user's, and returns its name: the stem and a number. */
function keepAs(stem: string, draft: Draft): string {
  const taken = new Set(allNames());
  let n = 1;
  while (taken.has(`${stem} ${n}`)) n++;
  saveDraft(`${stem} ${n}`, draft);
  return `${stem} ${n}`;
}

export class Gallery {
  private readonly select = byID("example", HTMLSelectElement);
  private readonly own = Object.assign(make("optgroup", ""), { label: "Yours" });
  private name = ownDraft;
  /** The open program as this tab last read or wrote it. If storage differs, another tab has been at work. */
  private seen = draftNamed(ownDraft);

  constructor(private readonly events: GalleryEvents) {
    this.select.append(this.own);
    for (const [language, label] of Object.entries(languageNames)) {
      const options = examples.filter((e) => e.draft.language === language).map((e) => new Option(e.name, e.name));
      this.select.append(Object.assign(make("optgroup", "", ...options), { label }));
    }
    this.select.onchange = () => this.open(this.select.value);
    byID("revert", HTMLButtonElement).onclick = () => this.revert();
    byID("rename", HTMLButtonElement).onclick = () => this.rename();
    byID("delete", HTMLButtonElement).onclick = () => this.delete();
    // A tab that was frozen hears of no change, so it also looks when it comes back.
    for (const event of ["storage", "pageshow", "focus"]) addEventListener(event, () => this.catchUp());
    addEventListener("beforeunload", (event) => unsavedDrafts().length > 0 && event.preventDefault());
  }

  openLast(): void {
    const last = recallForTab("current") ?? "";
    this.open(allNames().includes(last) ? last : firstExamples.lisp);
  }

  /** Opens a program that came in a link or a snapshot. If the user has one that is the same, that is opened, and no copy is made. */
  receive(kind: string, draft: Draft, same: (a: Draft, b: Draft) => boolean): void {
    const name = [this.name, ...allNames()].find((known) => same(draftNamed(known), draft)) ?? keepAs(kind, draft);
    if (draft.files.some((file) => file.breakpoints.length)) {
      const files = draftNamed(name).files.map((file, i) => ({ ...file, breakpoints: draft.files[i]?.breakpoints ?? [] }));
      saveDraft(name, { language: draft.language, files });
    }
    this.open(name);
  }

  /** Keeps the user's changes. If they cross with another tab's, both are kept. */
  save(draft: Draft): void {
    const stored = loadDraft(this.name);
    if (stored && !sameProgram(stored, this.seen)) {
      notify(`Another tab changed this program at the same time. Its version is under Example, as “${keepAs(`${this.name}, other tab`, stored)}”.`);
    }
    saveDraft(this.name, draft);
    this.seen = structuredClone(draft);
    this.draw();
  }

  /** If an untouched example is open, opens one in another language, and reports that it did. */
  switchLanguage(language: Language): boolean {
    if (!this.isUntouchedExample()) return false;
    this.open(firstExamples[language]);
    return true;
  }

  private isUntouchedExample(): boolean {
    const example = exampleNamed(this.name);
    return example !== undefined && sameProgram(example.draft, this.seen);
  }

  private open(name: string): void {
    [this.name, this.seen] = [name, draftNamed(name)];
    rememberForTab("current", name);
    this.draw();
    this.events.opened(name, this.seen, exampleNamed(name));
  }

  private catchUp(): void {
    // One that another tab has deleted stays here, and is kept again at its next change.
    const stored = allNames().includes(this.name) ? draftNamed(this.name) : this.seen;
    if (JSON.stringify(stored) !== JSON.stringify(this.seen)) this.events.updated(this.name, (this.seen = stored));
    this.draw();
  }

  private revert(): void {
    const changed = this.seen;
    deleteDraft(this.name);
    const kept = keepAs(`${this.name}, changed`, changed);
    this.catchUp();
    notify(`Your changes are under Example, as “${kept}”.`);
  }

  private rename(): void {
    const name = prompt("The program’s name", this.name)?.trim().replace(/\s+/g, " ");
    if (!name || name === this.name) return;
    if (allNames().includes(name)) return notify(`There is already a program named “${name}”.`);
    const old = this.name;
    saveDraft(name, this.seen);
    deleteDraft(old);
    rememberForTab("current", (this.name = name));
    this.draw();
    this.events.renamed(name);
  }

  private delete(): void {
    if (!confirm(`Delete “${this.name}”? That cannot be undone.`)) return;
    deleteDraft(this.name);
    this.open(ownDraft);
  }

  private draw(): void {
    const example = exampleNamed(this.name);
    const names = [...new Set([...ownNames(), ...(example ? [] : [this.name])])];
    if (names.join("\n") !== [...this.own.children].map((option) => option.textContent).join("\n")) {
      this.own.replaceChildren(...names.map((name) => new Option(name, name)));
    }
    this.select.value = this.name;
    byID("hint", HTMLElement).textContent = example?.hint ?? ownHint;
    byID("revert", HTMLElement).hidden = !example || this.isUntouchedExample();
    byID("rename", HTMLElement).hidden = example !== undefined;
    byID("delete", HTMLElement).hidden = example !== undefined || this.name === ownDraft;
    const [warning, unsaved] = [byID("warning", HTMLElement), unsavedDrafts()];
    warning.hidden = !unsaved.length;
    warning.textContent = unsaved.length
      ? `The browser’s storage is full or closed, so a reload will lose “${unsaved.join("”, “")}”. Copy a link, or delete another program.`
      : "";
  }
}
