/** Layouts between two others, and with something held under the pointer. */

import { at } from "../ui/arrays";
import { type Chart, idOf } from "./chart";
import { type Band, from, to } from "./flows";
import type { Layout } from "./layout";

/** An axis held at `u`, or one of its categories held `shift` from its place. */
export type Hold = { key: string; u: number } | { key: string; code: number; shift: number };

/** The same for a ribbon before and after a change. */
export function bandKey(chart: Chart, band: Band): string {
  const ends = band.trail.map((code, back) => {
    const axis = at(chart.axes, band.pair + 1 - back);
    return [axis.key, idOf(axis, code)];
  });
  return JSON.stringify([ends, chart.color?.categories[band.color]?.color]);
}

export interface Keyed {
  layout: Layout;
  ribbonKeys: string[];
}

/** From `before` at 0 to `after` at 1. What is new grows in place. */
export function blender(before: Keyed, after: Keyed): (t: number) => Layout {
  const oldRibbons = new Map(before.ribbonKeys.map((key, index) => [key, before.layout.ribbons[index]]));
  const ribbonStarts = after.ribbonKeys.map((key) => oldRibbons.get(key));
  const axisStarts = after.layout.axes.map(({ axis }) => {
    const old = before.layout.axes.find((placed) => placed.axis.key === axis.key);
    const barOf = (id: string) => old?.bars[old.axis.categories.findIndex((category) => category.id === id)];
    return { u: old?.u, bars: axis.categories.map((category) => barOf(category.id)) };
  });
  return (t) => {
    const mix = (start: number | undefined, end: number): number => end + ((start ?? end) - end) * (1 - t);
    const axes = after.layout.axes.map((placed, index) => {
      const start = at(axisStarts, index);
      const bars = placed.bars.map((bar) => {
        const old = start.bars[bar.code];
        return { ...bar, v: mix(old?.v, bar.v), length: mix(old?.length ?? 0, bar.length) };
      });
      return { ...placed, u: mix(start.u, placed.u), bars };
    });
    const ribbons = after.layout.ribbons.map(({ band, v0, v1, thickness }, index) => {
      const old = ribbonStarts[index];
      return {
        band,
        v0: mix(old?.v0, v0),
        v1: mix(old?.v1, v1),
        thickness: mix(old?.thickness ?? 0, thickness),
      };
    });
    return { ...after.layout, axes, ribbons };
  };
}

export function holding(layout: Layout, hold: Hold | null): Layout {
  const index = layout.axes.findIndex(({ axis }) => axis.key === hold?.key);
  const placed = layout.axes[index];
  if (!hold || !placed) return layout;
  if ("u" in hold) return { ...layout, axes: layout.axes.with(index, { ...placed, u: hold.u }) };
  const { code, shift } = hold;
  const bars = placed.bars.map((bar) => (bar.code === code ? { ...bar, v: bar.v + shift } : bar));
  const ribbons = layout.ribbons.map((ribbon) => {
    const { band } = ribbon;
    if (band.pair === index && from(band) === code) return { ...ribbon, v0: ribbon.v0 + shift };
    return band.pair === index - 1 && to(band) === code ? { ...ribbon, v1: ribbon.v1 + shift } : ribbon;
  });
  return { ...layout, axes: layout.axes.with(index, { ...placed, bars }), ribbons };
}

export type Drop = { place: number; v: number } | { onto: number };

/** What letting go of a category at `v` does: it takes a new place, or merges with the one right under it. */
export function dropAt(layout: Layout, index: number, code: number, v: number, canMerge: boolean): Drop {
  const { axis, bars } = at(layout.axes, index);
  const others = axis.order.filter((other) => other !== code).map((other) => at(bars, other));
  const centers = others.map((bar) => bar.v + bar.length / 2);
  const under = others.find((bar, i) => Math.abs(at(centers, i) - v) <= Math.min(bar.slot / 4, 12));
  const free = axis.categories.length - axis.tail;
  if (canMerge && under && under.code < free && code < free) return { onto: under.code };
  const place = centers.filter((center) => center < v).length;
  const [above, below] = [others[place - 1], others[place]];
  const edge = below ? at(centers, place) - below.slot / 2 - 2 : layout.end + 2;
  return { place, v: above && !below ? Math.min(edge, at(centers, place - 1) + above.slot / 2 + 2) : edge };
}

/** The categories that a stretch of an axis touches. */
export function touched(layout: Layout, index: number, v0: number, v1: number): number[] {
  const { axis, bars } = at(layout.axes, index);
  return axis.order.filter((code) => {
    const { v, length, slot } = at(bars, code);
    return v + (length + slot) / 2 >= Math.min(v0, v1) && v + (length - slot) / 2 <= Math.max(v0, v1);
  });
}
