/** Fitting text into a width. */

import { group } from "d3-array";
import { at } from "./arrays";

export const FONT = 'system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif';
export type Measure = (text: string) => number;

export function measurer(size: number, weight = 400): Measure {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return (text) => text.length * size * 0.56;
  context.font = `${weight} ${size}px ${FONT}`;
  const known = new Map<string, number>();
  return (text) => {
    if (known.size > 5000) known.clear();
    if (!known.has(text)) known.set(text, context.measureText(text).width);
    return known.get(text) as number;
  };
}

/** How many of the letters fit beside `extra`. */
function fitting(letters: string[], extra: string, room: number, measure: Measure): number {
  let [low, high] = [0, letters.length];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (measure(letters.slice(0, middle).join("") + extra) <= room) low = middle;
    else high = middle - 1;
  }
  return low;
}

function lettersOf(text: string): string[] {
  return [...text.slice(0, 300)];
}

/** Each place where a line may break. A minus, even an exponent's, is no such place. */
const SEAM = /[ –_/]|(?<=[\p{L}\p{N}])(?<!\d[eE])-/gu;

/** The length of the text up to its last seam, or 0. A sign such as ≤ stays with its number. */
function toLastSeam(text: string): number {
  const seams = [...text.replace(/(?<=[≤≥<>]| \+) /g, "\u00a0").matchAll(SEAM)];
  return (seams.at(-1)?.index ?? -1) + 1;
}

/** The start of a text that fits beside `extra`, with the space after it if there is one. */
function headOf(text: string, extra: string, room: number, measure: Measure): string {
  const letters = lettersOf(text);
  const kept = fitting(letters, extra, room, measure);
  return letters.slice(0, kept + Number(letters[kept] === " ")).join("");
}

/** The text, or as many of its words as fit before an ellipsis. A word is cut only if little else would stay. */
export function shortened(text: string, room: number, measure: Measure): string {
  if (measure(text) <= room) return text;
  const head = headOf(text, "…", room, measure);
  const words = head.slice(0, toLastSeam(head)).replace(/[\s,;:–_/+-]+$/u, "");
  const cutsNumber = /^[\d.,]/.test(text.slice(head.length));
  const kept = words.length > 3 || (words && cutsNumber) ? words : head.trimEnd();
  return kept ? `${kept}…` : "";
}

/** At most `most` lines, broken between clauses or after spaces, hyphens and underscores. The last may be shortened. */
export function wrapped(text: string, room: number, most: number, measure: Measure): string[] {
  // Brackets are the first thing to give way.
  const bare = /^\(([^()]+)\)$/.exec(text)?.[1];
  if (bare && measure(text) > room && measure(bare) <= room) return [bare];
  const atClauses = broken(text, room, most, measure, text.includes("; ") ? "; " : ", ");
  return atClauses.at(-1)?.endsWith("…") ? broken(text, room, most, measure, "") : atClauses;
}

function cutsWord(text: string, shown: string): boolean {
  return shown !== text && /^[\p{L}\p{N}]{2}/u.test(text.slice(Math.max(shown.length - 2, 0)));
}

function broken(text: string, room: number, most: number, measure: Measure, stop: string): string[] {
  if (most > 1 && measure(text) > room) {
    const head = headOf(text, "", room, measure);
    const seam = (stop && head.lastIndexOf(stop) + 1) || toLastSeam(head);
    const rest = (from: number): string[] =>
      broken(text.slice(from).trimStart(), room, most - 1, measure, stop);
    if (seam > 1) {
      const [line, after] = [text.slice(0, seam).trimEnd(), rest(seam)];
      // Once a whole word is shown, a later one is left out rather than cut.
      return most === 2 && cutsWord(text.slice(seam).trimStart(), at(after, 0))
        ? [line, "…"]
        : [line, ...after];
    }
    // A word that is longer than a line is better broken than lost. A number is not.
    const start = head.slice(0, Math.max(Math.min(head.length - 1, text.search(/[^\p{L}]|$/u) - 4), 0));
    if (start.length > 2 && /^\p{L}+$/u.test(start)) return [`${start}-`, ...rest(start.length)];
  }
  return [shortened(text, room, measure)];
}

/**
 * Fits each text, so that no two different ones read the same. Those that would, lose the start that they
 * share; and if even that is not enough, they are numbered.
 */
export function distinctly(texts: string[], fit: (text: string, index: number) => string[]): string[][] {
  const fitted = texts.map(fit);
  const clashes = (): number[][] =>
    [...group(fitted.keys(), (index) => at(fitted, index).join(" ")).values()].filter(
      (alike) => new Set(alike.map((index) => texts[index])).size > 1,
    );
  for (const byWords of [true, true, false, false]) {
    for (const alike of clashes()) {
      const shared = sharedStart(alike.map((index) => at(texts, index)));
      const from = byWords ? toLastSeam(shared) : shared.length;
      for (const index of alike) {
        const rest = at(texts, index).slice(from);
        if (from && rest) fitted[index] = fit(`…${rest}`, index);
      }
    }
  }
  for (const index of clashes().flat()) {
    const lines = fit(`${index + 1}: ${texts[index]}`, index);
    fitted[index] = lines[0]?.startsWith(`${index + 1}:`) ? lines : [`#${index + 1}`];
  }
  return fitted;
}

function sharedStart(texts: string[]): string {
  const [first = [], ...others] = texts.map((text) => [...text]);
  const end = first.findIndex((letter, index) => others.some((other) => other[index] !== letter));
  return first.slice(0, end < 0 ? undefined : end).join("");
}
