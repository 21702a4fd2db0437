/** The threshold slider, under a chart of how many rows stay unassigned at each value. */

import type { Context, Part } from "../context";
import { at, remembering } from "../ui/arrays";
import { button, needingKernel } from "../ui/controls";
import { html, on, svg } from "../ui/dom";
import { percent, rows } from "../ui/format";

const STEPS = 100;

export function thresholdSlider({ link }: Context): Part {
  const area = svg("path");
  const marker = svg("line", { y1: 0, y2: 1 });
  const chart = svg(
    "svg",
    { viewBox: `0 0 ${STEPS} 1`, preserveAspectRatio: "none", "aria-hidden": true },
    area,
    marker,
  );
  const slider = html("input", { type: "range", min: 0, max: 1, step: 1 / STEPS, "aria-label": "Threshold" });
  on(slider, { input: () => link.set({ threshold: slider.valueAsNumber }) });
  const reading = html("span", { class: "psc-reading" });
  const automatic = button("auto", () => link.set({ method: link.get("_panel").active, threshold: null }), {
    class: "psc-link",
    title: "Have the threshold chosen",
  });
  const heading = html(
    "div",
    { class: "psc-row" },
    html("span", { class: "psc-muted" }, "Threshold"),
    reading,
    automatic,
  );
  const title = "A row further than this from every seed stays unassigned. The grey shape shows how many do.";
  const drawArea = remembering((unassigned: number[] | null) => {
    const steps = unassigned?.map((size, step) => `H${step}V${1 - size / (unassigned[0] || 1)}`) ?? [];
    area.setAttribute("d", `M0,1${steps.join("")}V1Z`);
  });
  return {
    element: needingKernel(html("div", { class: "psc-threshold", title }, heading, chart, slider), link.live),
    update() {
      const { chosen, unassigned } = link.get("_panel");
      const { total } = link.get("_scene");
      const value = link.get("threshold") ?? Number(chosen.threshold ?? 0);
      const step = Math.floor(value * STEPS + 1e-9);
      const isOnStep = Math.abs(value * STEPS - step) < 1e-6;
      const left = unassigned && isOnStep ? at(unassigned, step) : null;
      const text = `${isOnStep ? value.toFixed(2) : value}${left === null ? "" : `: ${rows(left)} unassigned (${percent(left, total)})`}`;
      drawArea(unassigned);
      slider.value = String(value);
      slider.ariaValueText = reading.textContent = text;
      for (const end of ["x1", "x2"]) marker.setAttribute(end, String(value * STEPS));
      automatic.hidden = link.get("threshold") === null;
    },
  };
}
