import { settingsPanel } from "./chrome/panel";
import { statusLine } from "./chrome/status";
import { toolbar } from "./chrome/toolbar";
import type { Context, Part } from "./context";
import { Link, type Model, savedModel } from "./model/link";
import { ParallelSets } from "./parsets/view";
import { html, on } from "./ui/dom";
import { Menu, Tooltip } from "./ui/overlays";
import { followTheme } from "./ui/theme";
import { linkedViews } from "./views/tabs";

function mount(model: Model, host: HTMLElement, live: boolean): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  // Without the attribute, JupyterLab takes keys pressed here as its own shortcuts.
  const root = html("div", { class: "psc", tabindex: -1, "data-lm-suppress-shortcuts": "true" });
  host.append(root);
  const applyTheme = followTheme(host, root, signal);
  const link = new Link(model, live, update);
  // A hidden output has no width yet.
  const width = root.clientWidth || 900;
  const context: Context = {
    root,
    width,
    link,
    signal,
    tooltip: new Tooltip(root),
    menu: new Menu(root, signal),
  };
  const picture = new ParallelSets(context);
  const panel = settingsPanel(context);
  const parts: Part[] = [
    toolbar(context, picture, panel),
    panel,
    picture,
    statusLine(context, () => picture.counting),
    linkedViews(context),
  ];
  root.prepend(...parts.map((part) => part.element));

  function update(): void {
    // The toolbar reports what the picture has counted.
    picture.update();
    for (const part of parts) if (part !== picture) part.update();
    context.menu.update();
  }

  on(root, {
    keydown: (event) => {
      // The attribute alone does not keep plain keys, pressed on SVG elements, from JupyterLab.
      if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
      if (event.key !== "Escape") return;
      context.tooltip.hide();
      link.set({ selection: {} });
    },
  });
  const resizing = new ResizeObserver(() => {
    if (!root.clientWidth || context.width === root.clientWidth) return;
    context.width = root.clientWidth;
    applyTheme();
    // Drawing changes the height, which an observer may not do in its own callback.
    requestAnimationFrame(() => signal.aborted || update());
  });
  resizing.observe(root);
  update();
  return () => {
    controller.abort();
    resizing.disconnect();
    link.close();
    root.remove();
  };
}

/** The entry point of a page saved with `save("x.html")`. */
export function showSaved(state: Record<string, unknown>, host: HTMLElement): void {
  mount(savedModel(state), host, false);
}

export default {
  render: ({ model, el }: { model: Model; el: HTMLElement }) => mount(model, el, true),
};
