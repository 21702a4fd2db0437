/** Hovering, clicking and the three drags: an axis, a category, and a brush along an axis. */

import { type D3DragEvent, drag } from "d3-drag";
import { select } from "d3-selection";
import { isAdding, withCondition } from "../model/brush";
import { at, clamp } from "../ui/arrays";
import { on } from "../ui/dom";
import { idOf } from "./chart";
import { canMerge, merge, moveAxis, moveCategory, pick } from "./edits";
import { openAxisMenu, openClusterEditor, openTitleEditor } from "./menus";
import { type Drop, dropAt, touched } from "./motion";
import type { Picture } from "./picture";

const LEAST_DRAG = 4;

/** A point, with the flow and along the axes. */
interface Spot {
  u: number;
  v: number;
}

interface Gesture {
  move(spot: Spot, event: MouseEvent): void;
  drop?(): void;
}

type DragEvent = D3DragEvent<SVGSVGElement, unknown, unknown>;

export function listenToPointer(view: Picture): void {
  const { drawing, context } = view;
  const isTrack = (target: EventTarget | null): boolean => (target as Element).matches(".psc-track");
  let beforeClick = context.link.get("selection");
  on(drawing.element, {
    pointermove: (event) =>
      view.point(isTrack(event.target) ? undefined : drawing.markAt(event.target), event),
    pointerleave: () => view.point(undefined),
    click: (event) => {
      const mark = drawing.markAt(event.target);
      view.point(undefined);
      if (event.detail < 2) beforeClick = context.link.get("selection");
      if (mark && ("ribbon" in mark || mark.code !== undefined)) pick(view, mark, isAdding(event));
      else if (mark?.opener) context.link.command("open_up", { column: at(view.chart.axes, mark.axis).key });
      else if (mark && !isTrack(event.target)) openAxisMenu(view, mark.axis);
      else if (!isAdding(event)) context.link.set({ selection: {} });
    },
    dblclick: (event) => {
      const mark = drawing.markAt(event.target);
      if (!mark || !("axis" in mark) || mark.opener || isTrack(event.target)) return;
      if (mark.code === undefined) openTitleEditor(view, mark.axis);
      if (mark.code === undefined || !at(view.chart.axes, mark.axis).isCluster) return;
      context.link.set({ selection: beforeClick });
      openClusterEditor(view, mark.axis, mark.code);
    },
  });

  const spotOf = ({ x, y }: DragEvent): Spot => (view.layout.vertical ? { u: y, v: x } : { u: x, v: y });
  const dragging = drag<SVGSVGElement, unknown>()
    .container(() => drawing.element)
    .clickDistance(LEAST_DRAG)
    .filter((event: MouseEvent) => !event.button && "axis" in (drawing.markAt(event.target) ?? {}))
    .on("start", (started: DragEvent) => {
      const source = started.sourceEvent as MouseEvent;
      const { axis, code } = drawing.markAt(source.target) as { axis: number; code?: number };
      const origin = spotOf(started);
      const brushes = isTrack(source.target) || (code !== undefined && source.shiftKey);
      const before = { axes: context.link.get("axes"), selection: context.link.get("selection") };
      const over = new AbortController();
      let gesture: Gesture | undefined;
      const finish = (): void => {
        over.abort();
        view.dragging = false;
        drawing.hideCue();
        context.tooltip.hide();
        if (gesture && !brushes) view.grip(null);
      };
      const cancel = (event: KeyboardEvent): void => {
        if (event.key !== "Escape" || !gesture) return;
        event.stopPropagation();
        finish();
        context.link.set(before);
      };
      context.root.addEventListener("keydown", cancel, { capture: true, signal: over.signal });
      started
        .on("drag", (event: DragEvent) => {
          const spot = spotOf(event);
          if (over.signal.aborted) return;
          if (!gesture && Math.hypot(spot.u - origin.u, spot.v - origin.v) <= LEAST_DRAG) return;
          if (!gesture) {
            view.dragging = true;
            view.point(undefined);
            context.root.focus({ preventScroll: true });
            if (brushes) gesture = brushAlong(view, axis, origin);
            else
              gesture =
                code === undefined ? dragAxis(view, axis, origin) : dragCategory(view, axis, code, origin);
          }
          gesture.move(spot, event.sourceEvent as MouseEvent);
        })
        .on("end", () => {
          if (over.signal.aborted) return;
          finish();
          gesture?.drop?.();
        });
    });
  select(drawing.element).call(dragging);
}

function dragAxis(view: Picture, index: number, origin: Spot): Gesture {
  const { axis, u: home } = at(view.layout.axes, index);
  return {
    move({ u }) {
      const { axes, step } = view.layout;
      const first = axes.find((placed) => !placed.axis.isCluster);
      const own = axes.find((placed) => placed.axis.key === axis.key);
      // The cluster axis stays first.
      if (axis.isCluster || !first || !own) return;
      const held = clamp(
        home + u - origin.u,
        Math.max(first.u - step / 3, 2),
        at(axes, axes.length - 1).u + 30,
      );
      view.grip({ key: axis.key, u: held });
      moveAxis(view.context.link, axis, Math.round((held - own.u) / step));
    },
  };
}

function dragCategory(view: Picture, index: number, code: number, origin: Spot): Gesture {
  const { layout, drawing, context } = view;
  const { axis, bars } = at(layout.axes, index);
  let drop: Drop | undefined;
  return {
    move({ v }, event) {
      view.grip({ key: axis.key, code, shift: clamp(v, layout.start - 10, layout.end) - origin.v });
      drop = dropAt(layout, index, code, v, canMerge(context.link, axis));
      if ("onto" in drop) {
        const { v: top, length, slot } = at(bars, drop.onto);
        drawing.showCue(layout, index, top + (length - slot) / 2, top + (length + slot) / 2);
        context.tooltip.show(event, [`Merge with ${at(axis.categories, drop.onto).label}`]);
      } else {
        drawing.showCue(layout, index, drop.v - 1, drop.v + 1);
        context.tooltip.hide();
      }
    },
    drop() {
      if (drop && "onto" in drop) merge(context.link, axis, [drop.onto, code]);
      else if (drop) moveCategory(context.link, axis, code, drop.place);
    },
  };
}

/** It sets the condition on its own axis and leaves those on the others. */
function brushAlong(view: Picture, index: number, origin: Spot): Gesture {
  const { layout, drawing, context } = view;
  const { axis } = at(layout.axes, index);
  const before = context.link.get("selection");
  return {
    move({ v }) {
      const end = clamp(v, layout.start, layout.end);
      const ids = touched(layout, index, origin.v, end).map((code) => idOf(axis, code));
      drawing.showCue(layout, index, origin.v, end);
      context.link.set({ selection: withCondition(before, axis.key, ids) });
    },
  };
}
