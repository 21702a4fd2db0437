/** The changes that the pointer, the keyboard and the menus can make to the picture. */

import { clicked, own } from "../model/brush";
import type { Link } from "../model/link";
import { at, moved } from "../ui/arrays";
import { type ChartAxis, idOf } from "./chart";
import type { Mark } from "./drawing";
import { pickOf } from "./marks";
import type { Picture } from "./picture";

export function pick({ context: { link }, chart, flows }: Picture, mark: Mark, adding: boolean): void {
  link.set({ selection: clicked(link.get("selection"), pickOf(chart, flows.bands, mark), adding) });
}

export function setOrder(link: Link, axis: ChartAxis, codes: number[]): void {
  const ids = codes.map((code) => idOf(axis, code));
  if (axis.isCluster) link.set({ _cluster_order: ids });
  else link.set({ category_order: { ...link.get("category_order"), [axis.key]: ids } });
}

export function moveCategory(link: Link, axis: ChartAxis, code: number, place: number): void {
  setOrder(link, axis, moved(axis.order, at(axis.places, code), place));
}

export function moveAxis(link: Link, axis: ChartAxis, steps: number): void {
  const keys = link.get("axes");
  const place = keys.indexOf(axis.key);
  if (place >= 0 && steps) link.set({ axes: moved(keys, place, place + steps) });
}

export function canMerge(link: Link, axis: ChartAxis): boolean {
  return link.live && !axis.isCluster && !axis.simplified;
}

export function merge(link: Link, axis: ChartAxis, codes: number[]): void {
  link.command("merge", { column: axis.key, categories: codes.map((code) => idOf(axis, code)) });
}

export function split(link: Link, axis: ChartAxis, code: number): void {
  const part = at(axis.categories, code).parts?.[0];
  const merges = link.get("merges");
  const groups = own(merges, axis.key)?.filter((group) => part === undefined || !group.includes(part));
  if (groups) link.set({ merges: { ...merges, [axis.key]: groups } });
}
