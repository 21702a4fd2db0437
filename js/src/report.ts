/** The picture in a report. It has only the counts between neighbouring axes, since whole paths are rows. */

import { createContext } from "./context";
import { own } from "./model/brush";
import { Link, savedModel } from "./model/link";
import type { PairCounts, Scene } from "./model/scenes";
import type { Selection, State } from "./model/types";
import { ParallelSets } from "./parsets/view";
import { remembering } from "./ui/arrays";
import { html, on } from "./ui/dom";

/** The selected part of each table of pairs that has every selected axis. The others cannot tell. */
export function selectedPairs(scene: Scene, selection: Selection): PairCounts[] {
  const allowed = (key: string | null): boolean[] => {
    const ids = key === null ? undefined : own(selection, key);
    const categories = scene.axes.find((axis) => axis.key === key)?.categories;
    return categories?.map(({ id }) => !Array.isArray(ids) || ids.includes(id)) ?? [true];
  };
  return (scene.pairs ?? [])
    .filter(({ left, right }) =>
      Object.keys(selection).every((key) => [scene.color, left, right].includes(key)),
    )
    .map((pair) => {
      const [lefts, rights] = [allowed(pair.left), allowed(pair.right)];
      const cells = allowed(scene.color).flatMap((color) =>
        lefts.flatMap((left) => rights.map((right) => color && left && right)),
      );
      return { ...pair, counts: Float64Array.from(pair.counts, (count, cell) => (cells[cell] ? count : 0)) };
    });
}

/** Answers what the picture would ask of Python, and refuses the changes that it has no counts for. */
class ReportLink extends Link {
  private readonly highlight = remembering((scene: Scene, conditions: Selection) => ({
    scene_id: scene.scene_id,
    conditions,
    path_counts: null,
    pairs: selectedPairs(scene, conditions),
  }));

  override get<Name extends keyof State>(name: Name): State[Name] {
    if (name !== "_highlight") return super.get(name);
    return this.highlight(super.get("_scene"), super.get("selection")) as State[Name];
  }

  override ask<Result>(_request: string, details: object = {}): Promise<Result> {
    const { selection } = details as { selection: Selection };
    return Promise.resolve(selectedPairs(this.get("_scene"), selection) as Result);
  }

  override setParameters({ axes: _, ...changes }: Record<string, unknown>): void {
    const [scene, selection] = [this.get("_scene"), changes.selection as Selection | undefined];
    if (!selection || scene.paths || selectedPairs(scene, selection).length) super.setParameters(changes);
  }
}

/** The entry point of a page written by `report("x.html")`. */
export function showReport(state: Record<string, unknown>, host: HTMLElement): void {
  const root = html("div", { class: "psc", tabindex: -1, "data-theme": "light" });
  host.append(root);
  const { signal } = new AbortController();
  const link = new ReportLink(savedModel(state), false, () => picture.update());
  const context = createContext(root, link, signal);
  const picture = new ParallelSets(context);
  root.prepend(picture.element);
  on(root, { keydown: (event) => event.key === "Escape" && link.set({ selection: {} }) });
  addEventListener("resize", () => {
    context.width = root.clientWidth || context.width;
    picture.update();
  });
  picture.update();
}
