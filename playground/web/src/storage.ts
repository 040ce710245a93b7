// The browser's local storage, which every tab of the playground shares.

const prefix = "telos.v1.";
/** Stands in for storage that is full or forbidden, until the page is closed. */
const unsaved = new Map<string, string>();

function attempt<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function recall(key: string): string | undefined {
  return unsaved.get(key) ?? attempt(() => localStorage.getItem(prefix + key)) ?? undefined;
}

export function remember(key: string, text: string): void {
  try {
    localStorage.setItem(prefix + key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
}

export function forget(key: string): void {
  unsaved.delete(key);
  attempt(() => localStorage.removeItem(prefix + key));
  for (const [waiting, text] of [...unsaved]) remember(waiting, text); // there may be room now
}

/** Reports whether what was last remembered under a key will survive a reload. */
export function isSaved(key: string): boolean {
  return !unsaved.has(key);
}

export function keys(): string[] {
  const stored = attempt(() => Object.keys(localStorage)) ?? [];
  return [...new Set([...stored.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length)), ...unsaved.keys()])];
}

/** Like recall, but what this tab itself last remembered comes first. */
export function recallForTab(key: string): string | undefined {
  return attempt(() => sessionStorage.getItem(prefix + key)) ?? recall(key);
}

export function rememberForTab(key: string, text: string): void {
  attempt(() => sessionStorage.setItem(prefix + key, text));
  remember(key, text);
}
