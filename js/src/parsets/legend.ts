/** The words around the picture: the openings that titles share, the legends, and the denominator. */

import { at } from "../ui/arrays";
import { fill, svg } from "../ui/dom";
import { rows } from "../ui/format";
import { distinctly, type Measure, shortened } from "../ui/text";
import type { Chart, ChartAxis } from "./chart";
import { OPENING } from "./frame";
import type { Layout } from "./layout";

const [ROW, LEFT] = [18, 16];

export function drawOpenings(group: SVGGElement, chart: Chart, layout: Layout, measure: Measure): void {
  const texts = chart.openings.map(({ marker, text }) =>
    `${marker} ${text.replace(/(?<=[\p{L}\p{N}])$/u, " …")}`.trim(),
  );
  const fitted = distinctly(texts, (text) => [shortened(text, layout.width - 2 * LEFT, measure)]);
  fill(
    group,
    ...fitted.map(([text], row) =>
      svg(
        "text",
        { x: LEFT, y: (row + 1) * OPENING },
        text,
        text !== texts[row] && svg("title", {}, texts[row]),
      ),
    ),
  );
}

/** Draws what goes under the picture and returns its height. The cluster axis is mostly its own legend. */
export function drawLegend(group: SVGGElement, chart: Chart, layout: Layout, measure: Measure): number {
  let y = layout.height - 3;
  const caption = (text: string): number => {
    y += ROW;
    const shown = shortened(text, layout.width / 2, measure);
    group.append(svg("text", { class: "psc-note", x: LEFT, y }, shown));
    return LEFT + measure(shown) + 14;
  };
  const list = (title: string, axis: ChartAxis): void => {
    let x = caption(title);
    const texts = axis.categories.map(({ number, label }) =>
      number === null ? label : `${number}: ${label}`,
    );
    const room = axis.isCluster ? layout.width - 3 * LEFT : 240;
    distinctly(texts, (text) => [shortened(text, room, measure)]).forEach(([text = ""], code) => {
      const width = measure(text) + 28;
      if (x + width > layout.width) [x, y] = [LEFT, y + ROW];
      const { color } = at(axis.categories, code);
      if (axis === chart.color)
        group.append(svg("rect", { x, y: y - 9, width: 10, height: 10, rx: 2, fill: color }));
      group.append(svg("text", { x: x + 14, y }, text));
      x += width;
    });
  };
  fill(group);
  if (layout.namesInLegend) list("Clusters", at(chart.axes, 0));
  if (chart.color && !chart.color.isCluster) list(`Colour: ${chart.color.title}`, chart.color);
  if (layout.numbers !== "count") caption(`Percentages are of all ${rows(chart.total)}.`);
  return group.firstChild ? y + 7 - layout.height : 0;
}
