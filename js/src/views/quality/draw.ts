/** The verdict, each cluster's silhouette and stability, and a score against k in which a click sets k. */

import { extent, min } from "d3-array";
import { format } from "d3-format";
import { scaleLinear, scalePoint } from "d3-scale";
import { own } from "../../model/brush";
import type { QualityContent } from "../../model/scenes";
import { type Child, html, refill, svg } from "../../ui/dom";
import { rows } from "../../ui/format";
import {
  asColored,
  chart,
  fitted,
  highlightedBar,
  lettering,
  named,
  note,
  picker,
  selectedLine,
} from "../shared";
import { truthPanel } from "../truth";
import type { View, ViewContext } from "../view";
import { fitTable, request, scoreList, uncertainRows } from "./evidence";

const ROW = 22;

export function quality(context: ViewContext): View<"quality"> {
  const element = html("div");
  const text = lettering();

  /** A bar for each cluster that has a value. */
  function byCluster(
    title: string,
    cluster: QualityContent["cluster"],
    widths: QualityContent["silhouettes"],
    highlight: number[] | null,
    width: number,
  ): Child {
    const entries = asColored(context, cluster).categories.flatMap((one, code) => {
      const value = own(widths, one.id);
      return typeof value === "number" ? { one, value, selected: highlight?.[code] } : [];
    });
    const names = width * 0.45;
    const x = scaleLinear([Math.min(0, min(entries, ({ value }) => value) ?? 0), 1], [names + 8, width - 34]);
    const height = entries.length * ROW;
    const labels = fitted(
      entries.map(({ one }) => (one.number === null ? one.label : `${one.number} · ${one.label}`)),
      names,
    );
    const bars = entries.map(({ one, value, selected }, row) => {
      const box = {
        x: x(Math.min(value, 0)),
        y: row * ROW + 3,
        width: Math.abs(x(value) - x(0)),
        height: ROW - 6,
      };
      const group = svg(
        "g",
        {},
        text(labels[row] ?? "", names, { x: names, y: box.y + 12, "text-anchor": "end" }),
        ...highlightedBar(box, one.color, selected === undefined ? null : selected / one.count),
        text(value.toFixed(2), 40, { x: x(Math.max(value, 0)) + 4, y: box.y + 12, class: "psc-note" }),
      );
      const tip = () => [
        named(one),
        `${title} ${value.toFixed(3)} over ${rows(one.count)}`,
        selectedLine(selected),
      ];
      return context.mark(
        group,
        `${one.label}, ${title.toLowerCase()} ${value.toFixed(2)}`,
        tip,
        picker(context, [[cluster.key, one.id]]),
      );
    });
    const ticks = x
      .ticks(5)
      .flatMap((tick) => [
        svg("line", { x1: x(tick), x2: x(tick), y2: height, class: "psc-grid" }),
        text(String(tick), 40, { x: x(tick), y: height + 13, "text-anchor": "middle", class: "psc-note" }),
      ]);
    return chart(width, height + 18, `${title} of each cluster`, ...ticks, ...bars);
  }

  function stability(content: QualityContent, highlight: number[] | null, width: number): Child[] {
    const toggle = (): void => context.setOptions({ stability: !content.stability });
    return [
      content.stability && byCluster("Stability", content.cluster, content.stability, highlight, width),
      note(
        "How much of each cluster comes back when the rows are resampled and clustered again.",
        "From 0.75 it is stable, and under 0.6 not to be trusted.",
      ),
      request(context, content.stability ? "Hide stability" : "Measure stability", toggle),
    ];
  }

  function scoreByK({ curve, k }: QualityContent, width: number): Child {
    if (!curve?.points.length)
      return note("These clusters have no k to set. Choose a method that does in Settings.");
    const height = 170;
    const x = scalePoint(
      curve.points.map(([count]) => count),
      [52, width - 4],
    ).padding(0.5);
    const y = scaleLinear(extent(curve.points, ([, score]) => score) as [number, number], [
      height - 26,
      24,
    ]).nice(4);
    const label = Math.max(...y.domain().map(Math.abs)) >= 1e4 ? format(".3~s") : y.tickFormat(4);
    const ticks = y
      .ticks(4)
      .flatMap((tick) => [
        svg("line", { x1: 52, x2: width, y1: y(tick), y2: y(tick), class: "psc-grid" }),
        text(label(tick), 48, { x: 48, y: y(tick) + 4, "text-anchor": "end", class: "psc-note" }),
      ]);
    const line = svg("polyline", {
      points: curve.points.map(([count, score]) => `${x(count)},${y(score)}`).join(" "),
      class: "psc-line",
    });
    const points = curve.points.map(([count, score]) => {
      const middle = x(count) ?? 0;
      const group = svg(
        "g",
        { class: count === k ? "psc-point psc-current" : "psc-point" },
        svg("rect", { x: middle - x.step() / 2, width: x.step(), height, class: "psc-hit" }),
        svg("circle", { cx: middle, cy: y(score), r: count === k ? 6 : 4 }),
        (x.step() >= 16 || count % 2 === k % 2) &&
          text(String(count), 30, { x: middle, y: height - 5, "text-anchor": "middle" }),
        count === curve.runner_up &&
          text(curve.runner_up_title, 70, {
            x: Math.min(middle + (count > k ? 20 : -20), width - 28),
            y: y(score) - 9,
            "text-anchor": "middle",
            class: "psc-note",
          }),
      );
      const tip = () => [
        `k = ${count}`,
        `${curve.figure}: ${format(",.4~r")(score)}`,
        context.link.live && "Click to use it",
      ];
      const choose = (): void => context.link.set({ n_clusters: count });
      return context.mark(group, `k = ${count}`, tip, context.link.live ? choose : undefined);
    });
    return chart(width, height, `${curve.figure} against k`, ...ticks, line, ...points);
  }

  function draw(content: QualityContent, highlight: number[] | null, width: number): void {
    const half = (width - 24) / 2;
    const section = (title: string, about: string, ...body: Child[]): HTMLElement =>
      html(
        "div",
        { class: "psc-half" },
        html("b", {}, title),
        html("span", { class: "psc-muted" }, ` ${about}`),
        ...body,
      );
    const mean = content.mean === null ? "" : ` ${content.mean.toFixed(2)}`;
    refill(
      element,
      content.verdict && html("p", { class: "psc-view-note" }, html("b", {}, content.verdict)),
      uncertainRows(context, content),
      html(
        "div",
        { class: "psc-beside psc-halves" },
        section(
          `Silhouette${mean}`,
          `by ${content.measure} distance; 1 is best`,
          content.mean === null
            ? note("A silhouette needs two clusters or more.")
            : byCluster("Silhouette", content.cluster, content.silhouettes, highlight, half),
          content.mean !== null && note("How much nearer a row is to its own cluster than to the next."),
        ),
        section(
          "Number of clusters",
          content.curve ? `by ${content.curve.figure}; higher is better` : "",
          scoreByK(content, half),
          content.curve?.figure === "evidence" &&
            note("What each number explains after paying for its parameters. A near tie goes to the fewer."),
        ),
      ),
      content.can_refit &&
        html(
          "div",
          { class: "psc-beside psc-halves" },
          section("Stability", "under resampling; 1 is best", ...stability(content, highlight, half)),
          content.scores.length > 0 && section("Scores", "of this fit", scoreList(content)),
        ),
      fitTable(context, content),
      truthPanel(context, content.truth),
    );
  }

  return { element, draw };
}
