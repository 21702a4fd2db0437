/** The handle under the picture that sets its height. */

import { drag } from "d3-drag";
import { select } from "d3-selection";
import type { Context } from "../context";
import { clamp } from "../ui/arrays";
import { html, on, setAttributes } from "../ui/dom";

/** The bounds of the `height` trait. */
const [LEAST, MOST] = [100, 5000];
const STEP = 40;

export interface HeightHandle {
  element: HTMLElement;
  /** The height under the pointer, while the handle is dragged. Python hears of it on release. */
  dragged: number | null;
  show(height: number): void;
}

export function heightHandle({ link }: Context, redraw: () => void): HeightHandle {
  const element = html("div", {
    class: "psc-resize",
    role: "separator",
    tabindex: 0,
    title: "Drag to set the height. Double-click to fit the content.",
    "aria-label": "Height of the picture",
    "aria-valuemin": LEAST,
    "aria-valuemax": MOST,
  });
  let shown = LEAST;
  const handle: HeightHandle = {
    element,
    dragged: null,
    show(height) {
      shown = Math.round(height);
      setAttributes(element, { "aria-valuenow": shown });
    },
  };
  const bounded = (height: number): number => clamp(Math.round(height), LEAST, MOST);
  const dragging = drag<HTMLDivElement, unknown>().on("start", (started) => {
    const before = shown;
    started.on("drag", ({ y }: { y: number }) => {
      if (handle.dragged === null && Math.abs(y - started.y) < 3) return;
      handle.dragged = bounded(before + y - started.y);
      redraw();
    });
    started.on("end", () => {
      if (handle.dragged !== null) link.set({ height: bounded(shown) });
      handle.dragged = null;
    });
  });
  select(element).call(dragging);
  on(element, {
    dblclick: () => link.set({ height: null }),
    keydown: (event) => {
      const step = { ArrowDown: STEP, ArrowUp: -STEP }[event.key];
      if (!step && event.key !== "Enter") return;
      event.preventDefault();
      link.set({ height: step ? bounded(shown + step) : null });
    },
  });
  return handle;
}
