/** A line for each column: whether it is clustered on, as what kind, and with what priority. */

import type { Context, Part } from "../context";
import { own } from "../model/brush";
import type { Link } from "../model/link";
import type { PanelColumn } from "../model/scenes";
import { remembering } from "../ui/arrays";
import { checkbox, choice, needingKernel } from "../ui/controls";
import { html, on, refill } from "../ui/dom";

const KINDS = ["nominal", "ordinal", "numeric"];

export function columnList({ link }: Context): Part {
  const list = html("div", { class: "psc-columns" });
  const rebuild = remembering((_signature: string) => {
    const scrolled = list.scrollTop;
    refill(list, ...link.get("_panel").columns.map((column) => columnLine(link, column)));
    needingKernel(list, link.live).scrollTop = scrolled;
  });
  return {
    element: html(
      "div",
      {},
      html("div", { class: "psc-muted" }, "Columns clustered on, each with its kind and priority"),
      list,
    ),
    // After an error the lines are made again, to take back what Python refused.
    update: () =>
      rebuild(JSON.stringify([link.get("_panel").columns, link.get("priorities"), link.get("_error")])),
  };
}

function columnLine(link: Link, { key, kind, role }: PanelColumn): HTMLElement {
  const used = (): string[] =>
    link.get("columns") ?? link.get("_panel").columns.flatMap((one) => (one.kind ? one.key : []));
  const include = checkbox(key, kind !== null, (checked) =>
    link.set({ columns: checked ? [...used(), key] : used().filter((other) => other !== key) }),
  );
  const isPrimary = [link.get("primary")].flat().includes(key);
  include.querySelector("input")?.toggleAttribute("disabled", role !== null || isPrimary);
  if (kind === null)
    return html("div", {}, include, html("span", { class: "psc-muted" }, role ?? "left out"));
  const kinds = choice(
    `Kind of ${key}`,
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
    "aria-label": `Priority of ${key}`,
  });
  on(priority, {
    change: () =>
      link.set({
        priorities: { ...link.get("priorities"), [key]: priority.value ? priority.valueAsNumber : 1 },
      }),
  });
  return html("div", {}, include, kinds, priority);
}
