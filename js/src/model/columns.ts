/** The table's columns, as lists and menus offer them. */

import type { Link } from "./link";
import type { PanelColumn } from "./scenes";

/** What a column is called where there is little room. */
export function columnTitle(link: Link, key: string): string {
  return link.get("_panel").columns.find((column) => column.key === key)?.title ?? key;
}

/** Whether every word of a search is in the column's name or in its wording. */
export function matches({ key, title, full_title }: PanelColumn, search: string): boolean {
  const text = `${key} ${title} ${full_title}`.toLowerCase();
  return search
    .toLowerCase()
    .split(" ")
    .every((word) => text.includes(word));
}

/** The keys of the columns that are clustered on, or soon will be. */
export function clusteredOn(link: Link): string[] {
  return link.get("columns") ?? link.get("_panel").columns.flatMap(({ key, kind }) => (kind ? key : []));
}

/** The columns of the input. The tick boxes of a question's options are set through their question. */
export function questions(link: Link): PanelColumn[] {
  return link.get("_panel").columns.filter(({ question }) => question === null);
}

/** Whether the user may put a column into the clustering, or take it out. */
export function isOptional(link: Link, { key, role, question }: PanelColumn): boolean {
  return role === null && question === null && ![link.get("primary")].flat().includes(key);
}
