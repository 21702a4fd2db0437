/** The SVG. `build` makes the elements for a layout; `place` and `highlight` are cheap enough for every frame. */

import { select } from "d3-selection";
import { idsOf } from "../model/brush";
import type { Selection } from "../model/types";
import { at } from "../ui/arrays";
import { fill, setAttributes, svg } from "../ui/dom";
import { percent, rows } from "../ui/format";
import { setName } from "../ui/names";
import { type Chart, idOf, nameOf, titleOf } from "./chart";
import { type Band, from, type HighlightCounts, to } from "./flows";
import { BADGE, BAR } from "./frame";
import {
  categoryLabels,
  type Label,
  type Lettering,
  lettering,
  NOTE_GAP,
  ribbonFigures,
  titleLabels,
} from "./labels";
import { type Layout, ribbonPath } from "./layout";
import { drawLegend, drawOpenings } from "./legend";

/** What an element stands for: an axis, its button that opens it up, a category on it, or a ribbon. */
export type Mark = { axis: number; code?: number; opener?: true } | { ribbon: number };
export const PLAIN_COLOR = "#7f9cbd";
const TRACK = 10;

interface AxisNodes {
  group: SVGGElement;
  title: SVGGElement;
  categories: { group: SVGGElement; bar: SVGRectElement; highlighted: SVGRectElement }[];
}

export class Drawing {
  readonly element = svg("svg", { class: "psc-parsets", role: "group" });
  /** For the brush's extent and the place where a dragged category would land. */
  readonly cue = svg("rect", { class: "psc-cue" });
  axes: AxisNodes[] = [];
  ribbons: SVGPathElement[] = [];
  private placed: Layout | undefined;
  private readonly ribbonLayer = svg("g", { class: "psc-ribbons" });
  private readonly highlightLayer = svg("g", { class: "psc-highlight" });
  private readonly axisLayer = svg("g");
  private readonly legend = svg("g", { class: "psc-legend" });
  private readonly openings = svg("g", { class: "psc-openings" });
  private readonly figures = svg("g", { class: "psc-figures", "aria-hidden": true });
  private readonly marks = new WeakMap<Element, Mark>();
  private readonly fonts = { roomy: lettering(12), crowded: lettering(10) };
  private font = this.fonts.roomy;

  constructor() {
    this.element.append(
      this.ribbonLayer,
      this.highlightLayer,
      this.figures,
      this.axisLayer,
      this.openings,
      this.legend,
      this.cue,
    );
  }

  markAt(target: EventTarget | null): Mark | undefined {
    const element = (target as Element | null)?.closest?.(
      ".psc-ribbon, .psc-category, .psc-title, .psc-track, .psc-opener",
    );
    return element ? this.marks.get(element) : undefined;
  }

  build(chart: Chart, layout: Layout, pinned: string[]): void {
    this.placed = undefined;
    this.font = layout.fontSize < 12 ? this.fonts.crowded : this.fonts.roomy;
    this.element.style.fontSize = `${this.font.size}px`;
    drawOpenings(this.openings, chart, layout, this.fonts.roomy.label);
    const legendHeight = drawLegend(this.legend, chart, layout, this.font.label);
    const label = `Parallel sets of ${rows(chart.total)}. Arrow keys move between categories.`;
    setAttributes(this.element, {
      width: layout.width,
      height: layout.height + legendHeight,
      "aria-label": label,
    });
    this.ribbons = layout.ribbons.map(({ band }, index) => {
      const [left, right] = [at(chart.axes, band.pair), at(chart.axes, band.pair + 1)];
      const shade =
        chart.color && ![left, right].includes(chart.color) ? `, ${nameOf(chart.color, band.color)}` : "";
      const name = `${nameOf(left, from(band))} to ${nameOf(right, to(band))}${shade}, ${rows(band.count)}`;
      const attributes = {
        class: "psc-ribbon",
        fill: colorOf(chart, band),
        role: "button",
        "aria-label": name,
      };
      return this.marked(svg("path", attributes), { ribbon: index });
    });
    // Grey goes underneath, and thin ribbons on top, where they can be seen and pointed at.
    const depth = (index: number): number => {
      const { color, count } = at(layout.ribbons, index).band;
      return (
        count + (chart.color && color >= chart.color.categories.length - chart.color.tail ? chart.total : 0)
      );
    };
    const painted = [...this.ribbons.keys()].sort((a, b) => depth(b) - depth(a));
    fill(this.ribbonLayer, ...painted.map((index) => this.ribbons[index]));
    const titles = titleLabels(layout, pinned, this.font);
    const labels = layout.axes.map((_, index) => categoryLabels(layout, index, chart.total, this.font));
    this.axes = layout.axes.map((_, index) =>
      this.buildAxis(chart, layout, index, at(titles, index), at(labels, index)),
    );
    fill(
      this.figures,
      ...ribbonFigures(layout, labels, chart.total, this.font).map(({ text, x, y }) =>
        svg("text", { x, y: y + 0.35 * (this.font.size - 1), "text-anchor": "middle" }, text),
      ),
    );
    fill(this.axisLayer, ...this.axes.map(({ group }) => group));
  }

  place(layout: Layout): void {
    const before = this.placed;
    const stands = (index: number): boolean => before?.axes[index]?.u === at(layout.axes, index).u;
    this.placed = layout;
    layout.ribbons.forEach((ribbon, index) => {
      const { pair } = ribbon.band;
      const old = before?.ribbons[index];
      const isStill = old?.v0 === ribbon.v0 && old.v1 === ribbon.v1 && old.thickness === ribbon.thickness;
      if (isStill && stands(pair) && stands(pair + 1)) return;
      at(this.ribbons, index).setAttribute("d", ribbonPath(layout, ribbon));
    });
    layout.axes.forEach(({ u, bars }, index) => {
      const nodes = at(this.axes, index);
      setAttributes(nodes.group, { transform: translation(layout, u, 0) });
      for (const { code, v, length } of bars) {
        const { group, bar } = at(nodes.categories, code);
        setAttributes(group, { transform: translation(layout, 0, v + length / 2) });
        setAttributes(bar, box(layout, 0, -Math.max(length, 1) / 2, BAR, length && Math.max(length, 1)));
      }
    });
  }

  /** Shows some rows in full colour over the rest, or with null, all alike. */
  highlight(chart: Chart, layout: Layout, highlight: HighlightCounts | null): void {
    this.element.classList.toggle("psc-dimmed", highlight !== null);
    const outlines = new Map<string, string>();
    layout.ribbons.forEach((ribbon, index) => {
      const part = highlight?.bands[index];
      const [color, count] = [colorOf(chart, ribbon.band), ribbon.band.count];
      if (part) outlines.set(color, (outlines.get(color) ?? "") + ribbonPath(layout, ribbon, part / count));
    });
    // Grey is last among the colours, and goes underneath.
    const inks = chart.color?.categories.map(({ color }) => color) ?? [];
    select(this.highlightLayer)
      .selectAll("path")
      .data([...outlines].sort(([a], [b]) => inks.indexOf(b) - inks.indexOf(a)))
      .join("path")
      .attr("fill", ([color]) => color)
      .attr("d", ([, outline]) => outline);
    layout.axes.forEach(({ axis, bars }, index) => {
      for (const { code, length } of bars) {
        const { group, highlighted } = at(at(this.axes, index).categories, code);
        const part = highlight?.bars[index]?.[code] ?? 0;
        const shown = part && Math.max((length * part) / at(axis.categories, code).count, 1);
        setAttributes(highlighted, box(layout, 0, -Math.max(length, 1) / 2, BAR, shown));
        group.classList.toggle("psc-unselected", highlight !== null && !part);
      }
    });
  }

  showPicked(chart: Chart, selection: Selection): void {
    chart.axes.forEach((axis, index) => {
      const ids = idsOf(selection, axis.key);
      at(this.axes, index).categories.forEach(({ group }, code) => {
        setAttributes(group, { "aria-pressed": ids.includes(idOf(axis, code)) });
      });
    });
  }

  showCue(layout: Layout, index: number, v0: number, v1: number): void {
    const { u } = at(layout.axes, index);
    setAttributes(this.cue, box(layout, u - TRACK, Math.min(v0, v1), BAR + 2 * TRACK, Math.abs(v1 - v0)));
  }

  hideCue(): void {
    setAttributes(this.cue, { width: 0, height: 0 });
  }

  private buildAxis(chart: Chart, layout: Layout, index: number, heading: Label, labels: Label[]): AxisNodes {
    const { axis, bars } = at(layout.axes, index);
    const reach = box(layout, -TRACK, layout.start, BAR + TRACK, layout.end - layout.start);
    const track = this.marked(svg("rect", { class: "psc-track", ...reach }), { axis: index });
    const role = { class: "psc-title", role: "button", "aria-haspopup": "dialog" };
    const title = this.marked(svg("g", role, ...labelNodes(this.font, heading)), { axis: index });
    setName(title, `${titleOf(axis)} axis`);
    const categories = bars.map(({ code, slot }) => {
      const { id, color, count, label, number } = at(axis.categories, code);
      const ink = axis === chart.color || axis.painted ? color : null;
      const bar = svg("rect", { class: "psc-bar", fill: ink });
      const highlighted = svg("rect", { class: "psc-bar-highlight", fill: ink });
      const attributes = {
        class: count ? "psc-category" : "psc-category psc-emptied",
        role: "button",
        // A column's ids are its labels in full.
        "data-label": axis.isCluster || axis.painted ? label : id,
      };
      const hit = svg("rect", { class: "psc-hit", ...box(layout, 0, -slot / 2, BAR + 2, slot) });
      const group = svg(
        "g",
        attributes,
        hit,
        bar,
        highlighted,
        axis.isCluster && number !== null && badgeNode(layout, number),
        ...labelNodes(this.font, at(labels, code)),
      );
      setName(group, `${nameOf(axis, code)}, ${rows(count)}, ${percent(count, chart.total)}`);
      return { group: this.marked(group, { axis: index, code }), bar, highlighted };
    });
    const inOrder = axis.order.map((code) => at(categories, code).group);
    const group = svg("g", { class: "psc-axis", "data-key": axis.key }, track, title, ...inOrder);
    if (axis.simplified) group.append(this.marked(openerNode(layout), { axis: index, opener: true }));
    return { group, title, categories };
  }

  private marked<Node extends Element>(element: Node, mark: Mark): Node {
    this.marks.set(element, mark);
    return element;
  }
}

function colorOf(chart: Chart, band: Band): string {
  const source = at(chart.axes, band.pair);
  if (source.painted) return at(source.categories, from(band)).color;
  return chart.color?.categories[band.color]?.color ?? PLAIN_COLOR;
}

function translation(layout: Layout, u: number, v: number): string {
  return layout.vertical ? `translate(${v},${u})` : `translate(${u},${v})`;
}

function box(layout: Layout, u: number, v: number, across: number, along: number) {
  return layout.vertical
    ? { x: v, y: u, width: along, height: across }
    : { x: u, y: v, width: across, height: along };
}

/** A cluster's label, by which Python knows it, between its name and its bar. */
function badgeNode(layout: Layout, number: number): SVGElement {
  const [x, y] = layout.vertical ? [0, -BADGE / 2] : [-BADGE / 2 - 2, 0];
  return svg(
    "g",
    { class: "psc-badge" },
    svg("rect", { x: x - 9, y: y - 7, width: 18, height: 14, rx: 7 }),
    svg("text", { x, y: y + 3.5, "text-anchor": "middle" }, String(number)),
  );
}

/** The plus that opens up a simplified axis. The keyboard has the same in the axis's menu. */
function openerNode(layout: Layout): SVGElement {
  const [x, y] = layout.vertical ? [layout.start - 14, BAR / 2] : [BAR / 2, layout.end + 13];
  return svg(
    "g",
    { class: "psc-opener", transform: `translate(${x},${y})`, "aria-hidden": true },
    svg("circle", { r: 6 }),
    svg("path", { d: "M-3,0h6M0,-3v6" }),
  );
}

function labelNodes(font: Lettering, { lines, x, y, width, height, align }: Label): SVGElement[] {
  const anchor = { start: x + font.inset, middle: x + width / 2, end: x + width - font.inset }[align];
  const texts = lines.map(({ text, note }, line) =>
    svg(
      "text",
      { x: anchor, y: y + line * font.line + font.size - 1, "text-anchor": align },
      text,
      note && svg("tspan", { class: "psc-note", dx: text ? NOTE_GAP - 3 : null }, note),
    ),
  );
  return [svg("rect", { class: "psc-pill", x, y, width, height, rx: 3 }), ...texts];
}
