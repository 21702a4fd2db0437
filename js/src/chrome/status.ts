/** Under the picture: progress, an error, and the notices, with the verdict and the warnings first. */

import type { Context, Part } from "../context";
import type { PanelNotice } from "../model/scenes";
import { remembering } from "../ui/arrays";
import { button, icon } from "../ui/controls";
import { fill, html, setAttributes } from "../ui/dom";

/** Until the list is unfolded it has this many notices, or more to show up to `MOST_PRESSING` warnings. */
const FEW = 3;
const MOST_PRESSING = 5;

function howManyAtFirst(notices: PanelNotice[]): number {
  const pressing = notices.findLastIndex(({ level }) => level !== "info") + 1;
  const few = Math.max(FEW, Math.min(pressing, MOST_PRESSING));
  // The button would take the line of the one notice that it hid.
  return notices.length <= few + 1 ? notices.length : few;
}

export function statusLine({ link }: Context, isCounting: () => boolean): Part {
  const error = html("div", { class: "psc-error", role: "alert" });
  const trace = html("pre", { class: "psc-code" });
  const details = html("details", { class: "psc-traceback" }, html("summary", {}, "Traceback"), trace);
  const list = html("ul", { class: "psc-notices", "aria-label": "Notices" });
  let unfolded = false;
  const more = button(
    "",
    () => {
      unfolded = !unfolded;
      update();
    },
    { class: "psc-link psc-more" },
  );
  const bar = html("progress", { max: 1, "aria-label": "Progress" });
  const doing = html("span");
  const working = html("div", { class: "psc-working" }, bar, doing);
  const showNotices = remembering((notices: PanelNotice[], all: boolean) => {
    const folded = notices.length - howManyAtFirst(notices);
    const items = notices.slice(0, notices.length - (all ? 0 : folded)).map(({ level, text }) => {
      const sign = icon(level);
      if (level === "warning")
        setAttributes(sign, { "aria-hidden": null, role: "img", "aria-label": "Warning" });
      return html("li", { "data-level": level }, sign, html("span", {}, text));
    });
    fill(list, ...items).hidden = !items.length;
    fill(more, all ? "Fewer notices" : `${folded} more notices`).hidden = !folded;
    more.ariaExpanded = String(all);
  });

  function update(): void {
    const progress = link.get("_progress");
    if (error.textContent !== link.get("_error")) error.textContent = link.get("_error");
    fill(trace, link.get("_traceback"));
    details.hidden = !link.get("_traceback");
    showNotices(link.get("_panel").notices, unfolded);
    working.hidden = !progress && !link.waiting && !isCounting();
    working.classList.toggle("psc-reported", Boolean(progress));
    doing.textContent = progress?.text ?? "Waiting for Python…";
    if (progress) bar.value = progress.share;
    else bar.removeAttribute("value");
  }

  return { element: html("div", { class: "psc-status" }, error, details, list, more, working), update };
}
