/** Pieces that several views draw. */

import { clicked, type Pick } from "../model/brush";
import type { Category, SceneAxis } from "../model/scenes";
import { PLAIN_COLOR } from "../parsets/drawing";
import { button } from "../ui/controls";
import { badge, type Child, html, svg, swatch } from "../ui/dom";
import { count, rows } from "../ui/format";
import { distinctly, measurer, shortened, wrapped } from "../ui/text";
import type { ViewContext } from "./view";

export const LINE = 13;
const LONGEST_NOTE = 200;
const PLAIN: Category = {
  id: "",
  label: "All rows",
  count: 0,
  color: PLAIN_COLOR,
  parts: null,
  number: null,
};

/** The colours of a view. With no clusters and no colouring there is one. */
export function shadesOf(shade: SceneAxis | null): Category[] {
  return shade?.categories ?? [PLAIN];
}

/** While the colours show a column, clusters go without theirs, so that a colour means one thing. */
export function asColored({ link }: ViewContext, clusters: SceneAxis): SceneAxis {
  if (link.get("_scene").color === clusters.key) return clusters;
  return { ...clusters, categories: clusters.categories.map((one) => ({ ...one, color: PLAIN_COLOR })) };
}

export function shadePick(shade: SceneAxis | null, category: Category): Pick {
  return shade ? [[shade.key, category.id]] : [];
}

export function picker({ link }: ViewContext, pick: Pick): (adding: boolean) => void {
  return (adding) => link.set({ selection: clicked(link.get("selection"), pick, adding) });
}

export function named(category: Category): Child[] {
  return [swatch(category.color), badge(category.number), category.label];
}

export function selectedLine(selected: number | undefined): Child {
  return selected !== undefined && `${count(selected)} selected`;
}

/** A legend whose entries select. An emptied cluster stays in it, struck through. */
export function legend(
  context: ViewContext,
  shade: SceneAxis | null,
  symbol = (one: Category, _index: number): Node => swatch(one.color),
): Child {
  const entries = shade?.categories.map((one, index) =>
    button(
      [symbol(one, index), badge(one.number), html("span", {}, one.label)],
      (_, event) => picker(context, [[shade.key, one.id]])(event.shiftKey),
      {
        class: one.count ? null : "psc-emptied",
        title: `${one.label}: ${rows(one.count)}`,
      },
    ),
  );
  return entries && html("div", { class: "psc-chips" }, ...entries);
}

export function controls(...children: Child[]): HTMLElement {
  return html("div", { class: "psc-view-controls" }, ...children);
}

export function note(...texts: (string | false)[]): HTMLElement {
  return html("p", { class: "psc-muted psc-view-note" }, texts.filter(Boolean).join(" "));
}

/** How to handle a view. It is left out of a download. */
export function hint(text: string): HTMLElement {
  return html("p", { class: "psc-muted psc-view-note psc-hint" }, text);
}

/** The texts, each in at most some lines of one room, so that no two different ones read the same. */
export function fittedLines(texts: string[], room: number, most: number, size = 11): string[][] {
  const measure = measurer(size);
  return distinctly(texts, (text) => wrapped(text, room, most, measure));
}

/** The same in one line each. */
export function fitted(texts: string[], room: number, size = 11): string[] {
  return fittedLines(texts, room, 1, size).flat();
}

/** Lines of text, whose first baseline is at `y`. */
export function textLines(
  lines: string[],
  x: number,
  y: number,
  attributes: Parameters<typeof svg>[1] = {},
): SVGElement[] {
  return lines.map((line, row) =>
    svg("text", { x, y: y + row * LINE, "font-size": 11, ...attributes }, line),
  );
}

/** What a view chose or left out. Notices that list many long names are folded away. */
export function viewNotices(notices: string[]): Child {
  const long = notices.filter((text) => text.length > LONGEST_NOTE);
  const short = notices.filter((text) => !long.includes(text));
  const summary = html("summary", {}, "What else this view filled in or left out");
  return html(
    "div",
    {},
    short.length > 0 && note(...short),
    long.length > 0 &&
      html("details", { class: "psc-muted psc-hint" }, summary, ...long.map((text) => note(text))),
  );
}

export function chart(width: number, height: number, label: string, ...children: Child[]): SVGSVGElement {
  return svg("svg", { width, height, role: "group", "aria-label": label, "data-marks": true }, ...children);
}

/** Returns a maker of text elements that are shortened to their room. */
export function lettering(size = 11, weight = 400) {
  const measure = measurer(size, weight);
  return (text: string, room: number, attributes: Parameters<typeof svg>[1]): SVGTextElement =>
    svg("text", { "font-size": size, "font-weight": weight, ...attributes }, shortened(text, room, measure));
}

/** A bar in full colour, or with a selection, pale with its selected part in full. */
export function highlightedBar(
  box: { x: number; y: number; width: number; height: number },
  color: string,
  share: number | null,
  along: "width" | "height" = "width",
): SVGElement[] {
  if (share === null) return [svg("rect", { ...box, fill: color })];
  const part = { ...box, [along]: share && Math.max(box[along] * share, 0.7) };
  if (along === "height") part.y += box.height - part.height;
  return [svg("rect", { ...box, fill: color, opacity: 0.2 }), svg("rect", { ...part, fill: color })];
}
