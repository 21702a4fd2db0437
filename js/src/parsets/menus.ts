/** The menu under an axis's title, and the editors of a title and of a cluster's name and colour. */

import type { Context } from "../context";
import { own } from "../model/brush";
import { clusteredOn, isOptional } from "../model/columns";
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
  const column = link.get("_panel").columns.find(({ key }) => key === axis.key);
  const [used, detail] = [clusteredOn(link), link.get("detail")];
  const ofColumn = (): Child[] => [
    axis.simplified && item("Show every value", () => link.command("open_up", { column: axis.key }), true),
    typeof detail === "object" &&
      own(detail, axis.key) === "full" &&
      item("Simplify", () => link.set({ detail: { ...detail, [axis.key]: "auto" } }), true),
    item("Edit the title", () => openTitleEditor(view, index), true),
    keys[0] !== axis.key && item(`Move ${back}`, () => moveAxis(link, axis, -1)),
    keys.at(-1) !== axis.key && item(`Move ${forth}`, () => moveAxis(link, axis, 1)),
    item(
      isPinned ? "Unpin" : "Pin in place",
      () => link.set({ pinned: isPinned ? without(pinned) : [...pinned, axis.key] }),
      true,
    ),
    ...axis.categories.map(
      ({ parts, label }, code) =>
        parts && !axis.simplified && item(`Split ${label}`, () => split(link, axis, code), true),
    ),
    keys.length > 1 && item("Remove axis", () => link.set({ axes: without(keys) })),
    column &&
      isOptional(link, column) &&
      (used.includes(axis.key)
        ? used.length > 1 &&
          item("Leave out of the clustering", () => link.set({ columns: without(used) }), true)
        : item("Add to the clustering", () => link.set({ columns: [...used, axis.key] }), true)),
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

/** A text field in which Enter applies what was typed. */
function textField(label: string, value: string, apply: () => void): HTMLInputElement {
  return on(html("input", { type: "text", value, maxlength: 200, size: 26, "aria-label": label }), {
    keydown: (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      apply();
    },
  });
}

export function openTitleEditor(view: Picture, index: number): void {
  const { link, menu } = view.context;
  const { chart } = view;
  const axis = at(chart.axes, index);
  if (axis.isCluster) return;
  const send = (title: string): void => {
    menu.close();
    link.command("retitle", { column: axis.key, title });
  };
  const apply = (): void => send(input.value.trim());
  const input = textField("Title", axis.title, apply);
  const row = html(
    "div",
    { class: "psc-row" },
    input,
    button("Apply", apply, { class: "psc-primary" }),
    button("Reset", () => send(""), { title: "Back to the default title" }),
  );
  // The first click of a double-click has opened the axis's menu at the same place.
  menu.close(false);
  menu.toggle(at(view.drawing.axes, index).title, "Edit the title", () => [
    needingKernel(row, link.live),
    axis.full_title !== axis.title && html("p", { class: "psc-muted" }, axis.full_title),
  ]);
  menu.lastsWhile(() => view.chart === chart);
  input.select();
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
  const name = textField("Cluster name", label, () => apply());
  const ink = html("input", { type: "color", value: color, "aria-label": "Cluster colour" });
  const send = (details: object): void => {
    menu.close();
    link.command("restyle", { cluster: Number(id), ...details });
  };
  const apply = (): void => send({ name: name.value.trim(), color: ink.value === color ? null : ink.value });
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
