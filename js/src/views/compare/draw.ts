/** The kept clusterings: a strip of rows for each, and parallel sets with an axis for each. */

import type { Numbers, Scene } from "../../model/types";
import { at } from "../../ui/arrays";
import { button, iconButton } from "../../ui/controls";
import { html, refill, svg, swatch } from "../../ui/dom";
import { rows } from "../../ui/format";
import { controls, note, picker } from "../shared";
import type { View, ViewContext } from "../view";
import { movesChart } from "./moves";

interface Pin {
  number: number;
  key: string;
  title: string;
  current: boolean;
  clusters: { id: string; color: string; items: string[]; line: string; count: number }[];
  blocks: { start: number; end: number; cluster: number; lane: number; lanes: number }[];
  /** The adjusted Rand index against the one before. */
  agreement: number | null;
}

interface Content {
  sweep: { parameter: string; values: number[] } | null;
  pins: Pin[];
  flows: Scene;
  score: number;
  exact: boolean;
  groups: number;
  mostColors: number;
}

interface Lit {
  held: Numbers;
  outside: [start: number, end: number][];
}

const STRIP = 18;
const SWEPT: Record<string, string> = {
  n_clusters: "k",
  min_support: "the support",
  threshold: "the threshold",
};

export function compare(context: ViewContext): View<Content, Lit> {
  const { link } = context;
  const moves = movesChart(context);
  const [above, strips] = [html("div"), html("div")];
  const element = html("div", {}, above, moves.element, strips);

  function strip(pin: Pin, lit: Lit | null, width: number): HTMLElement {
    const words = (index: number): string => at(pin.clusters, index).line;
    const pick = (index: number) => picker(context, [[pin.key, at(pin.clusters, index).id]]);
    const tip = (index: number) => () => [
      [swatch(at(pin.clusters, index).color), rows(at(pin.clusters, index).count)],
      at(pin.clusters, index).items.join(", ") || words(index),
    ];
    const blocks = pin.clusters.map(({ color }, index) => {
      const own = pin.blocks.filter(({ cluster }) => cluster === index);
      const d = own.map(
        ({ start, end, lane, lanes }) =>
          `M${start * width},${(lane * STRIP) / lanes}H${end * width}v${STRIP / lanes}H${start * width}Z`,
      );
      return context.mark(
        svg("path", { d: d.join(""), fill: color }),
        `Rows of ${words(index)} in ${pin.number}`,
        tip(index),
        pick(index),
      );
    });
    const veil =
      lit &&
      svg("path", {
        d: lit.outside
          .map(([start, end]) => `M${start * width},0H${end * width}v${STRIP}H${start * width}Z`)
          .join(""),
        class: "psc-veil",
      });
    const chips = pin.clusters.map(({ color }, index) =>
      context.mark(
        html("span", {}, swatch(color), words(index)),
        `${words(index)} in ${pin.number}`,
        tip(index),
        pick(index),
      ),
    );
    const restore = button(
      `${pin.number}. ${pin.title}`,
      () => link.command("restore", { number: pin.number }),
      {
        title: "Go back to this clustering",
        class: "psc-link",
        "aria-current": pin.current,
      },
    );
    const facts = [
      pin.current && "shown above",
      pin.agreement !== null && `ARI ${pin.agreement.toFixed(2)} with the one before`,
    ];
    const forget = iconButton("close", `Remove clustering ${pin.number}`, () =>
      link.command("forget", { number: pin.number }),
    );
    return html(
      "div",
      { class: "psc-pin", "data-marks": true },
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

  function draw(content: Content, lit: Lit | null, width: number): void {
    const { pins, sweep } = content;
    const summary = pins.length > 1 && [
      `Clusters that are alike share a colour; the score of that matching is ${content.score.toFixed(2)}.`,
      !content.exact && "The search was cut short, so it is not exact.",
      content.groups > content.mostColors && `Past ${content.mostColors} colours, clusters are dark grey.`,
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
        pins.length > 1 && button("Remove all", () => link.command("forget", { number: null })),
      ),
      note(
        ...(summary || [
          "Keep a clustering, change a setting and keep that too, to see which rows stay and which move.",
        ]),
      ),
    );
    moves.element.hidden = pins.length < 2;
    if (pins.length > 1) moves.draw(content.flows, lit?.held ?? null, width);
    refill(strips, ...pins.map((pin) => strip(pin, lit, width)));
  }

  return { element, draw };
}
