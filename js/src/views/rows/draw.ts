/** A page of the selected rows. */

import { columnTitle } from "../../model/columns";
import type { RowsContent } from "../../model/scenes";
import { at } from "../../ui/arrays";
import { button } from "../../ui/controls";
import { html, refill } from "../../ui/dom";
import { count, rows } from "../../ui/format";
import { asColored, controls, named } from "../shared";
import type { View, ViewContext } from "../view";

export function rowsTable(context: ViewContext): View<"rows"> {
  const element = html("div");
  let selection = JSON.stringify(context.link.get("selection"));

  function draw(shown: RowsContent, _highlight: null, width: number): void {
    const { columns, hidden, cluster, page_size: pageSize } = shown;
    const before = selection;
    selection = JSON.stringify(context.link.get("selection"));
    if (selection !== before && shown.page) context.setOptions({ page: 0 });
    const last = Math.max(Math.ceil(shown.count / pageSize) - 1, 0);
    const turn = (label: string, page: number): HTMLElement =>
      button(label, () => page >= 0 && page <= last && context.setOptions({ page }), {
        "aria-disabled": page === shown.page || page < 0 || page > last,
      });
    const first = shown.page * pageSize;
    const position = shown.count
      ? `${count(first + 1)}–${count(first + shown.index.length)} of ${rows(shown.count)}`
      : "No rows are selected";
    const head = html(
      "tr",
      {},
      html("td"),
      cluster && html("th", {}, "Cluster"),
      ...columns.map((key) => html("th", { title: key }, columnTitle(context.link, key))),
    );
    const lines = shown.index.map((label, row) => {
      const own = cluster && at(asColored(context, cluster).categories, at(shown.clusters, row));
      const cells = shown.cells.map((column) => {
        const value = at(column, row);
        return html("td", { class: value === null ? "psc-muted" : null, title: value }, value ?? "–");
      });
      return html(
        "tr",
        {},
        html("th", { class: "psc-muted" }, label),
        own && html("td", { title: own.label }, ...named(own)),
        ...cells,
      );
    });
    const scrolled = element.querySelector(".psc-scroll")?.scrollLeft ?? 0;
    const scroller = html(
      "div",
      { class: "psc-scroll", tabindex: 0, role: "group", "aria-label": "Rows" },
      html("table", { class: "psc-rows" }, head, ...lines),
    );
    const more =
      hidden > 0 && html("span", { class: "psc-muted" }, `${count(hidden)} more columns are not shown`);
    scroller.style.setProperty("--psc-cell", `${Math.max(190, width / (columns.length + 1))}px`);
    refill(
      element,
      controls(
        turn("First", 0),
        turn("Previous", shown.page - 1),
        turn("Next", shown.page + 1),
        turn("Last", last),
        html("span", {}, position),
        more,
      ),
      scroller,
    );
    scroller.scrollLeft = scrolled;
  }

  return { element, draw };
}
