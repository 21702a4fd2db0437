/** The parallel sets as the pointer, the keyboard and the menus see them. */

import type { Context } from "../context";
import type { Anchor } from "../ui/overlays";
import type { Chart } from "./chart";
import type { Drawing, Mark } from "./drawing";
import type { Flows } from "./flows";
import type { Layout } from "./layout";
import type { Hold } from "./motion";

export interface Picture {
  readonly context: Context;
  readonly element: HTMLElement;
  readonly drawing: Drawing;
  readonly chart: Chart;
  readonly flows: Flows;
  /** Where things are, or are on their way to. */
  readonly layout: Layout;
  /** While true, the pointer highlights nothing. */
  dragging: boolean;
  /** Keeps an axis or a category under the pointer, or with null lets it settle. */
  grip(hold: Hold | null): void;
  /** Highlights the rows of a mark and describes them. */
  point(mark: Mark | undefined, anchor?: Anchor): void;
}
