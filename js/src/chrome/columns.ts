/** A line for each column: whether it is clustered on, as what kind, and with what priority. */

import type { Context, Part } from "../context";
import { own } from "../model/brush";
import { clusteredOn, isOptional, matches, questions } from "../model/columns";
import type { Link } from "../model/link";
import type { PanelColumn } from "../model/scenes";
import { remembering } from "../ui/arrays";
import { button, checkbox, choice, needingKernel } from "../ui/controls";
import { html, on, refill } from "../ui/dom";
import { nonAnswerToggle, withEntry } from "./survey";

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
  const found = (): PanelColumn[] => questions(link).filter((one) => matches(one, search.value));
  const include = (columns: PanelColumn[], included: boolean): void => {
    const changed = new Set(columns.filter((one) => isOptional(link, one)).map(({ key }) => key));
    const before = isEmptied() ? [] : clusteredOn(link);
    const options = link.get("_panel").columns.filter(({ question }) => question && changed.has(question));
    const others = before.filter((key) => !changed.has(key) && !options.some((one) => one.key === key));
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
    const columns = questions(link);
    summary.textContent = isEmpty
      ? "Tick the columns to cluster on. Until then, the clusters stay as they are."
      : `Clustering on ${columns.filter(({ kind }) => kind).length} of ${columns.length} columns, each with its kind and priority`;
  });

  function update(): void {
    if (!isEmptied()) emptied = null;
    // After an error the lines are made again, to take back what Python refused.
    rebuild(
      JSON.stringify([
        signature(),
        link.get("priorities"),
        link.get("na_values"),
        link.get("_error"),
        search.value,
      ]),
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
    return html(
      "div",
      {},
      include,
      html("span", { class: "psc-muted" }, role ?? column.reason ?? "left out"),
    );
  const kinds = choice(
    `Kind of ${title}`,
    column.kinds.map((one): [string, string] => [one, one]),
    kind,
    // A tick box is what such a column is read as when it is given no kind.
    (chosen) => link.set({ kinds: withEntry(link.get("kinds"), key, chosen === "tick box" ? null : chosen) }),
  );
  return html("div", {}, include, nonAnswerToggle(link, column), kinds, priorityInput(link, column));
}

/** A priority that the method chose stands as a placeholder, so that any number typed overrides it. */
function priorityInput(link: Link, { key, title, chosen_priority: chosen }: PanelColumn): HTMLElement {
  const input = html("input", { type: "number", min: 0, step: "any", "aria-label": `Priority of ${title}` });
  if (chosen === null) input.value = String(own(link.get("priorities"), key) ?? 1);
  else {
    input.placeholder = String(Number(chosen.toFixed(2)));
    input.title = "This priority was chosen automatically. Type a number to change it.";
  }
  on(input, {
    change: () => {
      // Given any priority, the method chooses none, so those that it chose are passed back.
      const kept = link
        .get("_panel")
        .columns.flatMap((one): [string, number][] =>
          one.chosen_priority === null ? [] : [[one.key, one.chosen_priority]],
        );
      const typed = input.value ? input.valueAsNumber : 1;
      link.set({ priorities: { ...Object.fromEntries(kept), ...link.get("priorities"), [key]: typed } });
    },
  });
  return input;
}
