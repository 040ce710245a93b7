// What the browser keeps between visits. Each example, link and snapshot has a
// draft of its own, so opening one never overwrites other work.
import type { Language } from "./protocol";

export interface Draft {
  language: Language;
  source: string;
  breakpoints: number[];
  /** The name of its source file, if it came with one. */
  file?: string;
}

const prefix = "telos.v1.";
/** Stands in for storage that is full or forbidden, until the page is closed. */
const unsaved = new Map<string, string>();

export function isLanguage(name: unknown): name is Language {
  return name === "lisp" || name === "telos" || name === "idea";
}

export function recall(key: string): string | undefined {
  try {
    return unsaved.get(key) ?? localStorage.getItem(prefix + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Reports whether the text will survive a reload. */
export function remember(key: string, text: string): boolean {
  try {
    localStorage.setItem(prefix + key, text);
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, text);
    return false;
  }
}

export function loadDraft(name: string): Draft | undefined {
  try {
    const draft = JSON.parse(recall(`draft.${name}`) ?? "") as Draft;
    return isLanguage(draft.language) && typeof draft.source === "string" && Array.isArray(draft.breakpoints) ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function saveDraft(name: string, draft: Draft | undefined): boolean {
  return remember(`draft.${name}`, draft ? JSON.stringify(draft) : "");
}
