/** The tooltip and the menus. Both live inside the widget, so that they work in a shadow root. */

import { clamp } from "./arrays";
import { type Child, fill, focused, html, on, refill } from "./dom";

export type Anchor = MouseEvent | Element;

function place(overlay: HTMLElement, root: HTMLElement, anchor: Anchor): void {
  const frame = root.getBoundingClientRect();
  const box =
    anchor instanceof Element
      ? anchor.getBoundingClientRect()
      : new DOMRect(anchor.clientX + 14, anchor.clientY - 8, 0, 20);
  const { offsetWidth: width, offsetHeight: height } = overlay;
  const overhangs = box.left + width > frame.right;
  const left = overhangs && !(anchor instanceof Element) ? box.left - width - 28 : box.left;
  const top = box.bottom + 4 + height > frame.bottom ? box.top - height - 4 : box.bottom + 4;
  const x = clamp(left - frame.left, 0, frame.width - width);
  const y = clamp(top - frame.top, 0, frame.height - height);
  overlay.style.transform = `translate(${Math.round(x)}px, ${Math.round(y + root.scrollTop)}px)`;
}

export class Tooltip {
  private readonly element = html("div", { class: "psc-tooltip", role: "tooltip", hidden: true });

  constructor(private readonly root: HTMLElement) {
    root.append(this.element);
  }

  /** The first line is the heading. */
  show(anchor: Anchor, lines: (Child | Child[])[]): void {
    fill(this.element, ...lines.filter(Boolean).map((line) => html("div", {}, ...[line].flat())));
    this.element.hidden = false;
    this.move(anchor);
  }

  move(anchor: Anchor): void {
    if (!this.element.hidden) place(this.element, this.root, anchor);
  }

  hide(): void {
    this.element.hidden = true;
  }
}

export class Menu {
  private readonly element = html("div", { class: "psc-menu", role: "dialog", tabindex: -1, hidden: true });
  private opened: { anchor: Element; label: string; build: () => Child[]; follows: () => unknown } | null =
    null;
  private built = "";
  private lasts = (): boolean => true;

  constructor(
    private readonly root: HTMLElement,
    signal: AbortSignal,
  ) {
    root.append(on(this.element, { keydown: (event) => this.press(event) }));
    const closeFromOutside = (event: Event): void => {
      const path = event.composedPath();
      if (this.opened && !path.includes(this.element) && !path.includes(this.opened.anchor))
        this.close(false);
    };
    window.addEventListener("pointerdown", closeFromOutside, { signal, capture: true });
  }

  /** Opens, or closes if it is open at this anchor. It is built again whenever `follows` changes. */
  toggle(anchor: Element, label: string, build: () => Child[], follows: () => unknown = () => null): void {
    if (this.opened?.anchor === anchor) {
      this.close();
      return;
    }
    if (this.opened) this.close(false);
    this.opened = { anchor, label, build, follows };
    this.lasts = () => true;
    this.built = JSON.stringify(follows());
    this.element.setAttribute("aria-label", label);
    fill(this.element, ...build()).hidden = false;
    place(this.element, this.root, anchor);
    (this.controls()[0] ?? this.element).focus({ preventScroll: true });
  }

  /** Has the open menu close itself once what it was opened on has changed. */
  lastsWhile(holds: () => boolean): void {
    this.lasts = holds;
  }

  update(): void {
    if (this.opened && !this.lasts()) this.close(this.element.contains(focused(this.element)));
    if (!this.opened || this.built === JSON.stringify(this.opened.follows())) return;
    this.built = JSON.stringify(this.opened.follows());
    const scrolled = this.element.scrollTop;
    refill(this.element, ...this.opened.build());
    this.element.scrollTop = scrolled;
  }

  close(refocus = true): void {
    const anchor = this.opened?.anchor as HTMLElement | undefined;
    this.opened = null;
    fill(this.element).hidden = true;
    this.root.querySelector(".psc-toured")?.classList.remove("psc-toured");
    if (refocus) (anchor?.isConnected ? anchor : this.root).focus({ preventScroll: true });
  }

  private controls(): HTMLElement[] {
    return [...this.element.querySelectorAll<HTMLElement>(":is(button, input, select):enabled")];
  }

  private press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") this.close();
    else if (step && !(event.target instanceof HTMLSelectElement)) {
      const controls = this.controls();
      controls.at((controls.indexOf(focused(this.element) as HTMLElement) + step) % controls.length)?.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
