/** What each label says, given the room that it has. Labels keep to their slots, so none can overlap. */

import { max } from "d3-array";
import { at, clamp } from "../ui/arrays";
import { count } from "../ui/format";
import { type Measure, wrapped } from "../ui/text";
import { titleOf } from "./chart";
import { BAR, type Bar, type Layout } from "./layout";

export const LINE = 14;
export const INSET = 3;
const NOTE_GAP = 5;

export interface Measures {
  label: Measure;
  note: Measure;
  title: Measure;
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

export function categoryLabel(layout: Layout, index: number, bar: Bar, measures: Measures): Label {
  const { axis, u } = at(layout.axes, index);
  const category = at(axis.categories, bar.code);
  const isLast = index === layout.axes.length - 1;
  const beside = axis.isCluster ? u - 16 : (isLast ? layout.width - u - 2 : layout.step - 4) - BAR - 2;
  const room = (layout.vertical ? bar.reach : beside) - 2 * INSET;
  const most = layout.vertical
    ? axis.isCluster
      ? 3
      : 2
    : clamp(Math.floor(bar.reach / LINE), 1, axis.isCluster ? 5 : 3);
  const lines = wrapped(category.label, room, most, measures.label).map((text) => ({ text, note: "" }));
  const note = count(category.count);
  const last = at(lines, lines.length - 1);
  const widthOf = (line: typeof last): number =>
    measures.label(line.text) + measures.note(line.note) + (line.text && line.note ? NOTE_GAP : 0);
  if (lines.length < most && measures.note(note) <= room) lines.push({ text: "", note });
  else {
    // Beside a label that ends in a digit, a bare count would read as part of it.
    const inline = /\d$/.test(last.text) ? `(${note})` : note;
    if (widthOf({ ...last, note: inline }) <= room) last.note = inline;
  }
  const [width, height] = [(max(lines, widthOf) ?? 0) + 2 * INSET, lines.length * LINE];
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

export function titleLabel(layout: Layout, index: number, pinned: boolean, measures: Measures): Label {
  const { axis, u } = at(layout.axes, index);
  const isLast = index === layout.axes.length - 1;
  const room = (layout.vertical ? layout.start - 8 : isLast ? layout.width - u : layout.step - 2) - 2 * INSET;
  const text = `${pinned ? "⚲ " : ""}${titleOf(axis)}`;
  const lines = wrapped(text, room, 2, measures.title).map((line) => ({ text: line, note: "" }));
  const width = (max(lines, (line) => measures.title(line.text)) ?? 0) + 2 * INSET;
  const height = lines.length * LINE;
  if (layout.vertical)
    return { lines, width, height, x: layout.start - width - 6, y: (BAR - height) / 2, align: "end" };
  const [x, align] = axis.isCluster ? [BAR + INSET - width, "end" as const] : [-INSET, "start" as const];
  return { lines, width, height, x, y: layout.start - height - 7, align };
}
