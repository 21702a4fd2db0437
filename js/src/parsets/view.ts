/** The parallel sets: from the traits to a layout, and from a layout to the screen. */

import { easeCubicOut } from "d3-ease";
import { type Timer, timer } from "d3-timer";
import type { Context, Part } from "../context";
import { only, sameConditions } from "../model/brush";
import type { Highlight, PairCounts, Scene, Settings } from "../model/scenes";
import type { Selection } from "../model/types";
import { remembering } from "../ui/arrays";
import { focused, html } from "../ui/dom";
import type { Anchor } from "../ui/overlays";
import { type Chart, chartOf } from "./chart";
import { Drawing, type Mark } from "./drawing";
import { type Flows, flowsOf, type HighlightCounts } from "./flows";
import { Keyboard } from "./keyboard";
import { type Layout, layOut } from "./layout";
import { describe, pickOf } from "./marks";
import { bandKey, blender, type Hold, holding } from "./motion";
import type { Picture } from "./picture";
import { listenToPointer } from "./pointer";
import { type HeightHandle, heightHandle } from "./resize";

const DURATION = 280;
const MOST_ANIMATED_RIBBONS = 1500;

export class ParallelSets implements Part, Picture {
  readonly drawing = new Drawing();
  readonly element = html("div", { class: "psc-picture" }, this.drawing.element);
  chart!: Chart;
  flows!: Flows;
  layout!: Layout;
  selected: HighlightCounts | null = null;
  /** Whether `selected` is out of date, because Python has yet to count the selection. */
  counting = false;
  dragging = false;
  private shown: Layout | undefined;
  private ribbonKeys: string[] = [];
  private animation: Timer | undefined;
  private hold: Hold | null = null;
  private pointed: Mark | undefined;
  private hovered: HighlightCounts | null = null;
  private asking = false;
  readonly handle: HeightHandle;
  private readonly keyboard: Keyboard;

  constructor(readonly context: Context) {
    this.keyboard = new Keyboard(this);
    this.handle = heightHandle(context, () => this.update());
    listenToPointer(this);
    context.signal.addEventListener("abort", () => this.animation?.stop());
  }

  update(): void {
    const { link } = this.context;
    const scene = link.get("_scene");
    this.chart = this.order(scene, link.get("axes"), link.get("category_order"), link.get("_cluster_order"));
    const keys = JSON.stringify(this.chart.axes.map((axis) => axis.key));
    this.flows = this.count(scene, keys, link.get("ribbons") === "tree");
    this.selected = this.select(this.flows, link.get("selection"), link.get("_highlight"), scene);
    const { width } = this.context;
    const height = this.handle.dragged ?? this.context.fullHeight ?? link.get("height");
    this.arrange(
      this.chart,
      this.flows,
      width,
      height,
      link.get("orientation") === "vertical",
      link.get("numbers"),
      link.get("pinned"),
    );
    this.drawing.showPicked(this.chart, link.get("selection"));
    this.showHighlight();
  }

  grip(hold: Hold | null): void {
    this.hold = hold;
    this.element.toggleAttribute("data-holding", hold !== null);
    if (hold) this.show(this.animation ? (this.shown ?? this.layout) : this.layout);
    else this.moveTo(this.layout, this.ribbonKeys, true);
  }

  point(mark: Mark | undefined, anchor?: Anchor): void {
    const { tooltip } = this.context;
    if (this.dragging) mark = undefined;
    if (mark === this.pointed) {
      if (anchor) tooltip.move(anchor);
      return;
    }
    this.pointed = mark;
    if (mark && anchor) tooltip.show(anchor, describe(this.chart, this.flows.bands, mark, this.selected));
    else tooltip.hide();
    const pick = mark ? pickOf(this.chart, this.flows.bands, mark) : [];
    const highlight = pick.length ? this.flows.highlight(only(pick), null) : null;
    // Until Python answers, the last highlight stays, so that the picture does not blink.
    if (pick.length && !highlight) this.askForHighlight();
    else this.hovered = highlight;
    this.showHighlight();
  }

  private readonly order = remembering(chartOf);

  private readonly count = remembering((scene: Scene, keys: string, tree: boolean) =>
    flowsOf(scene, JSON.parse(keys) as string[], tree),
  );

  private readonly select = remembering(
    (flows: Flows, selection: Selection, highlight: Highlight, scene: Scene): HighlightCounts | null => {
      this.counting = false;
      if (!Object.keys(selection).length) return null;
      const isLocal = (key: string): boolean =>
        scene.paths !== null && Array.isArray(selection[key]) && scene.axes.some((axis) => axis.key === key);
      const remote = Object.fromEntries(Object.entries(selection).filter(([key]) => !isLocal(key)));
      if (!Object.keys(remote).length) return flows.highlight(selection, null);
      if (highlight.scene_id === scene.scene_id && sameConditions(remote, highlight.conditions)) {
        return highlight.pairs
          ? flows.highlightPairs(highlight.pairs)
          : flows.highlight(selection, highlight.path_counts);
      }
      // Until Python answers, the last highlight stays.
      this.counting = true;
      return this.selected?.bands.length === flows.bands.length ? this.selected : null;
    },
  );

  private readonly arrange = remembering(
    (
      chart: Chart,
      flows: Flows,
      width: number,
      height: number | null,
      vertical: boolean,
      numbers: Settings["numbers"],
      pinned: string[],
    ) => {
      const layout = layOut(chart, flows.bands, { width, height, vertical, numbers });
      const sameFrame =
        this.layout?.vertical === vertical &&
        this.layout.width === layout.width &&
        this.handle.dragged === null;
      const hadFocus = this.drawing.element.contains(focused(this.element));
      this.layout = layout;
      this.handle.show(layout.height);
      this.pointed = undefined;
      this.hovered = null;
      this.context.tooltip.hide();
      this.drawing.build(chart, layout, pinned);
      this.moveTo(
        layout,
        flows.bands.map((band) => bandKey(chart, band)),
        sameFrame,
      );
      this.keyboard.restore(hadFocus);
    },
  );

  private moveTo(layout: Layout, ribbonKeys: string[], animate: boolean): void {
    const before = this.shown && { layout: this.shown, ribbonKeys: this.ribbonKeys };
    this.ribbonKeys = ribbonKeys;
    this.animation?.stop();
    this.animation = undefined;
    const calm =
      matchMedia("(prefers-reduced-motion: reduce)").matches || ribbonKeys.length > MOST_ANIMATED_RIBBONS;
    this.element.toggleAttribute("data-moving", Boolean(before && animate && !calm));
    if (!before || !animate || calm) {
      this.show(layout);
      return;
    }
    const blend = blender(before, { layout, ribbonKeys });
    this.show(blend(0));
    this.animation = timer((elapsed) => {
      if (elapsed < DURATION) this.show(blend(easeCubicOut(elapsed / DURATION)));
      else this.moveTo(layout, ribbonKeys, false);
    });
  }

  private show(layout: Layout): void {
    this.shown = holding(layout, this.hold);
    this.drawing.place(this.shown);
    this.showHighlight();
  }

  private showHighlight(): void {
    if (this.shown) this.paint(this.chart, this.shown, this.hovered ?? this.selected);
  }

  private readonly paint = remembering((chart: Chart, layout: Layout, highlight: HighlightCounts | null) =>
    this.drawing.highlight(chart, layout, highlight),
  );

  /** One question at a time, so that a sweep of the pointer does not pile up work for the kernel. */
  private askForHighlight(): void {
    const { pointed, flows } = this;
    const pick = pointed ? pickOf(this.chart, flows.bands, pointed) : [];
    if (this.asking || !pick.length) return;
    this.asking = true;
    const answered = (pairs: PairCounts[] | null): void => {
      this.asking = false;
      if (pointed !== this.pointed) this.askForHighlight();
      else if (pairs && flows === this.flows) {
        this.hovered = flows.highlightPairs(pairs);
        this.showHighlight();
      }
    };
    this.context.link
      .ask<PairCounts[]>("highlight", { selection: only(pick) })
      .then(answered, () => answered(null));
  }
}
