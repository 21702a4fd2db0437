/** Painting dots straight into pixels. The canvas's own arcs are too slow to turn tens of thousands. */

import type { Numbers } from "../../model/scenes";
import { at } from "../../ui/arrays";

export interface Dots {
  x: Float32Array;
  y: Float32Array;
  counts: Numbers;
  shades: Numbers;
  colors: string[];
  /** The selected part of each count, or null with no selection. */
  highlight: Numbers | null;
}

/** The radius of a dot of some count: areas follow counts, but none is too small to see or too large. */
export function sizer(counts: Numbers): (count: number) => number {
  let [least, most] = [Number.POSITIVE_INFINITY, 0];
  for (const count of counts) [least, most] = [Math.min(least, count), Math.max(most, count)];
  const smallest = counts.length > 5000 ? 1.3 : counts.length > 800 ? 2 : 3;
  const largest = Math.min(smallest * Math.sqrt(most / least), counts.length > 800 ? 9 : 22);
  return (count) => Math.max(smallest, largest * Math.sqrt(count / most));
}

function rgb(color: string): [number, number, number] {
  return [1, 3, 5].map((start) => Number.parseInt(color.slice(start, start + 2), 16)) as [
    number,
    number,
    number,
  ];
}

export function paint(
  image: ImageData,
  paper: string,
  scale: number,
  dots: Dots,
  radiusOf: (count: number) => number,
): void {
  const { data, width, height } = image;
  const [red, green, blue] = rgb(paper);
  new Uint32Array(data.buffer).fill(
    new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer)[0] as number,
  );
  const bytes = new Uint8Array(data.buffer);
  const inks = dots.colors.map(rgb);

  function layer(counts: Numbers, palette: number[][], opacity: number): void {
    for (let dot = 0; dot < counts.length; dot++) {
      const count = counts[dot] as number;
      if (!count) continue;
      const x = (dots.x[dot] as number) * scale;
      const y = (dots.y[dot] as number) * scale;
      const reach = radiusOf(count) * scale + 0.5;
      const ink = at(palette, dots.shades[dot] as number);
      const right = Math.min(width - 1, Math.floor(x + reach));
      const bottom = Math.min(height - 1, Math.floor(y + reach));
      for (let row = Math.max(0, Math.ceil(y - reach)); row <= bottom; row++) {
        for (let column = Math.max(0, Math.ceil(x - reach)); column <= right; column++) {
          const cover = reach - Math.sqrt((column - x) * (column - x) + (row - y) * (row - y));
          if (cover <= 0) continue;
          const share = cover < 1 ? cover * opacity : opacity;
          const pixel = (row * width + column) * 4;
          for (let channel = 0; channel < 3; channel++) {
            const old = bytes[pixel + channel] as number;
            bytes[pixel + channel] = old + ((ink[channel] as number) - old) * share + 0.5;
          }
        }
      }
    }
  }

  if (dots.highlight) {
    // Paler inks, not thinner ones, so that a dense cloud is as faint as a lone dot.
    const pale = inks.map((ink) =>
      rgb(paper).map((sheet, channel) => sheet + (at(ink, channel) - sheet) * 0.25),
    );
    layer(dots.counts, pale, 0.75);
  }
  layer(dots.highlight ?? dots.counts, inks, dots.highlight ? 0.9 : 0.75);
}
