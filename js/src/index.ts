import { settingsPanel } from "./chrome/panel";
import { statusLine } from "./chrome/status";
import { toolbar } from "./chrome/toolbar";
import { createContext } from "./context";
import { Link, type Model, savedModel } from "./model/link";
import { ParallelSets } from "./parsets/view";
import { html, isFullScreen, on } from "./ui/dom";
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
  const context = createContext(root, link, signal);
  const picture = new ParallelSets(context);
  const panel = settingsPanel(context);
  const bar = toolbar(context, picture, panel);
  const status = statusLine(context, () => picture.counting);
  const views = linkedViews(context);
  root.prepend(
    bar.element,
    panel.element,
    picture.element,
    picture.handle.element,
    status.element,
    views.element,
  );

  function update(): void {
    picture.update();
    // These report what the picture has counted.
    for (const part of [bar, panel, status, views]) part.update();
    const fullHeight = isFullScreen(root) && link.get("view") === null ? heightLeft() : null;
    if (fullHeight !== context.fullHeight) {
      context.fullHeight = fullHeight;
      picture.update();
    }
    context.menu.update();
  }

  function heightLeft(): number {
    const legend = picture.drawing.element.height.baseVal.value - picture.layout.height;
    const others = [bar, panel, status, views].reduce(
      (total, { element }) => total + element.offsetHeight,
      0,
    );
    return Math.floor(root.clientHeight - others - legend - 20);
  }

  on(root, {
    fullscreenchange: update,
    keydown: (event) => {
      // The attribute alone does not keep plain keys, pressed on SVG elements, from JupyterLab.
      if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
      if (event.key !== "Escape") return;
      context.tooltip.hide();
      link.set({ selection: {} });
    },
  });
  const resizing = new ResizeObserver(() => {
    if (!root.clientWidth || (context.width === root.clientWidth && !isFullScreen(root))) return;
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

export { showReport } from "./report";

/** Whether this is a page that nbconvert or `embed_minimal_html` wrote, which has no Python to answer. */
function isEmbedded({ widget_manager: manager }: Model): boolean {
  const stored = document.querySelector('script[type="application/vnd.jupyter.widget-state+json"]');
  return stored !== null && manager !== undefined && !("kernel" in manager);
}

export default {
  render: ({ model, el }: { model: Model; el: HTMLElement }) => mount(model, el, !isEmbedded(model)),
};
