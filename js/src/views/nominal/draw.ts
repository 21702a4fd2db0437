/** The nominal cluster scatter of Cibulková and Kupková. */

import { max } from "d3-array";
import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3-shape";
import type { NominalContent, Numbers, SceneAxis } from "../../model/scenes";
import { at, clamp } from "../../ui/arrays";
import { choice, field } from "../../ui/controls";
import { html, refill, svg } from "../../ui/dom";
import { percent, rows } from "../../ui/format";
import {
  chart,
  controls,
  fittedLines,
  LINE,
  legend,
  named,
  picker,
  selectedLine,
  shadePick,
  shadesOf,
  textLines,
} from "../shared";
import type { View, ViewContext } from "../view";
import { placesInCell } from "./layout";

const SHAPES = [
  symbolCircle,
  symbolSquare,
  symbolTriangle,
  symbolDiamond,
  symbolCross,
  symbolStar,
  symbolWye,
];
const LARGEST_SIZE = 6;
const [LEFT, TOP] = [130, 20];

/** Of the area that lets the most pointed shape stay within `radius`. */
function shape(index: number, radius: number): string {
  return symbol(at(SHAPES, index % SHAPES.length), 1.25 * radius ** 2)() ?? "";
}

export function nominal(context: ViewContext): View<"nominal"> {
  const element = html("div");

  function draw(
    { axes, orders, shade, counts, sizes }: NominalContent,
    highlight: Numbers | null,
    width: number,
  ): void {
    const [x, y] = axes;
    const shades = shadesOf(shade);
    const cellWidth = Math.min((width - LEFT) / x.categories.length, 220);
    const cellHeight = clamp(260 / y.categories.length, 30, 80);
    const [right, bottom] = [LEFT + cellWidth * x.categories.length, cellHeight * y.categories.length];
    const cells = orders[1].flatMap((row, down) =>
      orders[0].map((column, across) => {
        const first = (column * y.categories.length + row) * shades.length;
        const present = [...shades.keys()].filter((index) => at(counts, first + index) > 0);
        return {
          column,
          row,
          first,
          present,
          middle: [LEFT + (across + 0.5) * cellWidth, (down + 0.5) * cellHeight] as const,
        };
      }),
    );
    const most = max(cells, ({ present }) => present.length) ?? 1;
    const radius = Math.min(placesInCell(most, cellWidth - 4, cellHeight - 2).radius, 30);
    const dots = cells.flatMap(({ column, row, first, present, middle }) => {
      const places = placesInCell(present.length, cellWidth - 4, cellHeight - 2);
      return present.map((index, place) => {
        const [one, across, down] = [at(shades, index), at(x.categories, column), at(y.categories, row)];
        const [size, selected] = [at(counts, first + index), highlight?.[first + index]];
        const [dx, dy] = at(places.centers, place).map((offset) => (offset * radius) / places.radius) as [
          number,
          number,
        ];
        const own = Math.max((radius * at(sizes, first + index)) / LARGEST_SIZE, Math.min(3, radius));
        const dot = svg(
          "g",
          { transform: `translate(${middle[0] + dx},${middle[1] + dy})`, fill: one.color },
          svg("circle", { r: radius, class: "psc-hit" }),
          svg("path", { d: shape(index, own), opacity: highlight ? 0.2 : null }),
          selected ? svg("path", { d: shape(index, own * Math.sqrt(selected / size)) }) : null,
        );
        const where = `${x.title}: ${across.label}, ${y.title}: ${down.label}`;
        const tip = () => [
          where,
          shade ? [`${rows(size)}, ${percent(size, one.count)} of `, ...named(one)] : rows(size),
          selectedLine(selected),
        ];
        const pick = picker(context, [...shadePick(shade, one), [x.key, across.id], [y.key, down.id]]);
        return context.mark(dot, `${where}, ${one.label}, ${rows(size)}`, tip, pick);
      });
    });
    const labelsOf = (axis: SceneAxis, room: number, most: number): string[][] =>
      fittedLines(
        axis.categories.map(({ label }) => label),
        room,
        most,
      );
    const acrossLabels = labelsOf(x, cellWidth - 6, 3);
    const downLabels = labelsOf(y, LEFT - 8, Math.min(Math.floor(cellHeight / LINE), 3));
    const foot = bottom + LINE * Math.max(...acrossLabels.map((lines) => lines.length)) + 20;
    const titles = [
      ...textLines(at(fittedLines([y.title], width * 0.9, 1), 0), 0, -8, { "font-weight": 600 }),
      ...textLines(at(fittedLines([x.title], (right - LEFT) * 0.9, 1), 0), (LEFT + right) / 2, foot, {
        "font-weight": 600,
        "text-anchor": "middle",
      }),
    ];
    const grid = [
      ...orders[0].flatMap((code, across) => [
        svg("line", {
          x1: LEFT + across * cellWidth,
          x2: LEFT + across * cellWidth,
          y2: bottom,
          class: "psc-grid",
        }),
        ...textLines(at(acrossLabels, code), LEFT + (across + 0.5) * cellWidth, bottom + 14, {
          "text-anchor": "middle",
        }),
      ]),
      ...orders[1].flatMap((code, down) => [
        svg("line", {
          x1: LEFT,
          x2: right,
          y1: (down + 1) * cellHeight,
          y2: (down + 1) * cellHeight,
          class: "psc-grid",
        }),
        ...textLines(
          at(downLabels, code),
          LEFT - 6,
          (down + 0.5) * cellHeight + 4 - (LINE * (at(downLabels, code).length - 1)) / 2,
          { "text-anchor": "end" },
        ),
      ]),
    ];
    const keys = context.link.get("_panel").columns.map(({ key, title }): [string, string] => [key, title]);
    const side = (label: string, name: string, axis: SceneAxis): HTMLElement =>
      field(
        label,
        choice(label, keys, axis.key, (key) => context.setOptions({ x: x.key, y: y.key, [name]: key })),
      );
    const symbolOf = (one: { color: string }, index: number): Node =>
      svg(
        "svg",
        { width: 14, height: 14, viewBox: "-7 -7 14 14" },
        svg("path", { d: shape(index, 7), fill: one.color }),
      );
    refill(
      element,
      controls(side("Across", "x", x), side("Down", "y", y)),
      chart(
        width,
        TOP + foot + 6,
        `Clusters by ${x.title} and ${y.title}`,
        svg("g", { transform: `translate(0,${TOP})` }, ...titles, ...grid, ...dots),
      ),
      legend(context, shade, symbolOf),
    );
  }

  return { element, draw };
}
