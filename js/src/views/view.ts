/** What a linked view is given, and what it must do. */

import type { Context } from "../context";
import type { ViewScenes } from "../model/scenes";
import type { Options } from "../model/types";
import type { Child } from "../ui/dom";

export type Tip = (Child | Child[])[];

export interface ViewContext extends Omit<Context, "width" | "fullHeight"> {
  /** What the view's own controls are set to. Setting them has Python describe the view again. */
  options(): Options;
  setOptions(changes: Options): void;
  /** Gives an element a name, a tooltip and an action, for the pointer and the keyboard alike. */
  mark<Target extends Element>(
    element: Target,
    name: string,
    tip: () => Tip,
    act?: (adding: boolean) => void,
  ): Target;
}

export interface View<Name extends keyof ViewScenes> {
  element: HTMLElement;
  /** `highlight` describes the selected rows, and is null when there are none. */
  draw: (
    content: ViewScenes[Name]["content"],
    highlight: ViewScenes[Name]["highlight"] | null,
    width: number,
  ) => void;
}
