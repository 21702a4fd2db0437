/** Parallel histograms, stacked by colour, with lines between neighbours. */

import { max, sum } from "d3-array";
import { drag } from "d3-drag";
import { pointer, select } from "d3-selection";
import { only, withCondition } from "../../model/brush";
import { columnTitle } from "../../model/columns";
import type { Histogram, HistogramCounts, HistogramsContent, Numbers } from "../../model/scenes";
import type { Condition, Selection } from "../../model/types";
import { at, clamp, moved } from "../../ui/arrays";
import { checkbox, choice, field } from "../../ui/controls";
import { fill, html, on, refill, setAttributes, svg } from "../../ui/dom";
import { percent, rows } from "../../ui/format";
import {
  chart,
  controls,
  fittedLines,
  highlightedBar,
  LINE,
  legend,
  lettering,
  named,
  selectedLine,
  shadePick,
  shadesOf,
  textLines,
} from "../shared";
import type { View, ViewContext } from "../view";
import { barLabels, conditionBetween } from "./layout";

const [TOP, HEIGHT, LEAST_STEP] = [54, 240, 130];

export function histograms(context: ViewContext): View<"histograms"> {
  const { link } = context;
  const text = lettering();
  const body = svg("g");
  const cue = svg("rect", { class: "psc-cue" });
  const picture = chart(0, TOP + HEIGHT + 6, "Parallel histograms", body, cue);
  const slider = html("input", { type: "range", min: 2, "aria-label": "Bins" });
  const [binCount, others, below] = [html("span"), html("div", { class: "psc-contents" }), html("div")];
  on(slider, { input: () => context.setOptions({ bins: slider.valueAsNumber }) });
  const element = html(
    "div",
    {},
    controls(others, html("div", { class: "psc-hint" }, field("Bins", slider, binCount))),
    html("div", { class: "psc-scroll" }, picture),
    below,
  );
  let shown = { all: [] as Histogram[], step: 1, labels: 0 };
  let lastBar: { key: string; share: number } | undefined;

  // What was last asked for, which is ahead of what is drawn while Python is busy.
  const keys = (): string[] => {
    const drawn = shown.all.map(({ key }) => key);
    return link.waiting ? ((context.options().columns as string[] | undefined) ?? drawn) : drawn;
  };
  const reorder = (from: number, to: number): void =>
    context.setOptions({ columns: moved(keys(), keys().indexOf(at(shown.all, from).key), to) });
  const choose = (key: string, condition: Condition, base: Selection): void =>
    link.set({ selection: withCondition(base, key, condition) });

  const dragging = drag<SVGSVGElement, unknown>()
    .clickDistance(4)
    .on("start", (started) => {
      const [x0, y0] = pointer(started, picture);
      const index = Math.floor(x0 / shown.step);
      const [histogram, before] = [shown.all[index], link.get("selection")];
      let target = index;
      if (!histogram || !link.live) return;
      started.on("drag", (event: Event) => {
        const [x, y] = pointer(event, picture);
        if (Math.hypot(x - x0, y - y0) <= 4) return;
        if (y0 < TOP) {
          target = Math.floor(x / shown.step);
          setAttributes(cue, { x: target * shown.step, y: 0, width: shown.step - 6, height: TOP + HEIGHT });
          return;
        }
        setAttributes(cue, {
          x: index * shown.step,
          y: Math.min(y, y0),
          width: shown.step - 6,
          height: Math.abs(y - y0),
        });
        choose(histogram.key, conditionBetween(histogram, (y0 - TOP) / HEIGHT, (y - TOP) / HEIGHT), before);
      });
      started.on("end", () => {
        setAttributes(cue, { width: 0, height: 0 });
        if (target !== index) reorder(index, target);
      });
    });
  select(picture).call(dragging);

  function heading(index: number): SVGElement[] {
    const { key } = at(shown.all, index);
    const name = columnTitle(link, key);
    const names = fittedLines(
      shown.all.map((one) => columnTitle(link, one.key)),
      shown.step - 34,
      3,
    );
    const title = svg(
      "g",
      { class: "psc-title" },
      svg("rect", { width: shown.step - 26, height: TOP - 8, class: "psc-hit" }),
      ...textLines(at(names, index), 2, TOP - 14 - LINE * (at(names, index).length - 1)),
    );
    on(title, {
      keydown: (event) => {
        const step = event.shiftKey && { ArrowLeft: -1, ArrowRight: 1 }[event.key];
        if (!step) return;
        event.preventDefault();
        reorder(index, index + step);
      },
    });
    context.mark(title, `${name} histogram`, () => [name, "Drag, or press Shift and an arrow, to move it"]);
    const cross = svg(
      "g",
      { class: "psc-hint" },
      svg("rect", { x: shown.step - 26, y: TOP - 28, width: 18, height: 20, class: "psc-hit" }),
      text("×", 20, { x: shown.step - 21, y: TOP - 14, class: "psc-note" }),
    );
    const remove = (): void => context.setOptions({ columns: keys().filter((other) => other !== key) });
    return shown.all.length > 1 && link.live
      ? [title, context.mark(cross, `Remove ${name}`, () => [`Remove ${name}`], remove)]
      : [title];
  }

  function column(content: HistogramsContent, highlight: HistogramCounts | null, index: number): SVGElement {
    const histogram = at(content.histograms, index);
    const { key, bars } = histogram;
    const [counts, shades, order] = [
      at(content.counts.bars, index),
      shadesOf(content.shade),
      [...bars.keys()],
    ];
    const ofBar = (source: Numbers, bar: number): Numbers =>
      source.subarray(bar * shades.length, (bar + 1) * shades.length);
    const room = shown.step - shown.labels - 10;
    const scale =
      (room * (content.counts.lines.length ? 0.5 : 0.94)) /
      (max(order, (bar) => sum(ofBar(counts, bar))) || 1);
    const thickness = HEIGHT / order.length;
    const marked = barLabels(histogram, 12 / thickness);
    const most = histogram.ticks ? 1 : clamp(Math.floor(thickness / LINE), 1, 4);
    const labels = fittedLines(
      marked.map(([, label]) => label),
      shown.labels - 4,
      most,
    );
    const ticks = marked.flatMap(([place], tick) => {
      const y = TOP + place * thickness + 4 - (LINE * (at(labels, tick).length - 1)) / 2;
      return textLines(at(labels, tick), shown.labels - 4, y, { "text-anchor": "end", class: "psc-note" });
    });
    const marks = order.flatMap((bar) => {
      const { label, condition } = at(bars, bar);
      const [y, sizes, selected] = [
        TOP + bar * thickness,
        ofBar(counts, bar),
        highlight && ofBar(at(highlight.bars, index), bar),
      ];
      if (!condition) return [];
      // Shift extends from the last bar clicked in this histogram, and keeps the conditions on the others.
      const act = (extra: Selection) => (adding: boolean) => {
        const share = (bar + 0.5) / order.length;
        const from = adding && lastBar?.key === key ? lastBar.share : share;
        lastBar = { key, share: from };
        choose(key, conditionBetween(histogram, from, share), adding ? link.get("selection") : extra);
      };
      const name = `${columnTitle(link, key)}: ${label}`;
      const whole = svg("rect", {
        y,
        width: shown.step - 8,
        height: thickness,
        class: "psc-hit psc-whole-bar",
      });
      const tip = () => [name, rows(sum(sizes)), selectedLine(selected ? sum(selected) : undefined)];
      let x = shown.labels;
      const parts = shades.map((one, shade) => {
        const size = at(sizes, shade);
        if (!size) return null;
        const box = { x, y: y + 0.5, width: Math.max(size * scale, 0.6), height: Math.max(thickness - 1, 1) };
        x += box.width;
        const part = svg(
          "g",
          {},
          ...highlightedBar(box, one.color, selected ? at(selected, shade) / size : null),
        );
        const partTip = () => [
          name,
          [`${rows(size)}: `, ...named(one)],
          `${percent(size, sum(sizes))} of this bar`,
          selectedLine(selected?.[shade]),
        ];
        return context.mark(
          part,
          `${name}, ${one.label}, ${rows(size)}`,
          partTip,
          link.live ? act(only(shadePick(content.shade, one))) : undefined,
        );
      });
      return [
        context.mark(whole, `${name}, ${rows(sum(sizes))}`, tip, link.live ? act({}) : undefined),
        ...parts,
      ];
    });
    const axis = svg("line", {
      x1: shown.labels,
      x2: shown.labels,
      y1: TOP,
      y2: TOP + HEIGHT,
      class: "psc-grid",
    });
    return svg(
      "g",
      { transform: `translate(${index * shown.step},0)`, "data-key": key },
      ...heading(index),
      axis,
      ...ticks,
      ...marks,
    );
  }

  /** Lines of one colour and about one opacity are a single path, which keeps thousands of them quick. */
  function lines(content: HistogramsContent, counts: Numbers, pair: number): SVGElement[] {
    const [left, right] = [
      [...at(content.histograms, pair).bars.keys()],
      [...at(content.histograms, pair + 1).bars.keys()],
    ];
    const [x0, x1] = [pair * shown.step + shown.labels, (pair + 1) * shown.step + shown.labels];
    const most = max(counts) ?? 1;
    return shadesOf(content.shade).flatMap(({ color }, shade) => {
      const byOpacity = new Map<number, string>();
      left.forEach((a, i) => {
        right.forEach((b, j) => {
          const level = Math.ceil(
            12 * (at(counts, (shade * left.length + a) * right.length + b) / most) ** 0.7,
          );
          const d = `M${x0},${TOP + ((i + 0.5) * HEIGHT) / left.length}L${x1},${TOP + ((j + 0.5) * HEIGHT) / right.length}`;
          if (level) byOpacity.set(level, (byOpacity.get(level) ?? "") + d);
        });
      });
      return [...byOpacity].map(([level, d]) =>
        svg("path", { d, stroke: color, "stroke-opacity": level / 13, class: "psc-link-line" }),
      );
    });
  }

  function draw(content: HistogramsContent, highlight: HistogramCounts | null, width: number): void {
    const step = Math.min(Math.max(width / content.histograms.length, LEAST_STEP), 420);
    shown = { all: content.histograms, step, labels: Math.min(step * 0.46, 110) };
    setAttributes(picture, { width: step * content.histograms.length });
    const links = (highlight ?? content.counts).lines.flatMap((counts, pair) => lines(content, counts, pair));
    refill(body, ...links, ...content.histograms.map((_, index) => column(content, highlight, index)));
    const unused = link.get("_panel").columns.filter(({ key }) => !keys().includes(key));
    const add = choice<string | null>(
      "Add a column",
      [[null, "Add a column"], ...unused.map(({ key, title }): [string, string] => [key, title])],
      null,
      (key) => context.setOptions({ columns: [...keys(), key] }),
    );
    add.disabled = !unused.length || keys().length >= content.most_columns;
    refill(
      others,
      add,
      checkbox("Lines", Boolean(context.options().lines), (lines) => context.setOptions({ lines })),
    );
    slider.max = String(content.most_bins);
    slider.value = String(context.options().bins ?? content.bins);
    fill(binCount, String(content.bins));
    refill(below, legend(context, content.shade));
  }

  return { element, draw };
}
