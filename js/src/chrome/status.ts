/** The line under the picture: progress, an error, or what was chosen for the user. */

import type { Context, Part } from "../context";
import type { PanelNotice } from "../model/scenes";
import { remembering } from "../ui/arrays";
import { button } from "../ui/controls";
import { fill, html } from "../ui/dom";

export function statusLine({ link }: Context, isCounting: () => boolean): Part {
  const error = html("div", { class: "psc-error", role: "alert" });
  const notices = button(
    "",
    () => notices.setAttribute("aria-expanded", String(notices.ariaExpanded !== "true")),
    {
      class: "psc-notices",
      "aria-expanded": false,
    },
  );
  const bar = html("progress", { max: 1, "aria-label": "Progress" });
  const doing = html("span");
  const working = html("div", { class: "psc-working" }, bar, doing);
  const showNotices = remembering((all: PanelNotice[]) => {
    const texts = all.map(({ text }) => text);
    fill(notices, ...texts.map((text) => html("span", {}, `${text} `))).title = texts.join("\n");
  });
  return {
    element: html("div", { class: "psc-status" }, error, notices, working),
    update() {
      const progress = link.get("_progress");
      if (error.textContent !== link.get("_error")) error.textContent = link.get("_error");
      showNotices(link.get("_panel").notices);
      notices.hidden = !link.get("_panel").notices.length || Boolean(link.get("_error"));
      working.hidden = !progress && !link.waiting && !isCounting();
      working.classList.toggle("psc-reported", Boolean(progress));
      doing.textContent = progress?.text ?? "Waiting for Python…";
      if (progress) bar.value = progress.share;
      else bar.removeAttribute("value");
    },
  };
}
