/** Accessible names that contain their visible text, so that speech input can call a mark by what it reads. */

function wordsOf(text: string): string {
  const words =
    text
      .replace(/\([^()]*\)/g, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return ` ${words.join(" ")} `;
}

/** Gives an element a name, followed by its own text unless the name already has it. */
export function setName(element: Element, name: string): void {
  element.setAttribute("aria-label", name);
  if (!element.textContent) return;
  // Without a space between them, two lines of an SVG or two blocks would be read as one word.
  for (const part of element.querySelectorAll("text, tspan, div, p")) {
    const before = part.previousSibling;
    if (before && !/\s$/.test(before.textContent ?? "")) part.before(" ");
  }
  const copy = element.querySelector("title") ? (element.cloneNode(true) as Element) : element;
  for (const title of copy.querySelectorAll("title")) title.remove();
  const visible = (copy.textContent ?? "").replace(/\s+/g, " ").trim();
  const isCovered = !wordsOf(visible).trim() || wordsOf(name).includes(wordsOf(visible));
  if (!isCovered) element.setAttribute("aria-label", `${name}; shown as ${visible}`);
}
