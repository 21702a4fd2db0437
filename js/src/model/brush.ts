/** What clicks and drags do to the selection. */

import type { Condition, Selection } from "./types";

/** A category on each of some axes. */
export type Pick = [key: string, id: string][];

/** An entry of a record whose keys are column names, which may well be "toString". */
export function own<Value>(record: Record<string, Value> | null, key: string): Value | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function idsOf(selection: Selection, key: string): string[] {
  const condition = own(selection, key);
  return Array.isArray(condition) ? condition : [];
}

export function withCondition(selection: Selection, key: string, condition: Condition): Selection {
  const others = Object.fromEntries(Object.entries(selection).filter(([other]) => other !== key));
  return Array.isArray(condition) && !condition.length ? others : { ...others, [key]: condition };
}

export function only(pick: Pick): Selection {
  return Object.fromEntries(pick.map(([key, id]) => [key, [id]]));
}

/** A click selects just the pick, and a second click clears it. When `adding`, it joins or leaves the rest. */
export function clicked(selection: Selection, pick: Pick, adding: boolean): Selection {
  const picked = pick.every(([key, id]) => idsOf(selection, key).includes(id));
  if (!adding) {
    const keys = Object.keys(selection);
    const isAll =
      keys.length === Object.keys(only(pick)).length && keys.every((k) => idsOf(selection, k).length === 1);
    return picked && isAll ? {} : only(pick);
  }
  return pick.reduce((result, [key, id]) => {
    const others = idsOf(result, key).filter((other) => other !== id);
    return withCondition(result, key, picked ? others : [...others, id]);
  }, selection);
}

export function sameConditions(one: Selection, other: Selection): boolean {
  const text = (selection: Selection): string =>
    JSON.stringify(Object.entries(selection).sort(([a], [b]) => (a < b ? -1 : 1)));
  return text(one) === text(other);
}

export function isAdding(event: MouseEvent | KeyboardEvent): boolean {
  return event.shiftKey || event.ctrlKey || event.metaKey;
}
