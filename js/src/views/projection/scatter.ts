/** The canvas of dots, which can be lassoed, turned and asked about, by pointer or by keys. */

import { drag } from "d3-drag";
import { pointer, select } from "d3-selection";
import { isAdding } from "../../model/brush";
import type { Numbers, Scale } from "../../model/scenes";
import { at, clamp } from "../../ui/arrays";
import { fill, html, on, setAttributes, svg } from "../../ui/dom";
import { lettering } from "../shared";
import { type Camera, flatCamera, type Point, projectAll, turnedCamera } from "./camera";
import { boxGuides, flatGuides } from "./guides";
import { type Dots, paint, sizer } from "./paint";

export interface Cloud {
  places: Numbers[];
  scales: Scale[];
  titles: string[];
  counts: Numbers;
  shades: Numbers;
  colors: string[];
  highlight: Numbers | null;
}

export interface ScatterEvents {
  lasso(camera: Camera, corners: Point[], adding: boolean): void;
  hover(dot: number | null, event: MouseEvent): void;
  inspect(dot: number | null): void;
}

export const HEIGHT = 340;
const MOST_CORNERS = 1000;
const KEYS =
  "Arrows move the cross, Space drops a corner of a lasso, and Enter closes it or shows the nearest dot. Shift and the arrows turn three dimensions.";

export class Scatter {
  /** Whether a drag in three dimensions turns them. With Shift it does the other thing. */
  turns = true;
  private readonly canvas = html("canvas", {
    tabindex: 0,
    role: "application",
    "aria-label": `Scatter. ${KEYS}`,
  });
  private readonly guides = svg("g");
  private readonly trace = svg("polygon", { class: "psc-cue" });
  private readonly cross = svg("path", { class: "psc-cross" });
  private readonly overlay = svg(
    "svg",
    { height: HEIGHT, "aria-hidden": true },
    this.guides,
    this.trace,
    this.cross,
  );
  readonly element = html("div", { class: "psc-scatter" }, this.canvas, this.overlay);
  private readonly text = lettering();
  private angles = { yaw: 0.6, pitch: 0.35 };
  private corners: Point[] = [];
  private cursor: Point = [200, HEIGHT / 2];
  private shown:
    | { cloud: Cloud; width: number; paper: string; image: ImageData; radiusOf: (count: number) => number }
    | undefined;
  private camera = flatCamera(0, 0);
  private dots: Dots | undefined;

  constructor(private readonly events: ScatterEvents) {
    on(this.canvas, {
      pointermove: (event) =>
        events.hover(event.buttons ? null : this.nearest(pointer(event, this.canvas), 8), event),
      click: (event) => events.inspect(this.nearest(pointer(event, this.canvas), 8)),
      keydown: (event) => this.press(event) && event.preventDefault(),
      blur: () => this.cross.removeAttribute("d"),
    });
    const dragging = drag<HTMLCanvasElement, unknown>()
      .container(() => this.canvas)
      .clickDistance(3)
      .on("start", (started) => {
        const turning = this.shown?.cloud.places.length === 3 && this.turns !== started.sourceEvent.shiftKey;
        this.canvas.focus({ preventScroll: true });
        this.corners = turning ? [] : [[started.x, started.y]];
        started.on("drag", ({ x, y, dx, dy }: { x: number; y: number; dx: number; dy: number }) => {
          if (turning) this.turn(dx, dy);
          else this.addCorner([x, y]);
        });
        started.on("end", () =>
          this.closeLasso(this.shown?.cloud.places.length === 2 && isAdding(started.sourceEvent)),
        );
      });
    select(this.canvas).call(dragging);
  }

  show(cloud: Cloud, width: number, paper: string): void {
    const scale = Math.min(devicePixelRatio, 2);
    const size = { width: Math.round(width * scale), height: Math.round(HEIGHT * scale) };
    const image =
      this.shown?.image.width === size.width ? this.shown.image : new ImageData(size.width, size.height);
    if (image !== this.shown?.image) setAttributes(this.canvas, size);
    this.element.style.cssText = `width: ${width}px; height: ${HEIGHT}px`;
    setAttributes(this.overlay, { width });
    this.shown = { cloud, width, paper, image, radiusOf: sizer(cloud.counts) };
    this.paint();
  }

  private paint(): void {
    if (!this.shown) return;
    const { cloud, width, paper, image, radiusOf } = this.shown;
    const isFlat = cloud.places.length === 2;
    const camera = isFlat
      ? flatCamera(width, HEIGHT)
      : turnedCamera(width, HEIGHT, this.angles.yaw, this.angles.pitch);
    this.camera = camera;
    this.dots = { ...cloud, x: projectAll(camera, cloud.places, 0), y: projectAll(camera, cloud.places, 1) };
    paint(image, paper, image.width / width, this.dots, radiusOf);
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    fill(
      this.guides,
      ...(isFlat
        ? flatGuides(camera, cloud.scales, cloud.titles, this.text)
        : boxGuides(camera, cloud.titles, this.text)),
    );
  }

  private turn(dx: number, dy: number): void {
    this.angles = { yaw: this.angles.yaw - dx / 120, pitch: clamp(this.angles.pitch - dy / 120, -1.5, 1.5) };
    this.paint();
  }

  private addCorner(corner: Point): void {
    const last = this.corners.at(-1);
    if (last && Math.hypot(corner[0] - last[0], corner[1] - last[1]) < 3) return;
    if (this.corners.push(corner) > MOST_CORNERS)
      this.corners = this.corners.filter((_, index) => index % 2 === 0);
    this.trace.setAttribute("points", this.corners.join(" "));
  }

  private closeLasso(adding: boolean): void {
    if (this.corners.length > 2) this.events.lasso(this.camera, this.corners, adding);
    this.corners = [];
    this.trace.removeAttribute("points");
  }

  private nearest([x, y]: Point, reach: number): number | null {
    const { dots, shown } = this;
    let [found, least] = [null as number | null, reach];
    for (let dot = 0; dots && shown && dot < dots.x.length; dot++) {
      const [dx, dy] = [at(dots.x, dot) - x, at(dots.y, dot) - y];
      const distance = Math.sqrt(dx * dx + dy * dy) - shown.radiusOf(at(dots.counts, dot)) * 0.8;
      if (distance < least) [found, least] = [dot, distance];
    }
    return found;
  }

  private press(event: KeyboardEvent): boolean {
    const step = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] }[
      event.key
    ] as Point | undefined;
    if (event.key === "Escape") {
      this.corners = [];
      this.closeLasso(false);
      return false;
    }
    if (step && event.shiftKey) this.turn(...step);
    else if (step)
      this.cursor = [
        clamp(this.cursor[0] + step[0], 0, this.shown?.width ?? 0),
        clamp(this.cursor[1] + step[1], 0, HEIGHT),
      ];
    else if (event.key === " ") this.addCorner(this.cursor);
    else if (event.key !== "Enter") return false;
    else if (this.corners.length) this.closeLasso(event.shiftKey);
    else this.events.inspect(this.nearest(this.cursor, Number.POSITIVE_INFINITY));
    this.cross.setAttribute("d", `M${this.cursor}m-8,0h16m-8,-8v16`);
    return true;
  }
}
