/** What each label says, given the room that it has. Labels keep to their slots, so none can overlap. */

import { max } from "d3-array";
import { at } from "../ui/arrays";
import { count, wholePercent } from "../ui/format";
import { distinctly, type Measure, measurer, wrapped } from "../ui/text";
import { headingOf } from "./chart";
import { from, to } from "./flows";
import { BADGE, BAR, NAME_LINES } from "./frame";
import type { Layout } from "./layout";

export const NOTE_GAP = 5;
/** A ribbon goes without its figure if it is thinner than this share of an axis. */
const WIDE_RIBBON = 0.1;

export interface Lettering {
  size: number;
  line: number;
  inset: number;
  label: Measure;
  note: Measure;
  title: Measure;
}

export function lettering(size: number): Lettering {
  return {
    size,
    line: size + 2,
    inset: size < 12 ? 1.5 : 3,
    label: measurer(size),
    note: measurer(size - 1),
    title: measurer(size, 600),
  };
}

interface Line {
  text: string;
  note: string;
}

/** A box of text. x and y are from the near edge of a bar at its middle, or from the start of an axis. */
export interface Label {
  lines: Line[];
  x: number;
  y: number;
  width: number;
  height: number;
  align: "start" | "middle" | "end";
}

/** The figures that stand for some rows, the one to keep longest first. */
export function figuresOf({ numbers }: Layout, size: number, total: number): string[] {
  const share = wholePercent(size, total);
  return { count: [count(size)], percent: [share], both: [count(size), `(${share})`] }[numbers];
}

/** The labels of an axis, by code. */
export function categoryLabels(layout: Layout, index: number, total: number, font: Lettering): Label[] {
  const { axis, u, bars } = at(layout.axes, index);
  const isLast = index === layout.axes.length - 1;
  const beside = axis.isCluster ? u - BADGE - 6 : (isLast ? layout.width - u : layout.step) - BAR - 4;
  const roomOf = (code: number): number => (layout.vertical ? at(bars, code).reach : beside) - 2 * font.inset;
  const mostLines = (code: number): number => {
    if (layout.vertical) return axis.isCluster ? Math.floor((u - layout.top - BADGE) / font.line) : 2;
    const fitting = Math.max(Math.floor(at(bars, code).reach / font.line), 1);
    return Math.min(fitting, axis.painted ? 3 : NAME_LINES + 1);
  };
  const fitted = distinctly(
    axis.categories.map(({ label }) => label),
    (text, code) => wrapped(text, roomOf(code), mostLines(code), font.label),
  );
  const widthOf = ({ text, note }: Line): number =>
    font.label(text) + font.note(note) + (text && note ? NOTE_GAP : 0);
  return fitted.map((texts, code) => {
    const figures = figuresOf(layout, at(axis.categories, code).count, total);
    const fits = (lines: Line[]): boolean =>
      lines.length <= mostLines(code) + Number(layout.vertical && !axis.isCluster) &&
      lines.every((line) => !line.note || widthOf(line) <= roomOf(code));
    const lines =
      axis.isCluster && layout.namesInLegend ? [] : (withFigures(texts, figures).find(fits) ?? []);
    const [width, height] = [(max(lines, widthOf) ?? 0) + 2 * font.inset, lines.length * font.line];
    if (layout.vertical) {
      const y = axis.isCluster ? -height - BADGE - 2 : BAR + 2;
      return { lines, width, height, x: -width / 2, y, align: "middle" };
    }
    const x = axis.isCluster ? -width - BADGE - 4 : BAR + 2;
    return { lines, width, height, x, y: -height / 2, align: axis.isCluster ? "end" : "start" };
  });
}

/** The ways to set figures after some lines of text, from the best to none at all. */
function withFigures(texts: string[], figures: string[]): Line[][] {
  const lines = texts.map((text) => ({ text, note: "" }));
  const last = at(texts, texts.length - 1);
  const under = (notes: string[]): Line[] => notes.map((note) => ({ text: "", note }));
  // Beside a label that ends in a digit, a bare figure would read as part of it.
  const beside = (note: string): Line[] =>
    lines.with(-1, { text: last, note: /\d$/.test(last) ? `· ${note}` : note });
  const [all, first] = [figures.join(" "), at(figures, 0)];
  return [
    [...lines, ...under([all])],
    beside(all),
    [...lines, ...under(figures)],
    [...beside(first), ...under(figures.slice(1))],
    [...lines, ...under([first])],
    beside(first),
    lines,
  ];
}

/** The titles of all the axes. One that runs from high to low says so. */
export function titleLabels(layout: Layout, pinned: string[], font: Lettering): Label[] {
  const fitted = distinctly(
    layout.axes.map(({ axis }) => `${pinned.includes(axis.key) ? "⚲ " : ""}${headingOf(axis)}`),
    (text, index) => {
      const { axis, u } = at(layout.axes, index);
      const beside = index === layout.axes.length - 1 ? layout.width - u : layout.step * 0.93;
      const height = layout.vertical ? 4.5 * font.line : layout.start - layout.top - 6;
      const most = Math.floor(height / font.line) - Number(axis.reversed);
      return wrapped(text, (layout.vertical ? layout.start - 26 : beside) - 2 * font.inset, most, font.title);
    },
  );
  return fitted.map((texts, index) => {
    const { axis } = at(layout.axes, index);
    const lines = texts.map((text) => ({ text, note: "" }));
    if (axis.reversed) lines.push({ text: "", note: `${layout.vertical ? "←" : "↑"} reversed` });
    const width = (max(lines, ({ text, note }) => font.title(text) + font.note(note)) ?? 0) + 2 * font.inset;
    const height = lines.length * font.line;
    if (layout.vertical) {
      const x = layout.start - width - (axis.simplified ? 24 : 6);
      return { lines, width, height, x, y: (BAR - height) / 2, align: "end" };
    }
    const x = axis.isCluster ? BAR + font.inset - width : -font.inset;
    return { lines, width, height, x, y: layout.start - height - 6, align: axis.isCluster ? "end" : "start" };
  });
}

/** A figure in the middle of a ribbon's end. */
export interface RibbonFigure {
  text: string;
  x: number;
  y: number;
}

/** The figures of the wide ribbons, but for those that a bar already gives and those that a label would hide. */
export function ribbonFigures(
  layout: Layout,
  labels: Label[][],
  total: number,
  font: Lettering,
): RibbonFigure[] {
  // Between crowded axes, figures that nobody asked for would only add to the crowd.
  if (layout.fontSize < 12 && layout.numbers === "count") return [];
  return layout.ribbons.flatMap(({ band, v0, v1, thickness }) => {
    if (thickness < WIDE_RIBBON * (layout.end - layout.start)) return [];
    const [left, right] = [at(layout.axes, band.pair), at(layout.axes, band.pair + 1)];
    const ends = [at(left.axis.categories, from(band)), at(right.axis.categories, to(band))];
    if (ends.some(({ count }) => count - band.count < 1e-9 * total)) return [];
    const text = at(figuresOf(layout, band.count, total), 0);
    const [along, across] = layout.vertical ? [font.size, font.note(text)] : [font.note(text), font.size];
    // How far the ribbon has bent away from its end where the figure starts.
    const t = Math.min((along + 4) / (layout.step - BAR) / 1.2, 1);
    const bend = (v0 - v1) * t * t * (3 - 2 * t);
    if (Math.abs(bend) + across + 2 > thickness) return [];
    const [u, v] = [right.u - 4 - along / 2, v1 + thickness / 2 + bend / 2];
    const isHidden = at(labels, band.pair).some((label, code) => {
      const bar = at(left.bars, code);
      const [reach, extent] = layout.vertical
        ? [label.y + label.height, label.width]
        : [label.x + label.width, label.height];
      return (
        left.u + reach > u - along / 2 - (layout.vertical ? 4 : 14) &&
        Math.abs(bar.v + bar.length / 2 - v) < (extent + across) / 2 + 3
      );
    });
    if (isHidden) return [];
    return layout.vertical ? { text, x: v, y: u } : { text, x: u, y: v };
  });
}
