import { sum } from "d3-array";
import { clamp } from "../../ui/arrays";

const GAP = 8;

/** The left edge of each column's block of cells. Cells shrink to fit, down to what a label needs. */
export function heatColumns(
  sizes: number[],
  available: number,
): { cell: number; starts: number[]; width: number } {
  const cell = clamp((available - GAP * sizes.length) / sum(sizes), 13, 44);
  let width = 0;
  const starts = sizes.map((size) => {
    const start = width;
    width += size * cell + GAP;
    return start;
  });
  return { cell, starts, width };
}
