/** The scene with its axes and categories in the order that the traits give. */

import { range } from "d3-array";
import { own } from "../model/brush";
import type { ParallelSetsScene, SceneAxis } from "../model/scenes";
import { at } from "../ui/arrays";

export interface ChartAxis extends SceneAxis {
  isCluster: boolean;
  /** Codes from the top down, and the place of each code. */
  order: number[];
  places: number[];
  /** Whether it is ordered, and runs from high to low. */
  reversed: boolean;
  /** The sign that ties its title to an opening, unless that opening is every title's. */
  marker: string;
}

export interface Chart {
  total: number;
  axes: ChartAxis[];
  color: ChartAxis | null;
  /** The wordings that titles share and leave out. Each is stated once, over the picture. */
  openings: { marker: string; text: string }[];
}

const MARKERS = "*†‡§¶";

export function chartOf(
  scene: ParallelSetsScene,
  keys: string[],
  categoryOrder: Record<string, string[]>,
  clusterOrder: string[],
): Chart {
  const shown = keys.flatMap((key) => scene.axes.find((axis) => axis.key === key)?.opening ?? []);
  // Sorted, so that moving an axis changes no sign.
  const texts = [...new Set(shown)].filter(Boolean).sort();
  const openings = texts.map((text, index) => ({
    text,
    marker: shown.every((one) => one === text)
      ? ""
      : MARKERS.charAt(index % MARKERS.length).repeat(1 + Math.floor(index / MARKERS.length)),
  }));
  const all = new Map(
    scene.axes.map((axis): [string, ChartAxis] => {
      const isCluster = axis.key === scene.cluster;
      const ids = axis.categories.map((category) => category.id);
      const wanted = (isCluster ? clusterOrder : own(categoryOrder, axis.key)) ?? [];
      const known = wanted.map((id) => ids.indexOf(id)).filter((code) => code >= 0);
      const order = [...new Set([...known, ...range(ids.length)])];
      const free = ids.length - axis.tail;
      const reversed =
        axis.ordered &&
        free > 1 &&
        order.filter((code) => code < free).every((code, place) => code === free - 1 - place);
      const marker = openings.find(({ text }) => text === axis.opening)?.marker ?? "";
      const places = ids.map((_, code) => order.indexOf(code));
      return [axis.key, { ...axis, isCluster, order, places, reversed, marker }];
    }),
  );
  // An axis that was just added is not in the scene until Python answers.
  const axes = [scene.cluster, ...keys].flatMap((key) => (key === null ? [] : (all.get(key) ?? [])));
  return {
    total: scene.total,
    axes,
    openings,
    color: (scene.color !== null && all.get(scene.color)) || null,
  };
}

export function titleOf(axis: ChartAxis): string {
  return axis.isCluster ? "Cluster" : axis.title;
}

/** The title as it is drawn. */
export function headingOf(axis: ChartAxis): string {
  return `${axis.marker} ${titleOf(axis)}`.trimStart();
}

export function nameOf(axis: ChartAxis, code: number): string {
  return `${titleOf(axis)}: ${at(axis.categories, code).label}`;
}

export function idOf(axis: ChartAxis, code: number): string {
  return at(axis.categories, code).id;
}

/** An order by name, by size or upside down. Folded categories and missing values stay at the end. */
export function sorted(axis: ChartAxis, by: "name" | "size" | "flip"): number[] {
  const free = axis.categories.length - axis.tail;
  const head = axis.order.filter((code) => code < free);
  const category = (code: number) => at(axis.categories, code);
  if (by === "flip") head.reverse();
  else if (by === "size") head.sort((a, b) => category(b).count - category(a).count || a - b);
  else if (axis.isCluster) head.sort((a, b) => category(a).label.localeCompare(category(b).label));
  else head.sort((a, b) => a - b);
  return [...head, ...range(free, axis.categories.length)];
}
