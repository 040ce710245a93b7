// A program as the user has it, and its form in storage. Each example, link and
// snapshot has a draft of its own, so opening one never overwrites other work.
import type { Language } from "./protocol";
import { forget, isSaved, keys, recall, remember } from "./storage";

export interface DraftFile {
  name: string;
  text: string;
  breakpoints: number[];
  /** It is for the program to read, and is not source. */
  data?: boolean;
}

export interface Draft {
  language: Language;
  /** Sources are in the order in which they load, and there is at least one. */
  files: DraftFile[];
}

const extensions: Record<Language, string> = { lisp: "lisp", telos: "tel", idea: "idea" };
export const sourceExtension = /\.(lisp|lsp|tel|pas|idea)$/i;

export function isLanguage(name: unknown): name is Language {
  return name === "lisp" || name === "telos" || name === "idea";
}

export function nameIn(language: Language, name: string): string {
  return `${name.replace(sourceExtension, "")}.${extensions[language]}`;
}

/** In a program that has both Lisp and TELOS, each file's name gives its language. */
export function languageOf(draft: Draft, file: DraftFile): Language {
  const has = (pattern: RegExp): boolean => draft.files.some((f) => pattern.test(f.name));
  const lisp = /\.(lisp|lsp)$/i;
  if (!has(lisp) || !has(/\.(tel|pas)$/i)) return draft.language;
  return lisp.test(file.name) ? "lisp" : "telos";
}

export function oneFile(language: Language, text: string, breakpoints: number[] = [], name = nameIn(language, "main")): Draft {
  return { language, files: [{ name, text, breakpoints }] };
}

/** Reports whether two drafts have the same language and texts. */
export function sameText(a: Draft, b: Draft): boolean {
  return a.language === b.language && a.files.length === b.files.length && a.files.every((f, i) => f.text === b.files[i]?.text);
}

/** Reports whether two drafts differ in no more than their breakpoints. */
export function sameProgram(a: Draft, b: Draft): boolean {
  return sameText(a, b) && a.files.every((f, i) => f.name === b.files[i]?.name);
}

function isFile(file: Partial<DraftFile> | null): boolean {
  return typeof file?.name === "string" && typeof file.text === "string" &&
    Array.isArray(file.breakpoints) && file.breakpoints.every((n) => Number.isInteger(n) && n > 0);
}

/** Returns a draft of parts that came from outside, if they are sound. */
export function checkedDraft(language: unknown, files: unknown): Draft | undefined {
  if (!isLanguage(language) || !Array.isArray(files) || !files.every(isFile)) return undefined;
  const list = files as DraftFile[];
  return list.some((f) => !f.data) && new Set(list.map((f) => f.name)).size === list.length ? { language, files: list } : undefined;
}

/** A draft in storage. Version 1 has no number, and one source. */
type Stored = ({ version: 2 } & Draft) | { version?: undefined; language: Language; source: string; breakpoints: number[]; file?: string };

export function loadDraft(name: string): Draft | undefined {
  try {
    const stored = JSON.parse(recall(`draft.${name}`) ?? "") as Stored;
    const { language, files } = stored.version ? stored : oneFile(stored.language, stored.source, stored.breakpoints, stored.file);
    return checkedDraft(language, files);
  } catch {
    return undefined;
  }
}

export function saveDraft(name: string, draft: Draft): void {
  remember(`draft.${name}`, JSON.stringify({ version: 2, ...draft } satisfies Stored));
}

export function deleteDraft(name: string): void {
  forget(`draft.${name}`);
}

export function draftNames(): string[] {
  return keys().flatMap((key) => (key.startsWith("draft.") && recall(key) ? [key.slice("draft.".length)] : []));
}

/** Returns the names of the drafts that a reload would lose. */
export function unsavedDrafts(): string[] {
  return draftNames().filter((name) => !isSaved(`draft.${name}`));
}
