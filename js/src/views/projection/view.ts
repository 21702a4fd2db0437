/** The projection view: its controls, the scatter, and what stands beside it. */

import { format } from "d3-format";
import { withCondition } from "../../model/brush";
import { columnTitle } from "../../model/columns";
import type { DotDetails, Numbers, ProjectionContent, ScatterDots } from "../../model/scenes";
import { at, clamp } from "../../ui/arrays";
import { choice, field, iconButton } from "../../ui/controls";
import { type Child, fill, html, refill, svg } from "../../ui/dom";
import { percent, rows } from "../../ui/format";
import { projectionChoice } from "../components/draw";
import { chart, controls, hint, legend, named, selectedLine, shadesOf, viewNotices } from "../shared";
import { truthPanel } from "../truth";
import type { View, ViewContext } from "../view";
import { inData } from "./camera";
import { Scatter } from "./scatter";

/** A column by its key, or a component by its number. */
type Dimension = string | number;

export function projection(context: ViewContext): View<"projection"> {
  const { link, tooltip } = context;
  let shown: { content: ProjectionContent; dots: ScatterDots; highlight: Numbers | null } | undefined;
  const [above, beside, card, below] = [
    html("div"),
    html("div", { class: "psc-contents" }),
    html("div", { class: "psc-card", role: "status" }),
    html("div"),
  ];
  const message = html("p", { class: "psc-message" });
  const scatter = new Scatter({
    lasso(camera, corners, adding) {
      if (!shown || !link.live) return;
      const { dimensions, projection, key } = shown.content;
      const lasso = { dimensions, projection, ...inData(camera, shown.dots.scales, corners) };
      link.set({ selection: withCondition(adding ? link.get("selection") : {}, key, lasso) });
    },
    hover(dot, event) {
      if (dot === null || !shown) return tooltip.hide();
      const { shade, shades, counts } = shown.dots;
      tooltip.show(event, [
        named(at(shadesOf(shade), at(shades, dot))),
        rows(at(counts, dot)),
        selectedLine(shown.highlight?.[dot]),
      ]);
    },
    inspect(dot) {
      if (dot === null || !shown) return void fill(card);
      const size = at(shown.dots.counts, dot);
      const asked = link.ask<DotDetails>("mark", { mark: dot, scene_id: link.get("_view_scene")?.scene_id });
      asked.then(
        (details) => fill(card, ...detailsOf(details, size)),
        (error: Error) => fill(card, error.message),
      );
    },
  });
  const side = html("div", { class: "psc-side" }, card, beside);
  const element = html(
    "div",
    {},
    above,
    html("div", { class: "psc-beside" }, message, scatter.element, side),
    below,
  );

  function detailsOf({ row, cluster, values, history }: DotDetails, size: number): Child[] {
    const pairs = values.flatMap(([column, value]) => [
      html("dt", { title: column }, columnTitle(link, column)),
      html("dd", {}, value ?? "(missing)"),
    ]);
    return [
      html(
        "div",
        { class: "psc-row" },
        html("b", {}, `Row ${row}${size > 1 ? `, one of ${rows(size)} here` : ""}`),
        iconButton("close", "Close", () => fill(card)),
      ),
      html("div", {}, `Now in ${cluster}`),
      html("ol", {}, ...history.map(([name, source]) => html("li", {}, `Put in ${name}, by ${source}`))),
      html("dl", {}, ...pairs),
    ];
  }

  function singularValues(
    { singular_values: values, explained, dimensions }: ProjectionContent,
    width: number,
  ): Child {
    if (!values.length) return null;
    const step = Math.min(width / values.length, 26);
    const bars = values.map((value, index) => {
      const height = Math.max((56 * value) / at(values, 0), 1);
      const bar = svg("rect", {
        x: index * step,
        y: 58 - height,
        width: step - 2,
        height,
        class: dimensions.includes(index + 1) ? "psc-used" : "psc-unused",
      });
      const name = `PC${index + 1}: singular value ${format(",.4~r")(value)}`;
      return context.mark(bar, name, () => [name, `Explains ${percent(at(explained, index))}`]);
    });
    return html("div", {}, html("b", {}, "Singular values"), chart(width, 60, "Singular values", ...bars));
  }

  function draw(content: ProjectionContent, highlight: Numbers | null, width: number): void {
    const { dimensions, explained, dots } = content;
    const problem = typeof dots === "string" && dots;
    const titleOf = (one: Dimension): string =>
      typeof one === "string"
        ? columnTitle(link, one)
        : `PC${one}${one <= explained.length ? ` (${percent(at(explained, one - 1))})` : ""}`;
    const numbers = Array.from({ length: Math.max(explained.length, 2) }, (_, index) => index + 1);
    const all = [...numbers, ...link.get("_panel").columns.map(({ key }) => key)].map(
      (one): [Dimension | null, string] => [one, titleOf(one)],
    );
    const choices = ["x", "y", "z"].map((name, index) => {
      const choose = (one: Dimension | null): void =>
        context.setOptions({
          dimensions: one === null ? dimensions.slice(0, 2) : dimensions.toSpliced(index, 1, one),
        });
      return field(
        name,
        choice(
          `Scatter ${name}`,
          index === 2 ? [[null, "none (2D)"], ...all] : all,
          dimensions[index] ?? null,
          choose,
        ),
      );
    });
    const modes = choice(
      "A drag",
      [
        [true, "turns"],
        [false, "lassos"],
      ],
      scatter.turns,
      (turns) => {
        scatter.turns = turns;
      },
    );
    refill(
      above,
      controls(
        projectionChoice(context, content.projections, content.projection),
        ...choices,
        dimensions.length === 3 && field("A drag", modes),
      ),
    );
    if (content !== shown?.content) fill(card);
    shown = typeof dots === "string" ? undefined : { content, dots, highlight };
    const sideWidth = content.truth ? clamp(width * 0.32, 240, 380) : clamp(width * 0.24, 190, 260);
    side.style.width = `${sideWidth}px`;
    fill(message, problem).hidden = !problem;
    scatter.element.hidden = Boolean(problem);
    refill(beside, truthPanel(context, content.truth), singularValues(content, sideWidth - 12));
    if (typeof dots === "string") {
      fill(below);
      return;
    }
    const colors = shadesOf(dots.shade).map(({ color }) => color);
    const paper = context.root.dataset.theme === "dark" ? "#111111" : "#ffffff";
    scatter.show(
      { ...dots, titles: dimensions.map(titleOf), colors, highlight },
      width - sideWidth - 12,
      paper,
    );
    const usage =
      dimensions.length === 3 ? "Shift swaps turning and lassoing." : "Drag to lasso rows, then Assign them.";
    refill(
      below,
      legend(context, dots.shade),
      link.live && hint(`${usage} Click a dot for its values and history.`),
      viewNotices(dots.notices),
    );
  }

  return { element, draw };
}
