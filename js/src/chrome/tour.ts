/** A short guided tour, which points at each part of the widget in turn. */

import type { Context } from "../context";
import { at } from "../ui/arrays";
import { button } from "../ui/controls";
import { type Child, html } from "../ui/dom";

const STEPS: [target: string, title: string, text: string][] = [
  [
    ".psc-picture",
    "Read it",
    "Each axis is a column, and each bar is one of its values. A ribbon is the rows that two values share: the thicker, the more. Its colour is their cluster. Point at anything for its counts.",
  ],
  [
    ".psc-picture",
    "Select rows",
    "Click a bar, a label or a ribbon. Shift-click adds another. Drag along the strip beside an axis to take a run of values. Escape clears.",
  ],
  [
    ".psc-picture",
    "Rearrange",
    "Drag a title to move its axis, or click it to sort. Drag a bar to move it, and drop it on the middle of another to merge them. Double-click a cluster or a title to rename it. A plus under an axis shows its every value.",
  ],
  [
    ".psc-toolbar > :first-child",
    "Tune the clusters",
    "Settings holds the method, its controls, and how much each column counts. The picture follows as you change them.",
  ],
  [
    ".psc-tabs",
    "Look closer",
    "Each tab opens a view that shares the selection and the colours. Profiles says what each cluster is.",
  ],
  [
    ".psc-selection",
    "Cluster by hand",
    "Select rows in any view, or lasso them in Projection. Assign then moves them to a new or an existing cluster, and the arrows undo and redo.",
  ],
  [
    ".psc-picture",
    "Use the keyboard",
    "Tab to the picture. Arrows move, Enter selects, and Shift+Enter adds. Shift+arrows move an axis or a value. R steps through a value's ribbons, M merges it with the next, and F2 renames a cluster or a title.",
  ],
];

export function tour({ root, menu }: Context): (anchor: HTMLElement) => void {
  let step = 0;
  const go = (by: number): void => {
    step += by;
    if (step < STEPS.length) menu.update();
    else menu.close();
  };
  const build = (): Child[] => {
    const [target, title, text] = at(STEPS, step);
    for (const element of root.querySelectorAll(".psc-toured")) element.classList.remove("psc-toured");
    root.querySelector(target)?.classList.add("psc-toured");
    const next = button(step + 1 < STEPS.length ? "Next" : "Done", () => go(1), {
      class: "psc-primary",
      "data-name": "next",
    });
    const progress = html("span", { class: "psc-muted" }, `${step + 1} of ${STEPS.length}`);
    return [
      html("div", { class: "psc-tour", "aria-live": "polite" }, html("b", {}, title), html("p", {}, text)),
      html("div", { class: "psc-row" }, next, step > 0 && button("Back", () => go(-1)), progress),
    ];
  };
  return (anchor) => {
    step = 0;
    menu.toggle(anchor, "Tour", build, () => step);
  };
}
