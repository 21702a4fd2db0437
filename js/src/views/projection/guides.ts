/** What is drawn over the dots to say where they are: axes in two dimensions, a box in three. */

import { scaleLinear } from "d3-scale";
import type { Scale } from "../../model/scenes";
import { at } from "../../ui/arrays";
import { svg } from "../../ui/dom";
import type { lettering } from "../shared";
import { type Camera, MARGIN, type Point, project } from "./camera";

type Text = ReturnType<typeof lettering>;

function segment([x1, y1]: Point, [x2, y2]: Point): SVGElement {
  return svg("line", { x1, y1, x2, y2, class: "psc-grid" });
}

function ticksOf({ low, high, ticks }: Scale, wanted: number): [share: number, label: string][] {
  const scale = scaleLinear([low, high], [0, 1]);
  const label = scale.tickFormat(wanted, Math.max(-low, high) >= 1e5 ? "~s" : "~f");
  return (ticks ?? scale.ticks(wanted).map((tick): [number, string] => [tick, label(tick)])).map(
    ([tick, text]) => [scale(tick), text],
  );
}

export function flatGuides(camera: Camera, scales: Scale[], titles: string[], text: Text): SVGElement[] {
  const [corner, [right], [, top]] = [
    project(camera, [0, 0]),
    project(camera, [1, 0]),
    project(camera, [0, 1]),
  ];
  const [left, bottom] = corner;
  const across = ticksOf(at(scales, 0), 7);
  return [
    segment(corner, [right, bottom]),
    segment(corner, [left, top]),
    ...across.map(([share, label]) =>
      text(label, (right - left) / across.length, {
        x: project(camera, [share, 0])[0],
        y: bottom + 13,
        "text-anchor": "middle",
        class: "psc-note",
      }),
    ),
    ...ticksOf(at(scales, 1), 5).map(([share, label]) =>
      text(label, MARGIN.left - 18, {
        x: left - 4,
        y: project(camera, [0, share])[1] + 4,
        "text-anchor": "end",
        class: "psc-note",
      }),
    ),
    text(at(titles, 0), right - left, {
      x: camera.origin[0],
      y: bottom + 29,
      "text-anchor": "middle",
      "font-weight": 600,
    }),
    text(at(titles, 1), bottom - top, {
      transform: `translate(10,${camera.origin[1]})rotate(-90)`,
      "text-anchor": "middle",
      "font-weight": 600,
    }),
  ];
}

export function boxGuides(camera: Camera, titles: string[], text: Text): SVGElement[] {
  const corner = (bits: number): Point => project(camera, [bits & 1, (bits >> 1) & 1, bits >> 2]);
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].filter((step) => !(bits & step)).map((step) => segment(corner(bits), corner(bits | step))),
  );
  const labels = titles.map((title, dimension) => {
    const [x, y] = project(
      camera,
      [0, 1, 2].map((other) => (other === dimension ? 0.6 : -0.03)),
    );
    return text(title, 150, { x, y: y + 4, "text-anchor": "middle", "font-weight": 600, class: "psc-halo" });
  });
  return [...edges, ...labels];
}
