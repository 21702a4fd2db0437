/** From a dot's place in the unit square or cube to the screen, and from the screen back to the data. */

import type { Lasso, Numbers, Scale } from "../../model/scenes";
import { at } from "../../ui/arrays";

export type Point = [x: number, y: number];

/** screen = origin + rows · (place − 0.5) */
export interface Camera {
  origin: Point;
  rows: [number[], number[]];
}

export const MARGIN = { left: 62, right: 8, top: 6, bottom: 34 };

export function flatCamera(width: number, height: number): Camera {
  const [across, up] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  return {
    origin: [MARGIN.left + across / 2, MARGIN.top + up / 2],
    rows: [
      [across, 0],
      [0, -up],
    ],
  };
}

/** Turned about the upright second dimension, then tipped towards the viewer. */
export function turnedCamera(width: number, height: number, yaw: number, pitch: number): Camera {
  const [wide, tall] = [Math.min(width * 0.62, height * 1.15), height * 0.62];
  const across = [Math.cos(yaw), 0, -Math.sin(yaw)];
  const up = [-Math.sin(yaw) * Math.sin(pitch), Math.cos(pitch), -Math.cos(yaw) * Math.sin(pitch)];
  return {
    origin: [width / 2, height / 2],
    rows: [across.map((one) => one * wide), up.map((one) => -one * tall)],
  };
}

export function project({ origin, rows }: Camera, place: number[]): Point {
  return origin.map((start, side) =>
    place.reduce((total, one, i) => total + (one - 0.5) * at(at(rows, side), i), start),
  ) as Point;
}

/** One side of the screen for every dot. */
export function projectAll({ origin, rows }: Camera, places: Numbers[], side: 0 | 1): Float32Array {
  const result = new Float32Array(at(places, 0).length).fill(origin[side]);
  places.forEach((along, dimension) => {
    const factor = at(rows[side], dimension);
    for (let dot = 0; dot < result.length; dot++)
      result[dot] = (result[dot] as number) + ((along[dot] as number) - 0.5) * factor;
  });
  return result;
}

/** A polygon on the screen in the data's own units, so that Python can test every row against it. */
export function inData(
  { origin, rows }: Camera,
  scales: Scale[],
  corners: Point[],
): Pick<Lasso, "plane" | "polygon"> {
  const plane = rows.map((row) => row.map((factor, i) => factor / (at(scales, i).high - at(scales, i).low)));
  const shift = plane.map((row) =>
    row.reduce((total, factor, i) => total + (factor * (at(scales, i).low + at(scales, i).high)) / 2, 0),
  );
  const isFlat = scales.length === 2;
  const convert = (value: number, side: number): number =>
    (value - at(origin, side) + at(shift, side)) / (isFlat ? at(at(plane, side), side) : 1);
  return { plane: isFlat ? null : plane, polygon: corners.map((corner) => corner.map(convert) as Point) };
}
