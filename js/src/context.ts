import type { Link } from "./model/link";
import { Menu, Tooltip } from "./ui/overlays";

/** What every part of one view of a widget shares. */
export interface Context {
  root: HTMLElement;
  /** Kept up to date, since measuring the root would make the browser lay the page out each time. */
  width: number;
  /** On a full screen with no view open, the height that is left for the picture. */
  fullHeight: number | null;
  link: Link;
  tooltip: Tooltip;
  menu: Menu;
  /** Aborted when the view is removed. */
  signal: AbortSignal;
}

export function createContext(root: HTMLElement, link: Link, signal: AbortSignal): Context {
  return {
    root,
    // A hidden output has no width yet.
    width: root.clientWidth || 900,
    fullHeight: null,
    link,
    signal,
    tooltip: new Tooltip(root),
    menu: new Menu(root, signal),
  };
}

/** A piece of the page that brings itself up to date with the traits. */
export interface Part {
  element: HTMLElement;
  update(): void;
}
