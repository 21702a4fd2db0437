/** A part of the page as an SVG file of its own: its drawings, canvases, backgrounds, rules and text. */

import { html, setAttributes, svg } from "./dom";
import { measurer, shortened } from "./text";

const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "opacity",
];
const FONT = ["font-family", "font-size", "font-weight", "font-style"];
const LETTERING = [...FONT, "text-anchor", "paint-order", "stroke-linejoin", "dominant-baseline"];
/** What is there only to be pointed at. */
const INTERACTIVE =
  ".psc-track, .psc-hit, .psc-cue, .psc-opener, .psc-hint, .psc-more, input, .psc-check, .psc-view-controls button:not(.psc-link)";

export function snapshot(part: Element, paper: string, margin = 0): Blob {
  // What scrolls is laid out in full for the moment.
  const scrolled = [...part.querySelectorAll("*")]
    .filter((element) => element.scrollLeft || element.scrollTop)
    .map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop }));
  const unrolled = [...part.querySelectorAll("*")].filter((element) =>
    /auto|scroll/.test(getComputedStyle(element).overflow),
  );
  for (const element of unrolled) element.classList.add("psc-unrolled");
  try {
    // Control characters can be in a table, but not in XML.
    const markup = new XMLSerializer().serializeToString(new Copy(part, paper, margin).file);
    return new Blob([markup.replace(/(?![\t\n\r])\p{Cc}/gu, "\ufffd")], { type: "image/svg+xml" });
  } finally {
    for (const element of unrolled) element.classList.remove("psc-unrolled");
    for (const { element, left, top } of scrolled) element.scrollTo(left, top);
  }
}

export async function rasterised(drawing: Blob): Promise<Blob> {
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

class Copy {
  readonly file = svg("svg");
  private readonly origin: DOMRect;
  private readonly probe = html("canvas").getContext("2d", { willReadFrequently: true });
  private right = 0;
  private bottom = 0;

  constructor(part: Element, paper: string, margin: number) {
    this.origin = part.getBoundingClientRect();
    this.add(part, this.file, Number.POSITIVE_INFINITY);
    const [width, height] = [Math.ceil(this.right) + margin, Math.ceil(this.bottom) + margin];
    setAttributes(this.file, { width, height, viewBox: `0 0 ${width} ${height}` });
    this.file.prepend(svg("rect", { width, height, fill: paper }));
  }

  /** `edge` is where an ancestor cuts its text off. */
  private add(element: Element, parent: SVGElement, edge: number): void {
    const style = getComputedStyle(element);
    if (style.display === "none" || style.visibility === "hidden" || element.matches(INTERACTIVE)) return;
    const rect = element.getBoundingClientRect();
    const group = style.opacity === "1" ? parent : parent.appendChild(svg("g", { opacity: style.opacity }));
    if (element instanceof SVGSVGElement) group.append(this.drawing(element));
    else if (element instanceof HTMLCanvasElement)
      group.append(
        svg("image", { ...this.box(rect), href: element.toDataURL(), preserveAspectRatio: "none" }),
      );
    else if (element instanceof HTMLSelectElement) {
      // A choice that has a label says what is drawn, such as which column goes across.
      const shown = element.closest(".psc-field") ? element.selectedOptions[0]?.text : undefined;
      if (shown)
        group.append(
          this.line(shortened(shown, rect.width, measurer(Number.parseFloat(style.fontSize))), rect, style),
        );
    } else {
      this.decorate(group, rect, style);
      const own = style.overflowX === "hidden" ? Math.min(edge, rect.right) : edge;
      for (const child of element.childNodes) {
        if (child instanceof Element) this.add(child, group, own);
        else if (child instanceof Text) this.write(group, child, style, own);
      }
    }
  }

  private drawing(original: SVGSVGElement): SVGElement {
    const copy = original.cloneNode(true) as SVGSVGElement;
    const originals = original.querySelectorAll("*");
    copy.querySelectorAll("*").forEach((element, index) => {
      const style = getComputedStyle(originals[index] as Element);
      if (style.display === "none" || style.visibility === "hidden" || element.matches(INTERACTIVE)) {
        element.remove();
        return;
      }
      const isText = element.matches("text, tspan");
      for (const name of ["tabindex", "role", "aria-pressed", "aria-haspopup", "style"])
        element.removeAttribute(name);
      for (const name of isText ? [...PAINT, ...LETTERING] : PAINT)
        element.setAttribute(name, this.plain(style.getPropertyValue(name)));
      if (isText) element.setAttribute("text-decoration", style.textDecorationLine);
    });
    setAttributes(copy, { ...this.box(original.getBoundingClientRect()), style: null, overflow: "visible" });
    return copy;
  }

  private decorate(parent: SVGElement, rect: DOMRect, style: CSSStyleDeclaration): void {
    if (!rect.width || !rect.height) return;
    const fill = this.plain(style.backgroundColor);
    const rx = Number.parseFloat(style.borderTopLeftRadius) || null;
    const { left, top, width, height } = rect;
    const rule = (side: string): number => Number.parseFloat(style.getPropertyValue(`border-${side}-width`));
    const isOutlined = ["top", "bottom", "left", "right"].every(rule);
    const stroke = isOutlined ? this.plain(style.borderTopColor) : null;
    if (stroke || fill !== "rgba(0, 0, 0, 0)")
      parent.append(svg("rect", { ...this.box(rect), rx, fill, stroke }));
    const sides = {
      top: new DOMRect(left, top, width, rule("top")),
      bottom: new DOMRect(left, top + height - rule("bottom"), width, rule("bottom")),
      left: new DOMRect(left, top, rule("left"), height),
      right: new DOMRect(left + width - rule("right"), top, rule("right"), height),
    };
    for (const [side, strip] of Object.entries(sides)) {
      if (isOutlined || !rule(side)) continue;
      parent.append(
        svg("rect", { ...this.box(strip), fill: this.plain(style.getPropertyValue(`border-${side}-color`)) }),
      );
    }
  }

  /** The lines of a text as the browser broke them. */
  private write(parent: SVGElement, node: Text, style: CSSStyleDeclaration, edge: number): void {
    const range = document.createRange();
    const lines: { text: string; rect: DOMRect }[] = [];
    for (const { 0: letter, index } of node.data.matchAll(/./gsu)) {
      range.setStart(node, index);
      range.setEnd(node, index + letter.length);
      const [rect, last] = [range.getBoundingClientRect(), lines.at(-1)];
      if (rect.right > edge + 1) {
        if (last) last.text = `${[...last.text].slice(0, -2).join("")}…`;
        break;
      }
      if (last && (!rect.width || rect.top < last.rect.bottom - rect.height / 2)) {
        last.text += letter;
        last.rect.width = Math.max(last.rect.width, rect.right - last.rect.left);
      } else if (letter.trim()) lines.push({ text: letter, rect });
    }
    for (const { text, rect } of lines) parent.append(this.line(text, rect, style));
  }

  private line(text: string, rect: DOMRect, style: CSSStyleDeclaration): SVGElement {
    const { x, y, height } = this.box(rect);
    const font = Object.fromEntries(FONT.map((name) => [name, style.getPropertyValue(name)]));
    const baseline = y + height / 2 + 0.35 * Number.parseFloat(style.fontSize);
    const look = { fill: this.plain(style.color), "text-decoration": style.textDecorationLine };
    return svg("text", { x, y: baseline, ...font, ...look }, text);
  }

  /** A place on the page as a place in the file, which grows to hold it. */
  private box({ left, top, width, height }: DOMRect) {
    const [x, y] = [left - this.origin.left, top - this.origin.top];
    this.right = Math.max(this.right, x + width);
    this.bottom = Math.max(this.bottom, y + height);
    return { x, y, width, height };
  }

  /** A mixed colour as rgba(), which every SVG reader knows. Any other value is left as it is. */
  private plain(value: string): string {
    if (!this.probe || !/^(color|ok|lab|lch)\w*\(/.test(value)) return value;
    this.probe.clearRect(0, 0, 1, 1);
    this.probe.fillStyle = value;
    this.probe.fillRect(0, 0, 1, 1);
    const [red, green, blue, alpha = 0] = this.probe.getImageData(0, 0, 1, 1).data;
    return `rgba(${red}, ${green}, ${blue}, ${Number((alpha / 255).toFixed(3))})`;
  }
}
