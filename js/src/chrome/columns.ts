/** A line for each column: whether it is clustered on, as what kind, and with what priority. */

import type { Context, Part } from "../context";
import { own } from "../model/brush";
import { clusteredOn, isOptional, matches } from "../model/columns";
import type { Link } from "../model/link";
import type { PanelColumn } from "../model/scenes";
import { remembering } from "../ui/arrays";
import { button, checkbox, choice, needingKernel } from "../ui/controls";
import { html, on, refill } from "../ui/dom";

const KINDS = ["nominal", "ordinal", "numeric"];

export function columnList({ link }: Context): Part {
  const list = html("div", { class: "psc-columns" });
  const summary = html("span", { class: "psc-muted", "aria-live": "polite" });
  const search = html("input", {
    type: "search",
    placeholder: "Find a column",
    "aria-label": "Find a column to cluster on",
  });
  // A clustering needs a column, so Python hears nothing of "None" until one is ticked again.
  let emptied: string | null = null;
  const signature = (): string => JSON.stringify(link.get("_panel").columns);
  const isEmptied = (): boolean => emptied === signature();
  const found = (): PanelColumn[] => link.get("_panel").columns.filter((one) => matches(one, search.value));
  const include = (columns: PanelColumn[], included: boolean): void => {
    const changed = new Set(columns.filter((one) => isOptional(link, one)).map(({ key }) => key));
    const before = isEmptied() ? [] : clusteredOn(link);
    const others = before.filter((key) => !changed.has(key));
    const after = included ? [...new Set([...before, ...changed])] : others;
    emptied = after.length ? null : signature();
    if (after.length) link.set({ columns: after });
    update();
  };
  const all = button("All", () => include(found(), true), {
    class: "psc-outlined",
    title: "Cluster on every column listed",
  });
  const none = button("None", () => include(found(), false), {
    class: "psc-outlined",
    title: "Leave out every column listed",
  });
  const rebuild = remembering((_signature: string, isEmpty: boolean) => {
    const scrolled = list.scrollTop;
    const lines = found().map((one) =>
      columnLine(link, isEmpty ? { ...one, kind: null } : one, (included) => include([one], included)),
    );
    refill(list, ...lines, !lines.length && html("span", { class: "psc-muted" }, "No column matches."));
    needingKernel(list, link.live).scrollTop = scrolled;
    const { columns } = link.get("_panel");
    summary.textContent = isEmpty
      ? "Tick the columns to cluster on. Until then, the clusters stay as they are."
      : `Clustering on ${columns.filter(({ kind }) => kind).length} of ${columns.length} columns, each with its kind and priority`;
  });

  function update(): void {
    if (!isEmptied()) emptied = null;
    // After an error the lines are made again, to take back what Python refused.
    rebuild(
      JSON.stringify([signature(), link.get("priorities"), link.get("_error"), search.value]),
      isEmptied(),
    );
  }

  on(search, { input: update });
  const tools = [search, needingKernel(all, link.live), needingKernel(none, link.live)];
  return {
    element: html("div", {}, html("div", { class: "psc-row psc-column-tools" }, summary, ...tools), list),
    update,
  };
}

function columnLine(link: Link, column: PanelColumn, toggle: (included: boolean) => void): HTMLElement {
  const { key, title, kind, role } = column;
  const include = checkbox(title, kind !== null, toggle);
  include.title = column.full_title;
  include.querySelector("input")?.toggleAttribute("disabled", !isOptional(link, column));
  if (kind === null)
    return html("div", {}, include, html("span", { class: "psc-muted" }, role ?? "left out"));
  const kinds = choice(
    `Kind of ${title}`,
    KINDS.map((one): [string, string] => [one, one]),
    kind,
    (chosen) => link.set({ kinds: { ...link.get("kinds"), [key]: chosen } }),
  );
  const value = own(link.get("priorities"), key) ?? 1;
  const priority = html("input", {
    type: "number",
    min: 0,
    step: "any",
    value,
    "aria-label": `Priority of ${title}`,
  });
  on(priority, {
    change: () =>
      link.set({
        priorities: { ...link.get("priorities"), [key]: priority.value ? priority.valueAsNumber : 1 },
      }),
  });
  return html("div", {}, include, kinds, priority);
}
