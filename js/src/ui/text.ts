/** Fitting text into a width. */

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

export function shortened(text: string, room: number, measure: Measure): string {
  if (measure(text) <= room) return text;
  const letters = lettersOf(text);
  const kept = fitting(letters, "…", room, measure);
  return kept ? `${letters.slice(0, kept).join("").trimEnd()}…` : "";
}

/** All up to the last place where a line may break. A minus, even an exponent's, is no such place. */
const TO_SEAM = /^.*(?:[ –_/]|(?<=[\p{L}\p{N}])(?<!\d[eE])-)/su;

/** At most `most` lines, broken after commas, spaces, hyphens and underscores. The last may be shortened. */
export function wrapped(text: string, room: number, most: number, measure: Measure): string[] {
  if (most > 1 && measure(text) > room) {
    const letters = lettersOf(text);
    const head = letters.slice(0, fitting(letters, "", room, measure)).join("");
    // A sign such as ≤ stays with its number.
    const reach = (text[head.length] === " " ? `${head} ` : head).replace(/(?<=[≤≥<>]) /g, "\u00a0");
    const comma = reach.lastIndexOf(", ") + 1;
    const seam = comma || (TO_SEAM.exec(reach)?.[0].length ?? 0);
    const rest = (from: number): string[] => wrapped(text.slice(from).trimStart(), room, most - 1, measure);
    if (seam > 1) return [text.slice(0, seam).trimEnd(), ...rest(seam)];
    // A word that is longer than a line is better broken than lost. A number is not.
    const start = head.slice(0, Math.max(Math.min(head.length - 1, text.search(/[^\p{L}]|$/u) - 4), 0));
    if (start.length > 2 && /^\p{L}+$/u.test(start)) return [`${start}-`, ...rest(start.length)];
  }
  return [shortened(text, room, measure)];
}
