/** The ribbons' counts, from paths or from tables of pairs. The drawing sees no difference. */

import { sum } from "d3-array";
import type { Numbers, PairCounts, ParallelSetsScene } from "../model/scenes";
import type { Selection } from "../model/types";
import { add, at } from "../ui/arrays";

/** The rows of one ribbon, in the axis pair that starts at axis `pair`. */
export interface Band {
  pair: number;
  /** Codes from right to left: both ends, and in the tree layout every axis before them too. */
  trail: number[];
  color: number;
  count: number;
}

/** How much of each band, and of each category of each axis, some rows make up. */
export interface HighlightCounts {
  count: number;
  bands: Float64Array;
  bars: Float64Array[];
}

export interface Flows {
  bands: Band[];
  /** Null where only Python can tell. `counted` is what Python counted on each path, for conditions that the paths cannot test. */
  highlight(selection: Selection, counted: Numbers | null): HighlightCounts | null;
  /** From Python's answer. */
  highlightPairs(pairs: PairCounts[]): HighlightCounts;
}

export function flowsOf(scene: ParallelSetsScene, keys: string[], tree: boolean): Flows {
  const indexOf = (key: string | null): number => scene.axes.findIndex((axis) => axis.key === key);
  const sizes = keys.map((key) => at(scene.axes, indexOf(key)).categories.length);
  const colors = scene.axes[indexOf(scene.color)]?.categories.length ?? 1;
  const { paths } = scene;
  const { bands, bandOfPath } = paths
    ? pathBands(
        keys.map((key) => at(paths.codes, indexOf(key))),
        paths.codes[indexOf(scene.color)],
        paths.counts,
        tree && scene.allows_tree,
      )
    : { bands: tableBands(scene.pairs ?? [], keys, sizes, colors), bandOfPath: [] };

  function highlight(selection: Selection, counted: Numbers | null): HighlightCounts | null {
    if (!paths) return null;
    const weights = Float64Array.from(counted ?? paths.counts);
    for (const [key, ids] of Object.entries(selection)) {
      const axis = scene.axes[indexOf(key)];
      if (!axis || !Array.isArray(ids)) continue;
      const allowed = axis.categories.map((category) => ids.includes(category.id));
      const codes = at(paths.codes, indexOf(key));
      for (let path = 0; path < weights.length; path++)
        if (!allowed[codes[path] as number]) weights[path] = 0;
    }
    const highlighted = new Float64Array(bands.length);
    for (const owners of bandOfPath) accumulate(highlighted, owners, weights);
    const bars = keys.map((key, i) =>
      accumulate(new Float64Array(at(sizes, i)), at(paths.codes, indexOf(key)), weights),
    );
    return { count: sum(at(bars, 0)), bands: highlighted, bars };
  }

  function highlightPairs(pairs: PairCounts[]): HighlightCounts {
    const readers = keys.slice(1).map((_, pair) => reader(pairs, keys, sizes, pair));
    const highlighted = Float64Array.from(
      bands,
      (band) => readers[band.pair]?.(band.color, from(band), to(band)) ?? 0,
    );
    const bars = sizes.map((size) => new Float64Array(size));
    bands.forEach((band, index) => {
      add(at(bars, band.pair + 1), to(band), at(highlighted, index));
      if (!readers[band.pair - 1]) add(at(bars, band.pair), from(band), at(highlighted, index));
    });
    return { count: sum(pairs[0]?.counts ?? []), bands: highlighted, bars };
  }

  return { bands, highlight, highlightPairs };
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

function pathBands(codes: Numbers[], colors: Numbers | undefined, counts: Numbers, tree: boolean) {
  const bands: Band[] = [];
  const bandOfPath: Uint32Array[] = [];
  for (let pair = 0; pair < codes.length - 1; pair++) {
    const [left, right] = [at(codes, pair), at(codes, pair + 1)];
    const parents = tree ? bandOfPath[pair - 1] : undefined;
    const owners = new Uint32Array(counts.length);
    const found = new Map<number, number>();
    for (let path = 0; path < counts.length; path++) {
      const color = colors ? (colors[path] as number) : 0;
      const origin = parents ? (parents[path] as number) : color * 256 + (left[path] as number);
      const cell = origin * 256 + (right[path] as number);
      let owner = found.get(cell);
      if (owner === undefined) {
        const before = parents ? at(bands, origin).trail : [at(left, path)];
        owner = bands.push({ pair, trail: [at(right, path), ...before], color, count: 0 }) - 1;
        found.set(cell, owner);
      }
      owners[path] = owner;
      (bands[owner] as Band).count += counts[path] as number;
    }
    bandOfPath.push(owners);
  }
  return { bands, bandOfPath };
}

/** Reads the table for one axis pair, whichever way round it was counted. Just after a drag there may be none. */
function reader(pairs: PairCounts[], keys: string[], sizes: number[], pair: number) {
  const [left, right, rows, columns] = [keys[pair], keys[pair + 1], at(sizes, pair), at(sizes, pair + 1)];
  const table = pairs.find(
    (one) => (one.left === left && one.right === right) || (one.left === right && one.right === left),
  );
  if (!table) return undefined;
  return (color: number, a: number, b: number): number =>
    at(table.counts, color * rows * columns + (table.left === left ? a * columns + b : b * rows + a));
}

function tableBands(pairs: PairCounts[], keys: string[], sizes: number[], colors: number): Band[] {
  const bands: Band[] = [];
  for (let pair = 0; pair < keys.length - 1; pair++) {
    const read = reader(pairs, keys, sizes, pair);
    for (let color = 0; read && color < colors; color++) {
      for (let a = 0; a < at(sizes, pair); a++) {
        for (let b = 0; b < at(sizes, pair + 1); b++) {
          const count = read(color, a, b);
          if (count) bands.push({ pair, trail: [b, a], color, count });
        }
      }
    }
  }
  return bands;
}
