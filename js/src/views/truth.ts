/** Accuracy against the known classes, and the confusion table. */

import { sum } from "d3-array";
import type { Truth } from "../model/scenes";
import { at } from "../ui/arrays";
import { type Child, html } from "../ui/dom";
import { count, percent, rows } from "../ui/format";
import { asColored, named, picker } from "./shared";
import type { ViewContext } from "./view";

export function truthPanel(context: ViewContext, truth: Truth | null): Child {
  if (!truth) return null;
  const { classes, cluster, counts } = truth;
  const scores = html(
    "div",
    { title: "Accuracy is that of the best one-to-one matching of clusters to classes." },
    html("b", {}, `Accuracy ${percent(truth.accuracy)}`),
    html(
      "span",
      { class: "psc-muted" },
      ` · ${truth.baseline_name} ${percent(truth.baseline)} · ARI ${truth.ari.toFixed(2)}`,
    ),
  );
  if (!cluster || !counts) return html("div", { class: "psc-truth" }, scores);
  const width = classes.categories.length;
  const lines = asColored(context, cluster).categories.map((one, row) => {
    const own = counts.subarray(row * width, (row + 1) * width);
    const cells = classes.categories.map((known, column) => {
      const size = at(own, column);
      const cell = html("td", {}, size ? count(size) : "");
      cell.style.background = `color-mix(in srgb, ${one.color} ${(60 * size) / (sum(own) || 1)}%, transparent)`;
      const tip = () => [
        named(one),
        `${rows(size)}, ${percent(size, known.count)} of ${classes.key}: ${known.label}`,
      ];
      const pick = picker(context, [
        [cluster.key, one.id],
        [classes.key, known.id],
      ]);
      return size ? context.mark(cell, `${one.label}, ${known.label}, ${rows(size)}`, tip, pick) : cell;
    });
    return html(
      "tr",
      {},
      html("th", { title: one.label, class: one.count ? null : "psc-emptied" }, ...named(one)),
      ...cells,
    );
  });
  const heads = classes.categories.map(({ label }) => html("th", { title: label }, label));
  const table = html(
    "table",
    { "aria-label": "Confusion table", "data-marks": true },
    html("tr", {}, html("td"), ...heads),
    ...lines,
  );
  return html("div", { class: "psc-truth" }, scores, html("div", { class: "psc-scroll" }, table));
}
