/** The ribbons' counts, from paths or from tables of pairs. The drawing sees no difference. */

import { sum } from "d3-array";
import type { GapCounts, Numbers, Scene, Selection } from "../model/types";
import { add, at } from "../ui/arrays";

/** The rows of one ribbon, in the gap after axis `gap`. */
export interface Band {
  gap: number;
  /** Codes from right to left: both ends, and in the tree layout every axis before them too. */
  trail: number[];
  color: number;
  count: number;
}

/** How much of each band, and of each category of each axis, some rows make up. */
export interface Light {
  count: number;
  bands: Float64Array;
  bars: Float64Array[];
}

export interface Flows {
  bands: Band[];
  /** Null where only Python can tell. `held` stands in for conditions that the paths cannot test. */
  light(selection: Selection, held: Numbers | null): Light | null;
  /** From Python's answer. */
  lightGaps(gaps: GapCounts[]): Light;
}

export function flowsOf(scene: Scene, keys: string[], tree: boolean): Flows {
  const indexOf = (key: string | null): number => scene.axes.findIndex((axis) => axis.key === key);
  const sizes = keys.map((key) => at(scene.axes, indexOf(key)).categories.length);
  const colors = scene.axes[indexOf(scene.color)]?.categories.length ?? 1;
  const { paths } = scene;
  const { bands, bandOfPath } = paths
    ? pathBands(
        keys.map((key) => at(paths.codes, indexOf(key))),
        paths.codes[indexOf(scene.color)],
        paths.counts,
        tree && scene.allowsTree,
      )
    : { bands: tableBands(scene.gaps ?? [], keys, sizes, colors), bandOfPath: [] };

  function light(selection: Selection, held: Numbers | null): Light | null {
    if (!paths) return null;
    const weights = Float64Array.from(held ?? paths.counts);
    for (const [key, ids] of Object.entries(selection)) {
      const axis = scene.axes[indexOf(key)];
      if (!axis || !Array.isArray(ids)) continue;
      const allowed = axis.categories.map((category) => ids.includes(category.id));
      const codes = at(paths.codes, indexOf(key));
      for (let path = 0; path < weights.length; path++)
        if (!allowed[codes[path] as number]) weights[path] = 0;
    }
    const lit = new Float64Array(bands.length);
    for (const owners of bandOfPath) accumulate(lit, owners, weights);
    const bars = keys.map((key, i) =>
      accumulate(new Float64Array(at(sizes, i)), at(paths.codes, indexOf(key)), weights),
    );
    return { count: sum(at(bars, 0)), bands: lit, bars };
  }

  function lightGaps(gaps: GapCounts[]): Light {
    const readers = keys.slice(1).map((_, gap) => reader(gaps, keys, sizes, gap));
    const lit = Float64Array.from(
      bands,
      (band) => readers[band.gap]?.(band.color, from(band), to(band)) ?? 0,
    );
    const bars = sizes.map((size) => new Float64Array(size));
    bands.forEach((band, index) => {
      add(at(bars, band.gap + 1), to(band), at(lit, index));
      if (!readers[band.gap - 1]) add(at(bars, band.gap), from(band), at(lit, index));
    });
    return { count: sum(gaps[0]?.counts ?? []), bands: lit, bars };
  }

  return { bands, light, lightGaps };
}

export function from(band: Band): number {
  return at(band.trail, 1);
}

export function to(band: Band): number {
  return at(band.trail, 0);
}

function accumulate(totals: Float64Array, owners: Numbers, weights: Float64Array): Float64Array {
  for (let path = 0; path < weights.length; path++) {
    const weight = weights[path] as number;
    if (weight) add(totals, owners[path] as number, weight);
  }
  return totals;
}

function pathBands(codes: Uint8Array[], colors: Uint8Array | undefined, counts: Numbers, tree: boolean) {
  const bands: Band[] = [];
  const bandOfPath: Uint32Array[] = [];
  for (let gap = 0; gap < codes.length - 1; gap++) {
    const [left, right] = [at(codes, gap), at(codes, gap + 1)];
    const parents = tree ? bandOfPath[gap - 1] : undefined;
    const owners = new Uint32Array(counts.length);
    const found = new Map<number, number>();
    for (let path = 0; path < counts.length; path++) {
      const color = colors ? (colors[path] as number) : 0;
      const origin = parents ? (parents[path] as number) : color * 256 + (left[path] as number);
      const cell = origin * 256 + (right[path] as number);
      let owner = found.get(cell);
      if (owner === undefined) {
        const before = parents ? at(bands, origin).trail : [at(left, path)];
        owner = bands.push({ gap, trail: [at(right, path), ...before], color, count: 0 }) - 1;
        found.set(cell, owner);
      }
      owners[path] = owner;
      (bands[owner] as Band).count += counts[path] as number;
    }
    bandOfPath.push(owners);
  }
  return { bands, bandOfPath };
}

/** Reads the table for one gap, whichever way round it was counted. Just after a drag there may be none. */
function reader(gaps: GapCounts[], keys: string[], sizes: number[], gap: number) {
  const [left, right, rows, columns] = [keys[gap], keys[gap + 1], at(sizes, gap), at(sizes, gap + 1)];
  const table = gaps.find(
    ({ from, to }) => (from === left && to === right) || (from === right && to === left),
  );
  if (!table) return undefined;
  return (color: number, a: number, b: number): number =>
    at(table.counts, color * rows * columns + (table.from === left ? a * columns + b : b * rows + a));
}

function tableBands(gaps: GapCounts[], keys: string[], sizes: number[], colors: number): Band[] {
  const bands: Band[] = [];
  for (let gap = 0; gap < keys.length - 1; gap++) {
    const read = reader(gaps, keys, sizes, gap);
    for (let color = 0; read && color < colors; color++) {
      for (let a = 0; a < at(sizes, gap); a++) {
        for (let b = 0; b < at(sizes, gap + 1); b++) {
          const count = read(color, a, b);
          if (count) bands.push({ gap, trail: [b, a], color, count });
        }
      }
    }
  }
  return bands;
}
