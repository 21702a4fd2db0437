/** Each cluster in a line of words, beside a heat map of clusters by categories. */

import { max } from "d3-array";
import { own } from "../../model/brush";
import type { Category, Numbers, ProfilesContent } from "../../model/scenes";
import { editCluster } from "../../parsets/menus";
import { at, clamp } from "../../ui/arrays";
import { html, on, refill, svg } from "../../ui/dom";
import { count, percent, rows } from "../../ui/format";
import { measurer } from "../../ui/text";
import { asColored, chart, highlightedBar, lettering, named, note, picker, selectedLine } from "../shared";
import type { View, ViewContext } from "../view";
import { heatColumns } from "./layout";

const ROW = 38;

export function profiles(context: ViewContext): View<"profiles"> {
  const element = html("div");
  const text = lettering();
  const heading = lettering(11, 600);
  const measure = measurer(11);

  function summary(content: ProfilesContent, one: Category, selected: number | undefined): HTMLElement {
    const details = own(content.details, one.id);
    const { total } = context.link.get("_scene");
    // Values come first, or a long question would fill the line.
    const center = details?.center.map(([column, value]) => `${value} (${column})`).join(", ");
    const share = html("span", {}, `: ${percent(one.count, total)} of rows`);
    const words = details && !one.label.startsWith(details.words) ? `${details.words}. ` : "";
    const line = html(
      "div",
      { class: one.count ? "psc-profile" : "psc-profile psc-emptied" },
      html("div", {}, html("b", {}, ...named(one)), share),
      html("div", { class: "psc-muted" }, `${rows(one.count)}. ${words}${center ? `Centre: ${center}` : ""}`),
    );
    const tip = () => [
      named(one),
      rows(one.count),
      ...(details?.marks ?? []),
      center && `Centre: ${center}`,
      selectedLine(selected),
    ];
    if (Number(one.id) >= 0)
      on(line, {
        dblclick: () =>
          editCluster(context, line, content.cluster.categories.find(({ id }) => id === one.id) ?? one),
      });
    return context.mark(
      line,
      `${one.label}, ${rows(one.count)}`,
      tip,
      picker(context, [[content.cluster.key, one.id]]),
    );
  }

  function draw(content: ProfilesContent, highlight: Numbers[] | null, width: number): void {
    const { axes, cells } = content;
    const cluster = asColored(context, content.cluster);
    const listWidth = clamp(width * 0.38, 280, 480);
    const {
      cell,
      starts,
      width: needed,
    } = heatColumns(
      axes.map((axis) => axis.categories.length),
      width - listWidth - 12,
    );
    const longest = max(axes, (axis) => max(axis.categories, ({ label }) => measure(label))) ?? 0;
    const head = 36 + Math.min(longest, 84);
    const blocks = axes.map((axis, index) => {
      const size = axis.categories.length;
      const labels = axis.categories.map(({ label }, code) =>
        text(label, 84, {
          class: "psc-note",
          transform: `translate(${(code + 0.5) * cell + 4},${head - 4})rotate(-90)`,
        }),
      );
      const marks = cluster.categories.flatMap((one, row) =>
        axis.categories.map((category, code) => {
          const [inside, selected] = [
            at(at(cells, index), row * size + code),
            highlight?.[index]?.[row * size + code],
          ];
          const box = { x: code * cell, y: head + row * ROW + 1, width: cell - 1, height: ROW - 2 };
          const share = one.count ? inside / one.count : 0;
          const ink = highlightedBar(
            box,
            one.color,
            selected === undefined ? null : selected / (inside || 1),
            "height",
          );
          const figure =
            cell >= 30 &&
            share >= 0.005 &&
            text(String(Math.round(share * 100)), cell, {
              x: box.x + cell / 2,
              y: box.y + 22,
              class: share > 0.6 ? "psc-halo" : null,
              "text-anchor": "middle",
            });
          const group = svg(
            "g",
            {},
            svg("rect", { ...box, class: "psc-cell" }),
            svg("g", { opacity: share * 0.85 }, ...ink),
            figure,
          );
          const name = `${axis.key}: ${category.label}`;
          const tip = () => [
            name,
            [`${rows(inside)}, ${percent(share)} of `, ...named(one)],
            `${percent(inside, category.count)} of ${name} (${count(category.count)})`,
            selectedLine(selected),
          ];
          return context.mark(
            group,
            `${one.label}, ${name}, ${percent(share)}`,
            tip,
            picker(context, [
              [cluster.key, one.id],
              [axis.key, category.id],
            ]),
          );
        }),
      );
      // Titles alternate between two lines, so that each may run over its neighbour's block.
      const room = (starts[index + 2] ?? needed + 6) - at(starts, index) - 6;
      const title = heading(axis.key, room, { y: index % 2 ? 24 : 11 });
      title.append(svg("title", {}, axis.key));
      return svg("g", { transform: `translate(${at(starts, index)},0)` }, title, ...labels, ...marks);
    });
    const first = at(axes, 0).categories.length;
    const lines = cluster.categories.map((one, row) =>
      summary(
        content,
        one,
        highlight?.[0] &&
          Array.from(highlight[0].subarray(row * first, (row + 1) * first)).reduce((a, b) => a + b, 0),
      ),
    );
    const list = html(
      "div",
      { class: "psc-profiles", "data-marks": true },
      note("The heat map shows the share of each cluster that has each value."),
      ...lines,
    );
    list.style.cssText = `width: ${listWidth}px; --psc-head: ${head}px`;
    const heat = chart(
      needed,
      head + cluster.categories.length * ROW,
      "Heat map of clusters by categories",
      ...blocks,
    );
    const scrolled = element.querySelector(".psc-scroll")?.scrollLeft ?? 0;
    const scroller = html("div", { class: "psc-scroll" }, heat);
    refill(element, html("div", { class: "psc-beside" }, list, scroller));
    scroller.scrollLeft = scrolled;
  }

  return { element, draw };
}
