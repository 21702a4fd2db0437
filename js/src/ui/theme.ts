/** Following the host's light or dark theme, which `prefers-color-scheme` does not report. */

function isDark(host: HTMLElement): boolean {
  const declared = host.closest("[data-jp-theme-light]")?.getAttribute("data-jp-theme-light");
  if (declared) return declared === "false";
  if (host.closest(".dark, .vscode-dark, [theme=dark]")) return true;
  const [red = 0, green = 0, blue = 0] =
    getComputedStyle(host)
      .color.match(/[\d.]+/g)
      ?.map(Number) ?? [];
  return red + green + blue > 450;
}

export function followTheme(host: HTMLElement, root: HTMLElement, signal: AbortSignal): () => void {
  const apply = (): void => {
    root.dataset.theme = isDark(host) ? "dark" : "light";
  };
  const observer = new MutationObserver(apply);
  for (const element of [document.documentElement, document.body])
    observer.observe(element, { attributes: true });
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", apply, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
  apply();
  return apply;
}
