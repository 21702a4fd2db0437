/** The scores with their meanings, the table of fits, and the button that selects uncertain rows. */

import { withCondition } from "../../model/brush";
import { NEEDS_KERNEL } from "../../model/link";
import type { QualityContent } from "../../model/scenes";
import { button } from "../../ui/controls";
import { type Child, html } from "../../ui/dom";
import { percent, rows, wholePercent } from "../../ui/format";
import { note } from "../shared";
import type { ViewContext } from "../view";

/** A button that has Python do something. */
export function request({ link }: ViewContext, label: string, press: () => void): HTMLElement {
  return button(label, press, {
    class: "psc-request",
    disabled: !link.live,
    title: link.live ? null : NEEDS_KERNEL,
  });
}

export function scoreList({ scores }: QualityContent): Child {
  const entries = scores.flatMap(({ title, text, meaning }) => [
    html("dt", {}, title),
    html("dd", { class: "psc-figure" }, text),
    html("dd", { class: "psc-muted" }, meaning),
  ]);
  return scores.length > 0 && html("dl", { class: "psc-scores" }, ...entries);
}

export function uncertainRows(context: ViewContext, { uncertain }: QualityContent): Child {
  if (!uncertain) return null;
  const { key, most, count, total } = uncertain;
  const sure = `${wholePercent(most, 1)} sure of`;
  if (!count) return note(`Every row is more than ${sure} its cluster.`);
  const select = (): void => context.link.set({ selection: withCondition({}, key, { min: 0, max: most }) });
  const text = `${rows(count)} (${percent(count, total)} of all) ${count === 1 ? "is" : "are"} at most ${sure} any cluster. `;
  return html("p", { class: "psc-view-note" }, text, request(context, "Select uncertain rows", select));
}

export function fitTable(context: ViewContext, { fits, can_refit, curve, k }: QualityContent): Child {
  if (!fits) {
    const ask = (): void => context.setOptions({ fits: true });
    return (
      can_refit && html("p", { class: "psc-view-note" }, request(context, "Fit each number of clusters", ask))
    );
  }
  const remark = (count: number): string =>
    count === k ? "in use" : count === curve?.runner_up ? curve.runner_up_title : "";
  const head = html("tr", {}, ...["Clusters", ...fits.titles, ""].map((title) => html("th", {}, title)));
  const body = fits.rows.map((row) =>
    html(
      "tr",
      { class: row.k === k ? "psc-in-use" : null },
      ...[String(row.k), ...row.cells, remark(row.k)].map((text) => html("td", {}, text)),
    ),
  );
  const table = html(
    "table",
    { class: "psc-fits", "aria-label": "Fit at each number of clusters" },
    html("thead", {}, head),
    html("tbody", {}, ...body),
  );
  return html(
    "div",
    {},
    html("div", { class: "psc-scroll" }, table),
    note(
      "Each line is a fit with the same settings. Smallest is the share of the rows in its smallest cluster.",
    ),
  );
}
