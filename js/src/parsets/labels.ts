/** What each label says, given the room that it has. Labels keep to their slots, so none can overlap. */

import { max } from "d3-array";
import { at, clamp } from "../ui/arrays";
import { count } from "../ui/format";
import { type Measure, measurer, wrapped } from "../ui/text";
import { titleOf } from "./chart";
import { BAR, type Bar, type Layout } from "./layout";

const NOTE_GAP = 5;
/** Closer than this, axes get smaller text. */
const ROOMY_STEP = 84;

export interface Lettering {
  size: number;
  line: number;
  inset: number;
  label: Measure;
  note: Measure;
  title: Measure;
}

export function lettering(size: number): Lettering {
  const inset = size < 12 ? 1.5 : 3;
  return {
    size,
    line: size + 2,
    inset,
    label: measurer(size),
    note: measurer(size - 1),
    title: measurer(size, 600),
  };
}

export function isCrowded(layout: Layout): boolean {
  return !layout.vertical && layout.step < ROOMY_STEP;
}

/** A box of text. x and y are from the near edge of a bar at its middle, or from the start of an axis. */
export interface Label {
  lines: { text: string; note: string }[];
  x: number;
  y: number;
  width: number;
  height: number;
  align: "start" | "middle" | "end";
}

export function categoryLabel(layout: Layout, index: number, bar: Bar, font: Lettering): Label {
  const { axis, u } = at(layout.axes, index);
  const category = at(axis.categories, bar.code);
  const isLast = index === layout.axes.length - 1;
  const beside = axis.isCluster ? u - 16 : (isLast ? layout.width - u - 2 : layout.step - 2) - BAR - 2;
  const room = (layout.vertical ? bar.reach : beside) - 2 * font.inset;
  const most = layout.vertical
    ? axis.isCluster
      ? 3
      : 2
    : clamp(Math.floor(bar.reach / font.line), 1, axis.isCluster ? 4 : axis.painted ? 1 : 3);
  const lines = wrapped(category.label, room, most, font.label).map((text) => ({ text, note: "" }));
  const note = count(category.count);
  const last = at(lines, lines.length - 1);
  const widthOf = (line: typeof last): number =>
    font.label(line.text) + font.note(line.note) + (line.text && line.note ? NOTE_GAP : 0);
  if (lines.length < most && font.note(note) <= room) lines.push({ text: "", note });
  else {
    // Beside a label that ends in a digit, a bare count would read as part of it.
    const inline = /\d$/.test(last.text) ? `(${note})` : note;
    if (widthOf({ ...last, note: inline }) <= room) last.note = inline;
  }
  const [width, height] = [(max(lines, widthOf) ?? 0) + 2 * font.inset, lines.length * font.line];
  if (layout.vertical) {
    return {
      lines,
      width,
      height,
      x: -width / 2,
      y: axis.isCluster ? -height - 12 : BAR + 2,
      align: "middle",
    };
  }
  const x = axis.isCluster ? -width - 8 : BAR + 2;
  return { lines, width, height, x, y: -height / 2, align: axis.isCluster ? "end" : "start" };
}

export function titleLabel(layout: Layout, index: number, pinned: boolean, font: Lettering): Label {
  const { axis, u } = at(layout.axes, index);
  const isLast = index === layout.axes.length - 1;
  const room =
    (layout.vertical ? layout.start - 8 : isLast ? layout.width - u : layout.step - 2) - 2 * font.inset;
  const text = `${pinned ? "⚲ " : ""}${titleOf(axis)}`;
  const lines = wrapped(text, room, isCrowded(layout) ? 3 : 2, font.title).map((line) => ({
    text: line,
    note: "",
  }));
  const width = (max(lines, (line) => font.title(line.text)) ?? 0) + 2 * font.inset;
  const height = lines.length * font.line;
  if (layout.vertical)
    return { lines, width, height, x: layout.start - width - 6, y: (BAR - height) / 2, align: "end" };
  const [x, align] = axis.isCluster
    ? [BAR + font.inset - width, "end" as const]
    : [-font.inset, "start" as const];
  return { lines, width, height, x, y: layout.start - height - 6, align };
}
