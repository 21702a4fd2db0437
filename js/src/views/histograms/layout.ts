import type { Histogram } from "../../model/scenes";
import type { Condition } from "../../model/types";
import { clamp } from "../../ui/arrays";

/** Labels that keep clear of each other, each with its place counted in bars. That of the missing values always shows. */
export function barLabels({ bars, ticks }: Histogram, leastApart: number): [place: number, text: string][] {
  const centered = bars.map(({ label }, bar): [number, string] => [bar + 0.5, label]);
  const missing = centered.filter((_, bar) => bars[bar]?.missing);
  const kept: [number, string][] = [];
  for (const label of (ticks ? [...ticks, ...missing] : centered).reverse()) {
    if ((kept.at(-1)?.[0] ?? Number.POSITIVE_INFINITY) - label[0] >= leastApart) kept.push(label);
  }
  return kept;
}

/** The condition for the bars that a drag touches, given as shares of the height from the top. */
export function conditionBetween(histogram: Histogram, from: number, to: number): Condition {
  const { bars } = histogram;
  const barAt = (share: number): number => clamp(Math.floor(share * bars.length), 0, bars.length - 1);
  const touched = bars.slice(barAt(Math.min(from, to)), barAt(Math.max(from, to)) + 1);
  const conditions = touched.flatMap(({ condition }) => (condition ? [condition] : []));
  const ranges = conditions.filter((condition) => "min" in condition);
  if (!ranges.length) return conditions.flat() as string[];
  return { min: Math.min(...ranges.map(({ min }) => min)), max: Math.max(...ranges.map(({ max }) => max)) };
}
