import { at } from "../ui/arrays";
import { fill, svg } from "../ui/dom";
import { type Measure, shortened } from "../ui/text";
import type { Chart } from "./chart";
import type { Layout } from "./layout";

const ROW = 18;

/** Draws the legend under the picture and returns its height. The cluster axis is its own legend. */
export function drawLegend(group: SVGGElement, chart: Chart, layout: Layout, measure: Measure): number {
  const { color } = chart;
  fill(group);
  if (!color || color.isCluster) return 0;
  const title = shortened(`Colour: ${color.key}`, 240, measure);
  let [x, y] = [16 + measure(title) + 14, layout.height + 15];
  group.append(svg("text", { class: "psc-note", x: 16, y }, title));
  for (const code of color.categories.keys()) {
    const category = at(color.categories, code);
    const text = shortened(category.label, 200, measure);
    const width = measure(text) + 28;
    if (x + width > layout.width) [x, y] = [16, y + ROW];
    group.append(
      svg("rect", { x, y: y - 9, width: 10, height: 10, rx: 2, fill: category.color }),
      svg("text", { x: x + 14, y }, text),
    );
    x += width;
  }
  return y + 7 - layout.height;
}
