/** One line of a profile: some values of a column, their two shares, and a small chart. */

import type { Profile, ProfileColumn, ProfileFinding } from "../../model/scenes";
import { at } from "../../ui/arrays";
import { type Child, html, svg } from "../../ui/dom";
import { count, percent } from "../../ui/format";
import type { Tip } from "../view";
import { diverging, outline } from "./layout";

/** The rows that a profile is of, and those that it is compared with. */
export interface Sides {
  profile: Profile;
  /** By column, the shape of the rows that it is compared with. */
  shapes: number[][];
  color: string;
  /** Such as "this cluster" and "all rows". */
  own: string;
  other: string;
  /** The word after the second share, such as "overall". */
  brief: string;
}

const HISTOGRAM = 26;
const ARROWS = { more: "M0,8H9L4.5,0Z", less: "M0,0H9L4.5,8Z" };

/** A whole percentage, but never 0% for something, nor 100% for less than all. */
export function roundPercent(part: number, total = 1): string {
  const share = total ? part / total : 0;
  const whole = Math.round(share * 100);
  return whole === 0 && share > 0 ? "<1%" : whole === 100 && share < 1 - 1e-9 ? ">99%" : `${whole}%`;
}

function canvas(width: number, height: number, ...children: Child[]): SVGSVGElement {
  return svg("svg", { width, height, "aria-hidden": true }, ...children);
}

function bars(one: ProfileFinding, { profile, color }: Sides, width: number): SVGSVGElement {
  return canvas(
    width,
    13,
    svg("rect", { width, height: 8, class: "psc-cell" }),
    svg("rect", { width: (width * one.count) / profile.size, height: 8, fill: color }),
    svg("rect", {
      y: 9,
      width: (width * one.other_count) / profile.other_size,
      height: 3,
      class: "psc-other",
    }),
  );
}

function scale(one: ProfileFinding, { color, shapes }: Sides, width: number): SVGSVGElement {
  const row = (counts: number[], y: number, height: number) =>
    diverging(counts).map(({ x, width: share, lean }) =>
      svg("rect", {
        x: (width * (1 + x)) / 2,
        width: Math.max((width * share) / 2 - 0.5, 0),
        y,
        height,
        style: `fill: ${lean > 0 ? color : "var(--psc-muted)"}`,
        opacity: 0.35 + 0.65 * Math.abs(lean),
      }),
    );
  return canvas(
    width,
    17,
    ...row(one.shape, 1, 9),
    ...row(at(shapes, one.column), 12, 4),
    svg("line", { x1: width / 2, x2: width / 2, y2: 17, class: "psc-middle" }),
  );
}

function histogram(one: ProfileFinding, { color, shapes }: Sides, width: number): SVGSVGElement {
  const top = Math.max(...one.shape, ...at(shapes, one.column)) * 1.04;
  return canvas(
    width,
    HISTOGRAM + 1,
    svg("path", { d: outline(one.shape, top, width, HISTOGRAM), fill: color, opacity: 0.85 }),
    svg("path", { d: outline(at(shapes, one.column), top, width, HISTOGRAM), class: "psc-outline" }),
  );
}

const CHARTS = { bar: bars, scale, numbers: histogram };

export function findingLine(
  one: ProfileFinding,
  column: ProfileColumn,
  sides: Sides,
  width: number,
): { line: HTMLElement; name: string; tip: () => Tip } {
  const { size, other_size } = sides.profile;
  const [own, other] = [roundPercent(one.count, size), roundPercent(one.other_count, other_size)];
  const direction = one.test_value > 0 ? "more" : "less";
  // The missing value and "Don't know" have no place in the chart of their scale.
  const form = one.shape.length ? column.form : "bar";
  const [low, high] = column.ends;
  const means = one.means && `mean ${one.means[0]}, ${sides.brief} ${one.means[1]}`;
  const line = html(
    "div",
    { class: "psc-finding" },
    html(
      "div",
      {},
      svg(
        "svg",
        { class: "psc-direction", width: 9, height: 8, "aria-hidden": true },
        svg("path", { d: ARROWS[direction] }),
      ),
      html("span", { class: "psc-words" }, `${one.words} `),
      html(
        "span",
        { class: "psc-shares" },
        html("b", {}, own),
        html("span", { class: "psc-muted" }, ` vs ${other} `),
      ),
    ),
    CHARTS[form](one, sides, width),
    form !== "bar" &&
      html(
        "div",
        { class: "psc-muted psc-ends" },
        ...[low, means, high].map((text) => text && html("span", {}, `${text} `)),
      ),
  );
  const tip = () => [
    one.words,
    !one.words.startsWith(column.title) && column.title,
    `${percent(one.count, size)} of ${sides.own} (${count(one.count)} of ${count(size)})`,
    `${percent(one.other_count, other_size)} of ${sides.other} (${count(one.other_count)} of ${count(other_size)})`,
    `Test value ${one.test_value}`,
  ];
  return { line, name: `${line.textContent?.trim()}, ${direction} common in ${sides.own}`, tip };
}
