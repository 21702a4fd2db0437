/** The menu under an axis's title, and the editor of a cluster's name and colour. */

import type { Context } from "../context";
import type { Category } from "../model/scenes";
import { at } from "../ui/arrays";
import { button, needingKernel } from "../ui/controls";
import { type Child, html, on } from "../ui/dom";
import { sorted, titleOf } from "./chart";
import { moveAxis, setOrder, split } from "./edits";
import type { Picture } from "./picture";

export function openAxisMenu(view: Picture, index: number): void {
  const { link, menu } = view.context;
  const axis = at(view.chart.axes, index);
  const item = (text: string, act: () => void, needsKernel = false): HTMLElement => {
    const press = (): void => {
      menu.close();
      act();
    };
    return needingKernel(button(text, press), link.live || !needsKernel);
  };
  const [keys, pinned] = [link.get("axes"), link.get("pinned")];
  const without = (list: string[]): string[] => list.filter((key) => key !== axis.key);
  const isPinned = pinned.includes(axis.key);
  const [back, forth] = view.layout.vertical ? ["up", "down"] : ["left", "right"];
  const ofColumn = (): Child[] => [
    keys[0] !== axis.key && item(`Move ${back}`, () => moveAxis(link, axis, -1)),
    keys.at(-1) !== axis.key && item(`Move ${forth}`, () => moveAxis(link, axis, 1)),
    item(
      isPinned ? "Unpin" : "Pin in place",
      () => link.set({ pinned: isPinned ? without(pinned) : [...pinned, axis.key] }),
      true,
    ),
    ...axis.categories.map(
      ({ parts, label }, code) => parts && item(`Split ${label}`, () => split(link, axis, code), true),
    ),
    keys.length > 1 && item("Remove axis", () => link.set({ axes: without(keys) })),
  ];
  menu.toggle(at(view.drawing.axes, index).title, `${titleOf(axis)} axis`, () => [
    item(axis.ordered ? "Sort by value" : "Sort by name", () => setOrder(link, axis, sorted(axis, "name"))),
    item("Sort by size", () => setOrder(link, axis, sorted(axis, "size"))),
    item("Flip", () => setOrder(link, axis, sorted(axis, "flip"))),
    html("hr"),
    axis !== view.chart.color &&
      item("Colour by this", () => link.set({ color_by: axis.isCluster ? null : axis.key }), true),
    ...(axis.isCluster
      ? [html("p", { class: "psc-muted" }, "Double-click a cluster to rename or recolour it.")]
      : ofColumn()),
  ]);
  const { chart } = view;
  menu.lastsWhile(() => view.chart === chart);
}

export function openClusterEditor(view: Picture, index: number, code: number): void {
  const axis = at(view.chart.axes, index);
  if (!axis.isCluster || code >= axis.categories.length - axis.tail) return;
  editCluster(
    view.context,
    at(at(view.drawing.axes, index).categories, code).group,
    at(axis.categories, code),
  );
}

export function editCluster(
  { link, menu }: Pick<Context, "link" | "menu">,
  anchor: Element,
  { id, label, color }: Pick<Category, "id" | "label" | "color">,
): void {
  const name = html("input", {
    type: "text",
    value: label,
    maxlength: 200,
    size: 26,
    "aria-label": "Cluster name",
  });
  const ink = html("input", { type: "color", value: color, "aria-label": "Cluster colour" });
  const send = (details: object): void => {
    menu.close();
    link.command("restyle", { cluster: Number(id), ...details });
  };
  const apply = (): void => send({ name: name.value.trim(), color: ink.value === color ? null : ink.value });
  on(name, {
    keydown: (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      apply();
    },
  });
  const reset = button("Reset", () => send({ name: "", color: "" }), {
    title: "Back to the default name and colour",
  });
  const row = html(
    "div",
    { class: "psc-row" },
    name,
    ink,
    button("Apply", apply, { class: "psc-primary" }),
    reset,
  );
  menu.toggle(anchor, "Rename or recolour", () => [needingKernel(row, link.live)]);
  const scene = link.get("_scene");
  menu.lastsWhile(() => link.get("_scene") === scene);
  name.select();
}
