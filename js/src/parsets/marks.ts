/** What a category or a ribbon stands for: the rows that it picks, and the words that describe them. */

import type { Pick } from "../model/brush";
import { at } from "../ui/arrays";
import { type Child, swatch } from "../ui/dom";
import { count, percent, rows } from "../ui/format";
import { type Chart, type ChartAxis, idOf, nameOf, titleOf } from "./chart";
import type { Mark } from "./drawing";
import type { Band, HighlightCounts } from "./flows";

const MOST_PARTS = 12;

type Member = [axis: ChartAxis, code: number];

/** The categories that all of a mark's rows are in, from left to right. */
function membersOf(chart: Chart, bands: Band[], mark: Mark): Member[] {
  if ("axis" in mark) return mark.code === undefined ? [] : [[at(chart.axes, mark.axis), mark.code]];
  const band = at(bands, mark.ribbon);
  const ends = band.trail.map((code, back): Member => [at(chart.axes, band.pair + 1 - back), code]).reverse();
  return chart.color && !ends.some(([axis]) => axis === chart.color)
    ? [[chart.color, band.color], ...ends]
    : ends;
}

export function pickOf(chart: Chart, bands: Band[], mark: Mark): Pick {
  return membersOf(chart, bands, mark).map(([axis, code]) => [axis.key, idOf(axis, code)]);
}

export function describe(
  chart: Chart,
  bands: Band[],
  mark: Mark,
  selected: HighlightCounts | null,
): (Child | Child[])[] {
  const members = membersOf(chart, bands, mark);
  const dot = ([axis, code]: Member): Child =>
    axis === chart.color && swatch(at(axis.categories, code).color);
  const ofAll = (size: number): string =>
    `${rows(size)}, ${percent(size, chart.total)} of all ${count(chart.total)}`;
  if ("ribbon" in mark) {
    const band = at(bands, mark.ribbon);
    const ends = members.slice(-band.trail.length);
    const share = (member: Member): Child[] => {
      const [axis, code] = member;
      const size = at(axis.categories, code).count;
      return [`${percent(band.count, size)} of `, dot(member), `${nameOf(axis, code)} (${count(size)})`];
    };
    return [
      ends.map(([axis, code]) => at(axis.categories, code).label).join(" → "),
      ofAll(band.count),
      ...members.filter((member, i) => i >= members.length - 2 || member[0] === chart.color).map(share),
      selected && `${count(at(selected.bands, mark.ribbon))} selected`,
    ];
  }
  const [member] = members;
  if (!member) return describeAxis(at(chart.axes, mark.axis), Boolean(mark.opener));
  const [axis, code] = member;
  const { id, label, number, parts } = at(axis.categories, code);
  const heading = axis.isCluster && number !== null ? `Cluster ${number}: ${label}` : nameOf(axis, code);
  const isColumn = !axis.isCluster && !axis.painted;
  return [
    [dot(member), heading],
    isColumn && axis.full_title !== axis.title && axis.full_title,
    // A column's ids are its labels in full.
    isColumn && (parts && parts.join(" + ") !== label ? `Holds ${listed(parts)}` : id !== label && id),
    ofAll(at(axis.categories, code).count),
    ...(axis === chart.color ? [] : makeup(chart, bands, mark.axis, code)),
    selected && `${count(at(at(selected.bars, mark.axis), code))} selected`,
  ];
}

function listed(parts: string[]): string {
  const more = parts.length - MOST_PARTS;
  return parts.slice(0, MOST_PARTS).join("; ") + (more > 0 ? `; and ${count(more)} more` : "");
}

function describeAxis(axis: ChartAxis, isOpener: boolean): Child[] {
  if (isOpener) return ["Show every value", `${axis.title} is simplified to what tells the clusters apart.`];
  return [
    titleOf(axis),
    !axis.isCluster && axis.full_title !== axis.title && axis.full_title,
    !axis.isCluster && ![axis.title, axis.full_title].includes(axis.key) && `Column: ${axis.key}`,
    axis.reversed && "Reversed: it starts at its highest value.",
    axis.isCluster
      ? "Click to sort or flip."
      : "Drag to move, click for more, or double-click to edit the title.",
  ];
}

/** The largest colours within a category. */
function makeup(chart: Chart, bands: Band[], index: number, code: number): Child[][] {
  const { color } = chart;
  if (!color) return [];
  const [pair, end] = index ? [index - 1, 0] : [0, 1];
  const sizes = color.categories.map(() => 0);
  for (const band of bands) {
    if (band.pair === pair && band.trail[end] === code)
      sizes[band.color] = at(sizes, band.color) + band.count;
  }
  return [...sizes.entries()]
    .filter(([, size]) => size > 0)
    .sort(([, a], [, b]) => b - a)
    .slice(0, 4)
    .map(([shade, size]) => {
      const category = at(color.categories, shade);
      return [
        swatch(category.color),
        `${count(size)}: ${percent(size, category.count)} of ${category.label}`,
      ];
    });
}
