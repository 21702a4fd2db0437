/** Pictures and code to take away. */

import type { Context } from "../context";
import { button, needingKernel } from "../ui/controls";
import { type Child, fill, html } from "../ui/dom";
import { rasterised, snapshot } from "../ui/snapshot";

function download(blob: Blob, name: string): void {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

/** Buttons that download a part of the page as it now looks. `name` is that of the file, without its ending. */
export function downloadItems({ menu, root }: Context, part: Element, name: string, margin = 0): Child[] {
  const problem = html("p", { class: "psc-error", hidden: true });
  const drawing = (): Blob => snapshot(part, getComputedStyle(root).backgroundColor, margin);
  const save = (blob: Blob, ending: string): void => {
    download(blob, `${name}.${ending}`);
    menu.close();
  };
  const complain = (error: Error): void => {
    fill(problem, error.message).hidden = false;
  };
  return [
    button("Download SVG", () => save(drawing(), "svg")),
    button("Download PNG", () => rasterised(drawing()).then((blob) => save(blob, "png"), complain)),
    problem,
  ];
}

export function exportItems(context: Context, picture: Element): Child[] {
  const { link } = context;
  const output = html("pre", { class: "psc-code", hidden: true });
  const say = (text: string): void => {
    fill(output, text).hidden = false;
  };
  const copy = async (pressed: HTMLButtonElement): Promise<void> => {
    const code = await link.ask<string>("code");
    say(code);
    try {
      await navigator.clipboard.writeText(code);
      pressed.textContent = "Copied";
    } catch {
      // Frames and plain http have no clipboard.
      getSelection()?.selectAllChildren(output);
      pressed.textContent = "Copy the selected code with your keyboard";
    }
  };
  return [
    ...downloadItems(context, picture, "parsets"),
    needingKernel(
      button("Copy the Python call", (pressed) => copy(pressed).catch((error: Error) => say(error.message))),
      link.live,
    ),
    output,
  ];
}
