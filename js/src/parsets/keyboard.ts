/** Everything that the pointer does, by keys. The picture is one tab stop, and arrows move within it. */

import { at, clamp } from "../ui/arrays";
import { on } from "../ui/dom";
import { idOf } from "./chart";
import type { Mark } from "./drawing";
import { canMerge, merge, moveAxis, moveCategory, pick } from "./edits";
import { from } from "./flows";
import { openAxisMenu, openClusterEditor, openTitleEditor } from "./menus";
import type { Picture } from "./picture";

export class Keyboard {
  /** Kept by key and id, since the elements are made anew with each layout. No id means the title. */
  private cursor: { key: string; id?: string } | undefined;
  private ribbon: number | undefined;
  private stop: SVGElement | undefined;

  constructor(private readonly view: Picture) {
    // Chromium makes a tab stop of any SVG element that listens for focus, so its wrapper listens.
    on(view.element, {
      keydown: (event) => {
        if (!this.press(event)) return;
        event.preventDefault();
        event.stopPropagation();
      },
      keyup: (event) => event.key === "Tab" && this.describe(),
      focusout: () => view.point(undefined),
      click: (event) => {
        const mark = view.drawing.markAt(event.target);
        if (mark && "axis" in mark) this.aim(mark.axis, mark.code);
        this.restore(true);
      },
    });
  }

  restore(focus: boolean, ribbon?: number): void {
    const { index, code } = this.position();
    const nodes = this.view.drawing.axes[index];
    this.ribbon = ribbon;
    const previous = this.stop;
    this.stop =
      ribbon === undefined
        ? (nodes?.categories[code ?? -1]?.group ?? nodes?.title)
        : this.view.drawing.ribbons[ribbon];
    this.stop?.setAttribute("tabindex", "0");
    if (focus) this.stop?.focus({ preventScroll: true });
    if (previous !== this.stop) previous?.removeAttribute("tabindex");
  }

  private position(): { index: number; code?: number } {
    const { axes } = this.view.chart;
    const index = Math.max(
      0,
      axes.findIndex((axis) => axis.key === this.cursor?.key),
    );
    const code = axes[index]?.categories.findIndex((category) => category.id === this.cursor?.id) ?? -1;
    return code < 0 ? { index } : { index, code };
  }

  private aim(index: number, code: number | undefined): void {
    const axis = at(this.view.chart.axes, index);
    this.cursor = code === undefined ? { key: axis.key } : { key: axis.key, id: idOf(axis, code) };
  }

  private mark(): Mark {
    const { index, code } = this.position();
    return this.ribbon === undefined ? { axis: index, code } : { ribbon: this.ribbon };
  }

  private describe(): void {
    this.view.point(this.mark(), this.stop);
  }

  /** Whether the key meant something here. */
  private press(event: KeyboardEvent): boolean {
    const { view } = this;
    const { link } = view.context;
    const { index, code } = this.position();
    const axis = at(view.chart.axes, index);
    const place = code === undefined ? -1 : at(axis.places, code);
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0;
    const down = { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0;
    const [across, along] = view.layout.vertical ? [down, sideways] : [sideways, down];
    const key = event.ctrlKey || event.metaKey || event.altKey ? "" : event.key.toLowerCase();
    if ((across || along) && event.shiftKey) {
      if (across) moveAxis(link, axis, across);
      else if (code !== undefined) moveCategory(link, axis, code, place + along);
    } else if (across || along) {
      const next = clamp(index + across, 0, view.chart.axes.length - 1);
      const { order } = at(view.chart.axes, next);
      this.aim(next, order[Math.min(place + along, order.length - 1)]);
      this.restore(true);
      this.describe();
    } else if (key === "enter" || key === " ") {
      view.point(undefined);
      if (code === undefined) openAxisMenu(view, index);
      else pick(view, this.mark(), event.shiftKey);
    } else if (key === "f2" && code === undefined) openTitleEditor(view, index);
    else if (code === undefined) return false;
    else if (key === "r") this.nextRibbon(index, code, event.shiftKey ? -1 : 1);
    else if (key === "f2") openClusterEditor(view, index, code);
    else if (key === "m") {
      const below = axis.order[place + 1];
      if (below !== undefined && canMerge(link, axis)) merge(link, axis, [code, below]);
    } else return false;
    return true;
  }

  /** Steps through the ribbons that leave a category, and back to the category. */
  private nextRibbon(index: number, code: number, step: number): void {
    const { ribbons } = this.view.layout;
    const leaving = [...ribbons.keys()]
      .filter((i) => at(ribbons, i).band.pair === index && from(at(ribbons, i).band) === code)
      .sort((a, b) => at(ribbons, a).v0 - at(ribbons, b).v0);
    const stops = [undefined, ...leaving];
    this.restore(true, stops.at((stops.indexOf(this.ribbon) + step) % stops.length));
    this.describe();
  }
}
