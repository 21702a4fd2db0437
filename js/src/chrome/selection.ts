/** The toolbar's account of the selection, and the ways to turn it into a cluster. */

import type { Context, Part } from "../context";
import type { ParallelSets } from "../parsets/view";
import { button, iconButton, needingKernel } from "../ui/controls";
import { type Child, html, on, swatch } from "../ui/dom";
import { count, rows } from "../ui/format";

export function selectionBar(context: Context, picture: ParallelSets): Part {
  const { link, menu, root } = context;
  const readout = html("span", { class: "psc-readout", role: "status" });
  const assign = button(
    "Assign…",
    (anchor) =>
      menu.toggle(
        anchor,
        "Assign to a cluster",
        () => targets(context),
        () => link.get("_scene").scene_id,
      ),
    {
      title: "Move the selected rows to a cluster",
    },
  );
  const clear = iconButton("close", "Clear the selection (Escape)", () => {
    root.focus({ preventScroll: true });
    link.set({ selection: {} });
  });
  const undo = iconButton("undo", "Undo assignment", () => link.command("undo"));
  const redo = iconButton("redo", "Redo assignment", () => link.command("redo"));
  return {
    element: html(
      "div",
      { class: "psc-selection" },
      readout,
      needingKernel(assign, link.live),
      clear,
      undo,
      redo,
    ),
    update() {
      const { total } = link.get("_scene");
      const { can_undo: canUndo, can_redo: canRedo } = link.get("_panel");
      const conditions = Object.entries(link.get("selection"));
      const text = picture.selected ? `${count(picture.selected.count)} of ${rows(total)}` : rows(total);
      // The last count stays, faded, so that a quick answer does not make the figure blink.
      readout.ariaBusy = String(picture.counting);
      if (readout.textContent !== text) readout.textContent = text;
      readout.classList.toggle("psc-muted", !conditions.length);
      readout.title = conditions.map(([key, one]) => ("text" in one ? one.text : key)).join("; ");
      assign.hidden = clear.hidden = !conditions.length;
      undo.hidden = redo.hidden = !link.live || !(canUndo || canRedo);
      // Not `disabled`, which would drop the focus after the last step.
      undo.ariaDisabled = String(!canUndo);
      redo.ariaDisabled = String(!canRedo);
    },
  };
}

function targets({ link, menu }: Context): Child[] {
  const scene = link.get("_scene");
  const axis = scene.axes.find(({ key }) => key === scene.cluster);
  const clusters = axis?.categories.slice(0, axis.categories.length - axis.tail) ?? [];
  const send = (cluster: string | number): void => {
    menu.close();
    link.command("assign", { cluster });
  };
  let number = 1;
  while (clusters.some(({ label }) => label === `Group ${number}`)) number++;
  const name = html("input", {
    type: "text",
    placeholder: `Group ${number}`,
    maxlength: 200,
    "aria-label": "Name of a new cluster",
  });
  const create = (): void => send(name.value.trim() || name.placeholder);
  on(name, {
    keydown: (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      create();
    },
  });
  return [
    html("div", { class: "psc-row" }, name, button("New cluster", create, { class: "psc-primary" })),
    axis && html("hr"),
    ...clusters.map(({ id, label, color, count }) =>
      button([swatch(color), label], () => send(Number(id)), { class: count ? null : "psc-emptied" }),
    ),
    axis && button("Leave unassigned", () => send(-1)),
  ];
}
