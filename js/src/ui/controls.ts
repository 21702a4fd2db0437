/** The few kinds of control that the toolbar, the panel and the views are made of. */

import { NEEDS_KERNEL } from "../model/link";
import { type Child, html, on, svg } from "./dom";

const ICONS = {
  settings: "M2 4.5h12M2 11.5h12M6 2.5v4M10.5 9.5v4",
  untangle: "M2 4c5 0 7 8 12 8M2 12c2.2 0 3.8-1.5 5-3M14 4c-2.2 0-3.8 1.5-5 3",
  display: "M8 2.5a5.5 5.5 0 1 0 0 11a5.5 5.5 0 1 0 0-11v11M8 5.5h4.5M8 8h5.5M8 10.5h4.5",
  save: "M8 2v8M5 7l3 3 3-3M3 13h10",
  undo: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
  redo: "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
  close: "M4 4l8 8M12 4l-8 8",
  expand: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  verdict: "M8 2a6 6 0 1 0 0 12A6 6 0 1 0 8 2M8 7.6v3.4M8 5.1v.1",
  warning: "M8 2.2L14.3 13.3H1.7ZM8 6.6v3M8 11.4v.1",
  info: "M8 7.6v.8",
  help: "M5.5 5.8a2.5 2.5 0 1 1 3.7 2.2C8.4 8.5 8 9 8 10M8 12.6v.4",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  return svg(
    "svg",
    { class: "psc-icon", viewBox: "0 0 16 16", "aria-hidden": true },
    svg("path", { d: ICONS[name] }),
  );
}

export function button(
  content: Child | Child[],
  press: (button: HTMLButtonElement, event: MouseEvent) => void,
  attributes: Parameters<typeof html>[1] = {},
): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...[content].flat());
  return on(element, { click: (event) => press(element, event) });
}

export function iconButton(
  name: keyof typeof ICONS,
  label: string,
  press: (button: HTMLButtonElement) => void,
) {
  return button(icon(name), press, { "aria-label": label, title: label });
}

export function choice<Value>(
  label: string,
  options: [value: Value, text: string][],
  current: Value,
  choose: (value: Value) => void,
): HTMLSelectElement {
  const element = html(
    "select",
    { "aria-label": label },
    ...options.map(([, text]) => html("option", {}, text)),
  );
  element.selectedIndex = Math.max(
    0,
    options.findIndex(([value]) => value === current),
  );
  return on(element, { change: () => choose((options[element.selectedIndex] as [Value, string])[0]) });
}

export function checkbox(
  label: string,
  checked: boolean,
  toggle: (checked: boolean) => void,
): HTMLLabelElement {
  const box = html("input", { type: "checkbox", checked, "aria-label": label });
  on(box, { change: () => toggle(box.checked) });
  return html("label", { class: "psc-check", title: label }, box, html("span", {}, label));
}

export function field(label: string, ...controls: Child[]): HTMLElement {
  return html("div", { class: "psc-field" }, html("span", { class: "psc-muted" }, label), ...controls);
}

/** On a saved page, disables the controls in `element` and says why. */
export function needingKernel<Target extends HTMLElement>(element: Target, live: boolean): Target {
  if (live) return element;
  for (const control of [element, ...element.querySelectorAll<HTMLElement>("button, input, label, select")]) {
    if ("disabled" in control) control.disabled = true;
    control.title = NEEDS_KERNEL;
  }
  return element;
}
