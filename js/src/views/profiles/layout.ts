import { sum } from "d3-array";

export const CARD_GAP = 12;
const NARROWEST_CARD = 280;

/** How many cards go side by side, so that the rows of cards are about equally full, and how wide each is. */
export function cardColumns(cards: number, available: number): { across: number; width: number } {
  const most = Math.max(Math.floor((available + CARD_GAP) / (NARROWEST_CARD + CARD_GAP)), 1);
  const across = Math.max(Math.ceil(cards / Math.ceil(cards / most)) || 1, Math.min(most, 2));
  return { across, width: Math.floor((available - CARD_GAP * (across - 1)) / across) };
}

export interface Segment {
  x: number;
  width: number;
  /** From -1 at the low end of the scale to 1 at the high end. */
  lean: number;
}

/** The steps of a scale side by side, with its middle at x = 0 and all of them 1 wide. */
export function diverging(counts: number[]): Segment[] {
  const [total, middle] = [sum(counts) || 1, (counts.length - 1) / 2];
  let x = -sum(counts, (count, step) => (step < middle ? count : step === middle ? count / 2 : 0)) / total;
  return counts.map((count, step) => {
    const segment = { x, width: count / total, lean: (step - middle) / middle };
    x += segment.width;
    return segment;
  });
}

/** The outline of a histogram that stands on `height`, with `top` as its tallest step. */
export function outline(counts: number[], top: number, width: number, height: number): string {
  const steps = counts.map(
    (count, step) =>
      `V${(height * (1 - count / (top || 1))).toFixed(1)}H${((width * (step + 1)) / counts.length).toFixed(1)}`,
  );
  return `M0,${height}${steps.join("")}V${height}`;
}
