import { greatest } from "d3-array";
import type { SceneAxis } from "../../model/scenes";
import { type Band, from, to } from "../../parsets/flows";
import { at } from "../../ui/arrays";

/**
 * The colours in one order on every axis, so that only rows which moved cross.
 * A new colour goes just after the one that most of its rows come from.
 */
export function ordersByColor(axes: SceneAxis[], bands: Band[]): Record<string, string[]> {
  const heads = axes.map((axis) => axis.categories.slice(0, axis.categories.length - axis.tail));
  const colors: string[] = [];
  heads.forEach((head, index) => {
    head.forEach(({ color }, code) => {
      if (colors.includes(color)) return;
      const arriving = bands.filter((band) => band.pair === index - 1 && to(band) === code);
      const widest = greatest(arriving, (band) => band.count);
      const parent = widest && at(heads, index - 1)[from(widest)];
      colors.splice(parent ? colors.indexOf(parent.color) + 1 : colors.length, 0, color);
    });
  });
  const inOrder = heads.map((head) =>
    head.toSorted((a, b) => colors.indexOf(a.color) - colors.indexOf(b.color)),
  );
  return Object.fromEntries(axes.map(({ key }, index) => [key, at(inOrder, index).map(({ id }) => id)]));
}
