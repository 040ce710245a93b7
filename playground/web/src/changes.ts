import type { ChangeSpec } from "@codemirror/state";

function pastBlanks(text: string, from: number): number {
  while (/\s/.test(text.charAt(from))) from++;
  return from;
}

/**
 * Returns changes that make one text of another, and leave alone what the cursor and the breakpoints
 * may be on: each run of blanks that differs, and then the one stretch in which other characters do.
 */
export function changesBetween(old: string, text: string): ChangeSpec[] {
  const changes: ChangeSpec[] = [];
  let [i, j] = [0, 0];
  for (;;) {
    const [nextI, nextJ] = [pastBlanks(old, i), pastBlanks(text, j)];
    if (nextI === old.length || old[nextI] !== text[nextJ]) break;
    if (old.slice(i, nextI) !== text.slice(j, nextJ)) changes.push({ from: i, to: nextI, insert: text.slice(j, nextJ) });
    [i, j] = [nextI + 1, nextJ + 1];
  }
  let [oldEnd, end] = [old.length, text.length];
  while (oldEnd > i && end > j && old[oldEnd - 1] === text[end - 1]) [oldEnd, end] = [oldEnd - 1, end - 1];
  return oldEnd > i || end > j ? [...changes, { from: i, to: oldEnd, insert: text.slice(j, end) }] : changes;
}
