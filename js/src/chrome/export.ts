/** Pictures and code to take away. */

import type { Context } from "../context";
import type { ParallelSets } from "../parsets/view";
import { button, needingKernel } from "../ui/controls";
import { type Child, html, svg } from "../ui/dom";

const KEPT_STYLES = [
  ...["fill", "fill-opacity", "stroke", "stroke-width", "opacity"],
  ...["font-family", "font-size", "font-weight", "text-decoration-line"],
];

/** The picture as a file of its own, with what the style sheet gave it written in. */
function standalone(picture: SVGSVGElement, background: string): Blob {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const originals = picture.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(originals[index] as Element);
    const names = element.matches("text, tspan") ? KEPT_STYLES : KEPT_STYLES.slice(0, 5);
    for (const name of names) element.setAttribute(name.replace("-line", ""), style.getPropertyValue(name));
    for (const name of ["tabindex", "role", "aria-pressed", "aria-haspopup"]) element.removeAttribute(name);
  });
  for (const element of copy.querySelectorAll(".psc-track, .psc-hit, .psc-cue")) element.remove();
  copy.prepend(svg("rect", { width: "100%", height: "100%", fill: background }));
  // Control characters can be in a table, but not in XML.
  const markup = new XMLSerializer().serializeToString(copy).replace(/(?![\t\n\r])\p{Cc}/gu, "\ufffd");
  return new Blob([markup], { type: "image/svg+xml" });
}

async function rasterised(drawing: Blob): Promise<Blob> {
  const image = html("img", { src: URL.createObjectURL(drawing) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = html("canvas", { width: image.width * 2, height: image.height * 2 });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The browser could not make a PNG. Try SVG.")),
    ),
  );
}

function download(blob: Blob, name: string): void {
  const link = html("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}

export function exportItems({ link, menu, root }: Context, picture: ParallelSets): Child[] {
  const drawing = (): Blob => standalone(picture.drawing.element, getComputedStyle(root).backgroundColor);
  const output = html("pre", { class: "psc-code", hidden: true });
  const say = (text: string): void => {
    output.textContent = text;
    output.hidden = false;
  };
  const complain = (error: Error): void => say(error.message);
  const save = (blob: Blob, name: string): void => {
    download(blob, name);
    menu.close();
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
    button("Download SVG", () => save(drawing(), "parsets.svg")),
    button("Download PNG", () => rasterised(drawing()).then((blob) => save(blob, "parsets.png"), complain)),
    needingKernel(
      button("Copy the Python call", (pressed) => copy(pressed).catch(complain)),
      link.live,
    ),
    output,
  ];
}
