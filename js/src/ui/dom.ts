/** Building elements. Children that are strings become text, never markup. */

export type Child = Node | string | null | false | undefined;
type Listeners = { [Type in keyof HTMLElementEventMap]?: (event: HTMLElementEventMap[Type]) => void };
type Attributes = Record<string, string | number | boolean | null | undefined>;

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    const isFlag = typeof value === "boolean" && !name.startsWith("aria-");
    const text = isFlag ? "" : String(value);
    if (value === null || value === undefined || (isFlag && !value)) element.removeAttribute(name);
    // Even an equal value would have the browser work out the element's style again.
    else if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return parent;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  return fill(element, ...children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  return fill(element, ...children);
}

export function on<Target extends Element>(element: Target, listeners: Listeners): Target {
  for (const [type, listener] of Object.entries(listeners)) {
    element.addEventListener(type, listener as EventListener);
  }
  return element;
}

/** The focused element, also inside a shadow root. */
export function focused(near: Node): Element | null {
  return (near.getRootNode() as Document | ShadowRoot).activeElement ?? null;
}

export function isFullScreen(element: Element): boolean {
  return element.matches(":fullscreen");
}

/** Replaces the children, and gives the focus back to the new element of the same name. */
export function refill(parent: Element, ...children: Child[]): void {
  const nameOf = (element: Element): string | null =>
    element.getAttribute("data-name") ?? element.getAttribute("aria-label") ?? element.textContent;
  const active = focused(parent);
  const name = active && parent.contains(active) ? nameOf(active) : null;
  fill(parent, ...children);
  if (name === null) return;
  const targets = [...parent.querySelectorAll<HTMLElement>("button:enabled, select, input, [tabindex]")];
  const target = targets.find((element) => nameOf(element) === name) ?? parent.closest<HTMLElement>(".psc");
  target?.focus({ preventScroll: true });
}

/** A cluster's label, by which Python knows it. */
export function badge(number: number | null): Child {
  return number !== null && html("span", { class: "psc-number" }, `${number} `);
}

export function swatch(color: string): HTMLElement {
  const element = html("span", { class: "psc-swatch" });
  element.style.background = color;
  return element;
}
