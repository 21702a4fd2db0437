/** The projection view: its controls, the scatter, and what stands beside it. */

import { format } from "d3-format";
import { withCondition } from "../../model/brush";
import type { Numbers, SceneAxis } from "../../model/types";
import { at, clamp } from "../../ui/arrays";
import { choice, field, iconButton } from "../../ui/controls";
import { type Child, fill, html, refill, svg } from "../../ui/dom";
import { percent, rows } from "../../ui/format";
import { projectionChoice } from "../components/draw";
import { chart, controls, legend, named, note, selectedLine, shadesOf } from "../shared";
import { type Truth, truthPanel } from "../truth";
import type { View, ViewContext } from "../view";
import { inData, type Scale } from "./camera";
import { Scatter } from "./scatter";

/** A column by its key, or a component by its number. */
type Dimension = string | number;

interface Content {
  projections: string[];
  projection: string;
  dimensions: Dimension[];
  explained: number[];
  singularValues: number[];
  truth: Truth | null;
  key: string;
  problem: string | null;
  scales: Scale[];
  places: Float32Array[];
  counts: Numbers;
  shades: Numbers;
  shade: SceneAxis | null;
  notices: string[];
}

interface Details {
  row: string;
  cluster: string;
  values: [column: string, value: string | null][];
  history: [cluster: string, source: string][];
}

export function projection(context: ViewContext): View<Content, Numbers> {
  const { link, tooltip } = context;
  let shown: { content: Content; lit: Numbers | null } | undefined;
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
      const { dimensions, projection, scales, key } = shown.content;
      const lasso = { dimensions, projection, ...inData(camera, scales, corners) };
      link.set({ selection: withCondition(adding ? link.get("selection") : {}, key, lasso) });
    },
    hover(dot, event) {
      if (dot === null || !shown) return tooltip.hide();
      const { shade, shades, counts } = shown.content;
      tooltip.show(event, [
        named(at(shadesOf(shade), at(shades, dot))),
        rows(at(counts, dot)),
        selectedLine(shown.lit?.[dot]),
      ]);
    },
    inspect(dot) {
      if (dot === null || !shown) return void fill(card);
      const size = at(shown.content.counts, dot);
      const asked = link.ask<Details>("mark", { mark: dot, stamp: link.get("_view_scene")?.stamp });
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

  function detailsOf({ row, cluster, values, history }: Details, size: number): Child[] {
    const pairs = values.flatMap(([column, value]) => [
      html("dt", { title: column }, column),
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

  function singularValues({ singularValues: values, explained, dimensions }: Content, width: number): Child {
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

  function draw(content: Content, lit: Numbers | null, width: number): void {
    const { dimensions, explained, problem } = content;
    const titleOf = (one: Dimension): string =>
      typeof one === "string"
        ? one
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
    shown = problem ? undefined : { content, lit };
    const sideWidth = content.truth ? clamp(width * 0.32, 240, 380) : clamp(width * 0.24, 190, 260);
    side.style.width = `${sideWidth}px`;
    fill(message, problem).hidden = !problem;
    scatter.element.hidden = Boolean(problem);
    refill(beside, truthPanel(context, content.truth), singularValues(content, sideWidth - 12));
    if (problem) {
      fill(below);
      return;
    }
    const colors = shadesOf(content.shade).map(({ color }) => color);
    const paper = context.root.dataset.theme === "dark" ? "#111111" : "#ffffff";
    scatter.show({ ...content, titles: dimensions.map(titleOf), colors, lit }, width - sideWidth - 12, paper);
    const hint =
      dimensions.length === 3 ? "Shift swaps turning and lassoing." : "Drag to lasso rows, then Assign them.";
    refill(
      below,
      legend(context, content.shade),
      note(link.live && `${hint} Click a dot for its values and history.`, ...content.notices),
    );
  }

  return { element, draw };
}
