/** The row of tabs, and the one linked view that is open under it. */

import { downloadItems } from "../chrome/export";
import type { Context, Part } from "../context";
import { isAdding, own } from "../model/brush";
import type { OpenScene, ViewScenes } from "../model/scenes";
import { at, remembering } from "../ui/arrays";
import { button, iconButton, needingKernel } from "../ui/controls";
import { fill, html, on } from "../ui/dom";
import { setName } from "../ui/names";
import { VIEWS } from "./index";
import { controls } from "./shared";
import type { Tip, ViewContext } from "./view";

type AnyView = { element: HTMLElement; draw: (content: never, highlight: never, width: number) => void };
const PADDING = 8;

export function linkedViews(context: Context): Part {
  const { link } = context;
  const saved = link.get("view");
  const tabs = link.get("_panel").tabs.map(({ view: name, title }) => {
    const toggle = (): void => link.set({ view: link.get("view") === name ? null : name });
    return needingKernel(button(title, toggle, { role: "tab" }), link.live || name === saved);
  });
  const body = html("div", { class: "psc-view", role: "tabpanel" });
  const savedSelection = link.get("selection");
  const frozen = html(
    "p",
    { class: "psc-frozen" },
    "This view still shows the selection that was saved. Following a new one needs Python.",
  );
  const mark = listenToMarks(context, body);
  let mounts = 0;

  const open = remembering((name: string | null): AnyView | undefined => {
    if (name === null) return undefined;
    const options = () => own(link.get("_view_options"), name) ?? {};
    const setOptions = (changes: object): void => {
      if (link.live)
        link.set({ _view_options: { ...link.get("_view_options"), [name]: { ...options(), ...changes } } });
    };
    body.dataset.view = name;
    return VIEWS[name as keyof ViewScenes]({ ...context, options, setOptions, mark });
  });
  const draw = remembering(
    (view: AnyView, content: unknown, highlight: unknown, width: number, _outdating: string) => {
      explain(undefined);
      if (view.element.parentNode !== body) fill(body, view.element);
      view.draw(content as never, highlight as never, width);
      for (const group of body.querySelectorAll("[data-marks]")) {
        (group.querySelector(".psc-mark:focus") ?? group.querySelector(".psc-mark"))?.setAttribute(
          "tabindex",
          "0",
        );
      }
      for (const group of body.querySelectorAll<HTMLElement>(".psc-view-controls"))
        needingKernel(group, link.live);
    },
  );
  /** Says why a view does not apply. With null the body is emptied, and with undefined it is left alone. */
  const explain = remembering((scene: OpenScene | null | undefined) => {
    if (scene === null) fill(body);
    if (!scene) return;
    const { view, message, remedy } = scene;
    const { [view]: options = {}, ...others } = link.get("_view_options");
    const buttons = controls(
      remedy && button(remedy.label, () => link.setParameters(remedy.settings), { class: "psc-primary" }),
      !remedy &&
        Object.keys(options).length > 0 &&
        button("Reset this view", () => link.set({ _view_options: others }), { class: "psc-outlined" }),
    );
    fill(body, html("div", { class: "psc-message" }, message, needingKernel(buttons, link.live)));
  });

  const list = html("div", { class: "psc-tabs", role: "tablist", "aria-label": "Linked views" }, ...tabs);
  const download = iconButton("save", "Download this view", (anchor) =>
    context.menu.toggle(anchor, "Download this view", () =>
      downloadItems(context, body, `${link.get("view")}`, PADDING),
    ),
  );
  return {
    element: html("div", {}, html("div", { class: "psc-tab-row" }, list, download), frozen, body),
    update() {
      const [name, scene, highlight] = [
        link.get("view"),
        link.get("_view_scene"),
        link.get("_view_highlight"),
      ];
      link.get("_panel").tabs.forEach(({ view, title, about, obstacle }, index) => {
        const tab = at(tabs, index);
        tab.ariaSelected = String(view === name);
        tab.classList.toggle("psc-receded", obstacle !== null);
        if (!tab.disabled) tab.title = obstacle ?? about;
        if (view === name) body.ariaLabel = title;
      });
      download.hidden = name === null || scene?.view !== name || scene.message !== null;
      const view = open(name);
      body.hidden = !view;
      frozen.hidden = link.live || !view || link.get("selection") === savedSelection;
      if (!view || scene?.view !== name) explain(null);
      else if (scene.message !== null) explain(scene);
      else {
        // A view that was taken off the page is drawn again, whatever else has stayed the same.
        if (view.element.parentNode !== body) mounts++;
        const width = context.width - 2 * PADDING;
        draw(
          view,
          scene.content,
          highlight?.scene_id === scene.scene_id ? highlight.content : null,
          width,
          `${context.root.dataset.theme} ${mounts}`,
        );
      }
    },
  };
}

/** One set of listeners serves every mark. Within each `data-marks` group, arrow keys move between them. */
function listenToMarks({ tooltip }: Context, body: HTMLElement): ViewContext["mark"] {
  const marks = new WeakMap<Element, { tip: () => Tip; act?: (adding: boolean) => void }>();
  const elementAt = (event: Event) => (event.target as Element).closest<HTMLElement>(".psc-mark");
  const markAt = (event: Event) => marks.get(elementAt(event) ?? body);
  on(body, {
    pointermove: (event) => {
      const mark = markAt(event);
      if (mark && !event.buttons) tooltip.show(event, mark.tip());
      else if (!(event.target instanceof HTMLCanvasElement)) tooltip.hide();
    },
    pointerleave: () => tooltip.hide(),
    focusout: () => tooltip.hide(),
    click: (event) => markAt(event)?.act?.(isAdding(event)),
    keydown: (event) => {
      const element = elementAt(event);
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[
        event.key
      ];
      if (!element || event.defaultPrevented) return;
      if (step) {
        const all = [
          ...(element.closest("[data-marks]")?.querySelectorAll<HTMLElement>(".psc-mark") ?? [element]),
        ];
        const next = all.at((all.indexOf(element) + step) % all.length) ?? element;
        element.tabIndex = -1;
        next.tabIndex = 0;
        next.focus();
        tooltip.show(next, marks.get(next)?.tip() ?? []);
      } else if (event.key === "Enter" || event.key === " ") markAt(event)?.act?.(event.shiftKey);
      else return;
      event.preventDefault();
    },
  });
  return (element, name, tip, act) => {
    marks.set(element, { tip, act });
    element.classList.add("psc-mark");
    element.setAttribute("role", act ? "button" : "img");
    setName(element, name);
    element.setAttribute("tabindex", "-1");
    return element;
  };
}
