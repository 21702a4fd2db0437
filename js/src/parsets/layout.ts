/**
 * Where bars and ribbons go. `u` runs with the flow and `v` along an axis; the drawing turns them into x and y.
 * scenes/_geometry.py does the same for pictures made without a browser, and a test holds the two together.
 */

import { sum } from "d3-array";
import { at, clamp } from "../ui/arrays";
import type { Chart, ChartAxis } from "./chart";
import { type Band, from, to } from "./flows";
import { BAR, type Frame, frameOf, MARGIN, PAD, type Room } from "./frame";

/** The share of an axis that its bars may fill; the rest separates them. */
const FILLED = 0.84;

/** A category's bar, centred in a slot that is long enough for its label. */
export interface Bar {
  code: number;
  v: number;
  length: number;
  slot: number;
  /** The slot with its share of the space around it, all of which the label may use. */
  reach: number;
}

export interface PlacedAxis {
  axis: ChartAxis;
  u: number;
  /** By code. */
  bars: Bar[];
}

export interface Ribbon {
  band: Band;
  v0: number;
  v1: number;
  thickness: number;
}

export interface Layout extends Frame {
  axes: PlacedAxis[];
  /** In the order of the bands. */
  ribbons: Ribbon[];
}

export function layOut(chart: Chart, bands: Band[], room: Room): Layout {
  const frame = frameOf(chart, room);
  const span = frame.end - frame.start;
  const slotsAt = (scale: number, index: number): number[] =>
    at(chart.axes, index).categories.map(({ count }, code) =>
      Math.max(count * scale, at(at(frame.leastSlots, index), code)),
    );
  const scale = largestScale((FILLED * span) / chart.total, (tried) =>
    chart.axes.every((_, index) => sum(slotsAt(tried, index), (slot) => slot + PAD) - PAD <= span),
  );
  const axes = chart.axes.map((axis, index) => {
    const slots = slotsAt(scale, index);
    const spare = span - sum(slots);
    const pad = slots.length > 1 ? spare / (slots.length - 1) : 0;
    const bars: Bar[] = [];
    let v = frame.start + (slots.length > 1 ? 0 : spare / 2);
    for (const code of axis.order) {
      const [slot, length] = [at(slots, code), at(axis.categories, code).count * scale];
      const isEnd = code === axis.order[0] || code === axis.order.at(-1);
      const reach = slot + clamp(pad - 2, 0, isEnd ? 2 * MARGIN - 2 : span);
      bars[code] = { code, v: v + (slot - length) / 2, length, slot, reach };
      v += slot + pad;
    }
    return { axis, u: frame.first + index * frame.step, bars };
  });
  return { ...frame, axes, ribbons: stack(chart, axes, bands, scale) };
}

/** Pixels a row. It is the same on every axis, so that a ribbon keeps its thickness. */
function largestScale(most: number, fits: (scale: number) => boolean): number {
  let [low, high] = [0, most];
  for (let round = 0; round < 30; round++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Ribbons meet a bar in the order of their other ends, so none cross that need not. */
function stack(chart: Chart, axes: PlacedAxis[], bands: Band[], scale: number): Ribbon[] {
  const entries = bands.map((band) => {
    const [target = 0, ...origins] = band.trail.map((code, back) =>
      at(at(chart.axes, band.pair + 1 - back).places, code),
    );
    const color = chart.color?.places[band.color] ?? 0;
    // In a tree, what arrived together leaves together.
    const leaving = origins.length > 1 ? [...origins, color, target] : [target, color];
    return {
      ribbon: { band, v0: 0, v1: 0, thickness: band.count * scale },
      leaving,
      arriving: [...origins, color],
    };
  });
  for (const side of ["leaving", "arriving"] as const) {
    const next = axes.map(({ bars }) => bars.map((bar) => bar.v));
    const inOrder = entries.toSorted(
      (a, b) => a.ribbon.band.pair - b.ribbon.band.pair || compare(a[side], b[side]),
    );
    for (const { ribbon } of inOrder) {
      const leaves = side === "leaving";
      const cursors = at(next, ribbon.band.pair + (leaves ? 0 : 1));
      const code = leaves ? from(ribbon.band) : to(ribbon.band);
      ribbon[leaves ? "v0" : "v1"] = at(cursors, code);
      cursors[code] = at(cursors, code) + ribbon.thickness;
    }
  }
  return entries.map(({ ribbon }) => ribbon);
}

function compare(a: number[], b: number[]): number {
  const index = a.findIndex((value, i) => value !== b[i]);
  return index < 0 ? 0 : at(a, index) - at(b, index);
}

/** The outline of a ribbon, or of the first `share` of its thickness. */
export function ribbonPath(layout: Layout, ribbon: Ribbon, share = 1): string {
  const u0 = at(layout.axes, ribbon.band.pair).u + BAR;
  const u1 = at(layout.axes, ribbon.band.pair + 1).u;
  const middle = (u0 + u1) / 2;
  const thickness = Math.max(ribbon.thickness * share, 0.4);
  const [a, b, c, d] = [ribbon.v0, ribbon.v1, ribbon.v1 + thickness, ribbon.v0 + thickness];
  const round = (value: number): number => Math.round(value * 100) / 100;
  const p = (u: number, v: number): string =>
    layout.vertical ? `${round(v)},${round(u)}` : `${round(u)},${round(v)}`;
  const top = `M${p(u0, a)}C${p(middle, a)} ${p(middle, b)} ${p(u1, b)}`;
  return `${top}L${p(u1, c)}C${p(middle, c)} ${p(middle, d)} ${p(u0, d)}Z`;
}
