/** PCA lines: a box for each component, and lines to the columns that make it up. */

import { max, range, sum } from "d3-array";
import { own } from "../../model/brush";
import { columnTitle } from "../../model/columns";
import type { ComponentsContent, Numbers } from "../../model/scenes";
import { at, clamp } from "../../ui/arrays";
import { button, choice, field } from "../../ui/controls";
import { html, refill, svg } from "../../ui/dom";
import { percent } from "../../ui/format";
import {
  chart,
  controls,
  fittedLines,
  highlightedBar,
  hint,
  LINE,
  lettering,
  note,
  shadesOf,
  textLines,
  viewNotices,
} from "../shared";
import type { View, ViewContext } from "../view";

const [BOX, SPAN, BARS, NAMES, THICKEST] = [34, 110, 44, 92, 30];

export function projectionChoice(
  context: ViewContext,
  names: string[],
  current: string,
  changes: object = {},
): HTMLElement {
  const options = names.map((name): [string, string] => [
    name,
    name === "svd" ? "Co-occurrence SVD" : name.toUpperCase(),
  ]);
  return field(
    "Method",
    choice("Projection method", options, current, (projection) =>
      context.setOptions({ projection, ...changes }),
    ),
  );
}

export function components(context: ViewContext): View<"components"> {
  const element = html("div");
  const text = lettering();
  let picked = { components: [0], columns: [] as string[] };
  let suggesting = false;

  function draw(scene: ComponentsContent, highlight: Numbers[] | null, width: number): void {
    const method = projectionChoice(context, scene.projections, scene.projection);
    const content = scene.lines;
    if (typeof content === "string") {
      refill(element, controls(method), html("p", { class: "psc-message" }, content));
      return;
    }
    const { explained, columns } = content;
    const shades = shadesOf(content.shade);
    const step = clamp(width / columns.length, 17, 150);
    const boxStep = clamp(width / explained.length, 30, 150);
    const slanted = step < 90;
    const titleOf = (key: string): string => columnTitle(context.link, key);
    const names = fittedLines(columns.map(titleOf), slanted ? NAMES - 8 : step - 6, slanted ? 1 : 3);
    const below = slanted ? NAMES : 7 + LINE * Math.max(...names.map((lines) => lines.length));
    const whole = Math.max(step * columns.length, boxStep * explained.length);
    const boxAt = (component: number): number =>
      (whole - boxStep * explained.length) / 2 + (component + 0.5) * boxStep;
    const columnAt = (column: number): number => (whole - step * columns.length) / 2 + (column + 0.5) * step;
    const toggled = <Item>(items: Item[], item: Item): Item[] =>
      items.includes(item) ? items.filter((one) => one !== item) : [...items, item];
    const show = (next: typeof picked, suggests = false): void => {
      [picked, suggesting] = [next, suggests];
      draw(scene, highlight, width);
      element.querySelector(".psc-mark:focus, .psc-mark")?.setAttribute("tabindex", "0");
    };
    const lines = columns.flatMap((key, column) =>
      explained.map((_, component) => {
        const forward = picked.components.includes(component);
        const share = at(at(forward ? content.contributions : content.shares, column), component);
        if (!forward && !picked.columns.includes(key)) return null;
        const [x0, x1, middle] = [boxAt(component), columnAt(column), BOX + SPAN / 2];
        const d = `M${x0},${BOX}C${x0},${middle} ${x1},${middle} ${x1},${BOX + SPAN}`;
        const line = svg("path", {
          d,
          "stroke-width": Math.max(share * THICKEST * (columns.length > 12 ? 2 : 1), 0.2),
          class: "psc-pca-line",
        });
        const words = forward
          ? `${titleOf(key)} gives ${percent(share)} of PC${component + 1}`
          : `PC${component + 1} holds ${percent(share)} of ${titleOf(key)}`;
        return context.mark(line, words, () => [words]);
      }),
    );
    const boxes = explained.map((share, component) => {
      const [x, darkness] = [boxAt(component), share / at(explained, 0)];
      const frame = { x: x - boxStep / 2 + 1.5, y: 1, width: boxStep - 3, height: BOX - 1, rx: 3 };
      const style = { x, "text-anchor": "middle", class: darkness > 0.55 ? "psc-on-ink" : null };
      const box = svg(
        "g",
        { class: "psc-component", "aria-pressed": picked.components.includes(component) },
        svg("rect", { ...frame, "fill-opacity": 0.04 + 0.8 * darkness }),
        text(boxStep < 40 ? String(component + 1) : `PC${component + 1}`, boxStep, {
          ...style,
          y: 15,
          "font-weight": 600,
        }),
        text(boxStep < 46 ? `${Math.round(share * 100)}%` : percent(share), boxStep, { ...style, y: 28 }),
      );
      const name = `PC${component + 1} explains ${percent(share)}`;
      return context.mark(
        box,
        name,
        () => [name],
        () => show({ components: toggled(picked.components, component), columns: [] }),
      );
    });
    const bottoms = columns.map((key, column) => {
      const counts = at(content.counts, column);
      const bins = counts.length / shades.length;
      const scale =
        (BARS - 6) /
        (max(range(bins), (bin) => sum(counts.subarray(bin * shades.length, (bin + 1) * shades.length))) ||
          1);
      const bars = range(bins).flatMap((bin) => {
        let y = BARS;
        return shades.flatMap(({ color }, shade) => {
          const size = at(counts, bin * shades.length + shade);
          y -= size * scale;
          const box = {
            x: ((bin - bins / 2) * (step - 6)) / bins,
            y,
            width: (step - 6) / bins,
            height: size * scale,
          };
          return size
            ? highlightedBar(
                box,
                color,
                highlight ? at(at(highlight, column), bin * shades.length + shade) / size : null,
                "height",
              )
            : [];
        });
      });
      const place = slanted
        ? { transform: `translate(4,${BARS + 5})rotate(-90)`, "text-anchor": "end" }
        : { "text-anchor": "middle" };
      const group = svg(
        "g",
        {
          transform: `translate(${columnAt(column)},${BOX + SPAN})`,
          class: "psc-source",
          "aria-pressed": picked.columns.includes(key),
        },
        svg("rect", {
          x: -step / 2 + 1,
          width: step - 2,
          height: BARS + below,
          rx: 3,
          class: "psc-hit",
        }),
        ...bars,
        ...textLines(at(names, column), 0, slanted ? 0 : BARS + 14, place),
      );
      return context.mark(
        group,
        titleOf(key),
        () => [titleOf(key)],
        () => show({ components: [], columns: toggled(picked.columns, key) }),
      );
    });
    const toHistograms = (): void => {
      const all = context.link.get("_view_options");
      context.link.set({
        view: "histograms",
        _view_options: { ...all, histograms: { ...own(all, "histograms"), columns: picked.columns } },
      });
    };
    const scrolled = element.querySelector(".psc-scroll")?.scrollLeft ?? 0;
    const height = BOX + SPAN + BARS + below + 2;
    const scroller = html(
      "div",
      { class: "psc-scroll" },
      chart(whole, height, "Components and columns", ...boxes, ...bottoms, ...lines),
    );
    const about = suggesting
      ? `Suggested: ${content.suggested.map(titleOf).join(", ")}. Together they carry the leading components, and repeat each other little.`
      : "Click components to see which columns make them, or columns for the reverse. The wider a line, the more it gives.";
    refill(
      element,
      controls(
        method,
        button("Suggest columns", () => show({ components: [], columns: content.suggested }, true), {
          class: "psc-outlined",
        }),
        picked.columns.length > 0 && button("Show as histograms", toHistograms, { class: "psc-outlined" }),
      ),
      scroller,
      suggesting ? note(about) : hint(about),
      viewNotices(content.notices),
    );
    scroller.scrollLeft = scrolled;
  }

  return { element, draw };
}
