/** The kept clusterings: a strip of rows for each, and parallel sets with an axis for each. */

import type { CompareContent, CompareHighlight, KeptStrip } from "../../model/scenes";
import { at } from "../../ui/arrays";
import { button, iconButton } from "../../ui/controls";
import { badge, html, refill, svg, swatch } from "../../ui/dom";
import { rows } from "../../ui/format";
import { controls, note, picker } from "../shared";
import type { View, ViewContext } from "../view";
import { movesChart } from "./moves";

const STRIP = 18;
const SWEPT: Record<string, string> = {
  n_clusters: "k",
  min_support: "the support",
  threshold: "the threshold",
};

export function compare(context: ViewContext): View<"compare"> {
  const { link } = context;
  const moves = movesChart(context);
  const [above, strips] = [html("div"), html("div")];
  const element = html("div", {}, above, moves.element, strips);

  function strip(one: KeptStrip, highlight: CompareHighlight | null, width: number): HTMLElement {
    const words = (index: number): string => at(one.clusters, index).name;
    const pick = (index: number) => picker(context, [[one.key, at(one.clusters, index).id]]);
    const tip = (index: number) => () => [
      [swatch(at(one.clusters, index).color), words(index)],
      rows(at(one.clusters, index).count),
      at(one.clusters, index).items.join(", "),
    ];
    const blocks = one.clusters.map(({ color }, index) => {
      const own = one.blocks.filter(({ cluster }) => cluster === index);
      const d = own.map(
        ({ start, end, lane, lanes }) =>
          `M${start * width},${(lane * STRIP) / lanes}H${end * width}v${STRIP / lanes}H${start * width}Z`,
      );
      return context.mark(
        svg("path", { d: d.join(""), fill: color }),
        `Rows of ${words(index)} in ${one.number}`,
        tip(index),
        pick(index),
      );
    });
    const veil =
      highlight &&
      svg("path", {
        d: highlight.outside
          .map(([start, end]) => `M${start * width},0H${end * width}v${STRIP}H${start * width}Z`)
          .join(""),
        class: "psc-veil",
      });
    const chips = one.clusters.map(({ id, color, line }, index) =>
      context.mark(
        html(
          "span",
          {},
          swatch(color),
          badge(Number(id)),
          words(index),
          html("span", { class: "psc-muted" }, ` ${line}`),
        ),
        `${words(index)} in ${one.number}`,
        tip(index),
        pick(index),
      ),
    );
    const restore = button(
      `${one.number}. ${one.title}`,
      () => link.command("restore", { number: one.number }),
      {
        title: "Go back to this clustering",
        class: "psc-link",
        "aria-current": one.current,
      },
    );
    const facts = [
      one.current && "shown above",
      one.agreement !== null && `ARI ${one.agreement.toFixed(2)} with the one before`,
    ];
    const forget = iconButton("close", `Remove clustering ${one.number}`, () =>
      link.command("forget", { number: one.number }),
    );
    return html(
      "div",
      { class: "psc-kept", "data-marks": true },
      controls(restore, html("span", { class: "psc-muted" }, facts.filter(Boolean).join(" · ")), forget),
      svg(
        "svg",
        { width, height: STRIP },
        svg("rect", { width, height: STRIP, class: "psc-cell" }),
        ...blocks,
        veil,
      ),
      html("div", { class: "psc-chips" }, ...chips),
    );
  }

  function draw(content: CompareContent, highlight: CompareHighlight | null, width: number): void {
    const { kept, sweep } = content;
    const comparison = kept.length > 1 ? content.comparison : null;
    const summary = comparison && [
      `Clusters that are alike share a colour; the score of that matching is ${comparison.score.toFixed(2)}.`,
      !comparison.exact && "The search was cut short, so it is not exact.",
      comparison.groups > comparison.most_colors &&
        `Past ${comparison.most_colors} colours, clusters are dark grey.`,
    ];
    refill(
      above,
      controls(
        button("Keep this clustering", () => link.command("keep"), { class: "psc-primary" }),
        sweep &&
          button(`Keep a sweep over ${SWEPT[sweep.parameter]}`, () => link.command("sweep"), {
            class: "psc-outlined",
            title: sweep.values.join(", "),
          }),
        kept.length > 1 && button("Remove all", () => link.command("forget", { number: null })),
      ),
      note(
        ...(summary || [
          "Keep a clustering, change a setting and keep that too, to see which rows stay and which move.",
        ]),
      ),
    );
    moves.element.hidden = !comparison;
    if (comparison) moves.draw(comparison.flows, kept, highlight?.path_counts ?? null, width);
    refill(strips, ...kept.map((one) => strip(one, highlight, width)));
  }

  return { element, draw };
}
