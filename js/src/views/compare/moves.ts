/** Parallel sets with an axis for each kept clustering, made of the main picture's own parts. */

import type { KeptStrip, Numbers, ParallelSetsScene } from "../../model/scenes";
import { chartOf, titleOf } from "../../parsets/chart";
import { Drawing } from "../../parsets/drawing";
import { flowsOf } from "../../parsets/flows";
import { layOut } from "../../parsets/layout";
import { describe, pickOf } from "../../parsets/marks";
import { at, remembering } from "../../ui/arrays";
import { html } from "../../ui/dom";
import { picker } from "../shared";
import type { ViewContext } from "../view";
import { ordersByColor } from "./layout";

const HEIGHT = 300;

export function movesChart(context: ViewContext) {
  const drawing = new Drawing();
  const build = remembering((scene: ParallelSetsScene, kept: KeptStrip[], width: number) => {
    const keys = scene.axes.map(({ key }) => key);
    const flows = flowsOf(scene, keys, false);
    const chart = chartOf(scene, keys, ordersByColor(scene.axes, flows.bands), []);
    const height = Math.max(HEIGHT, 130 + 34 * Math.max(...scene.axes.map((axis) => axis.categories.length)));
    const layout = layOut(chart, flows.bands, { width, height, vertical: false, numbers: "count" });
    drawing.build(chart, layout, []);
    drawing.place(layout);
    for (const element of [
      ...drawing.axes.flatMap(({ categories }) => categories.map(({ group }) => group)),
      ...drawing.ribbons,
    ]) {
      const mark = drawing.markAt(element);
      if (!mark) continue;
      const pick = pickOf(chart, flows.bands, mark);
      context.mark(
        element,
        element.ariaLabel ?? "",
        () => describe(chart, flows.bands, mark, null),
        picker(context, pick),
      );
    }
    drawing.axes.forEach(({ title }, index) => {
      const name = titleOf(at(chart.axes, index));
      const restore = (): void => context.link.command("restore", { number: at(kept, index).number });
      context.mark(title, `Go back to ${name}`, () => [name, "Click to go back to this clustering"], restore);
    });
    return { chart, flows, layout };
  });
  return {
    element: html("div", { class: "psc-scroll", "data-marks": true }, drawing.element),
    draw(scene: ParallelSetsScene, kept: KeptStrip[], selected: Numbers | null, width: number): void {
      const { chart, flows, layout } = build(scene, kept, width);
      drawing.highlight(chart, layout, selected && flows.highlight({}, selected));
    },
  };
}
