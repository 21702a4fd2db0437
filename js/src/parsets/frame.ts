/**
 * The room that a chart needs for its text, and so its size. scenes/_frame.py does the same for pictures made
 * without a browser. Both estimate text by its number of letters, so that they agree exactly.
 */

import { max, sum } from "d3-array";
import type { Settings } from "../model/scenes";
import { clamp } from "../ui/arrays";
import { type Chart, type ChartAxis, headingOf } from "./chart";

export const BAR = 10;
export const PAD = 4;
export const MARGIN = 6;
/** The room for a cluster's label, between its name and its bar. */
export const BADGE = 24;
export const OPENING = 16;
export const NAME_LINES = 6;
const SLOT = 16;
const FOOT = 16;
const LEAST_STEP = 60;
/** Long names take more lines before they bring axes closer than this. */
const GOOD_STEP = 130;
/** Closer than this, axes get smaller text. */
const ROOMY_STEP = 84;
/** In ems. */
const LETTER = 0.57;
/** Labels give up lines before they make an axis longer than this. */
const MOST_SPAN = 1000;
const NOTES = { count: " 0,000", percent: " 00%", both: " 0,000 (00%)" };

export interface Room {
  width: number;
  /** Null to fit the content. */
  height: number | null;
  vertical: boolean;
  numbers: Settings["numbers"];
}

export interface Frame extends Room {
  height: number;
  fontSize: number;
  /** Where the openings that titles share end, and the picture begins. */
  top: number;
  /** Where the axes start and end, where the first one stands, and the distance between two of them. */
  start: number;
  end: number;
  first: number;
  step: number;
  /** Whether the clusters have no room for their names, which then go in the legend. */
  namesInLegend: boolean;
  /** For each axis and category, the length that its label needs. */
  leastSlots: number[][];
}

export function frameOf(chart: Chart, room: Room): Frame {
  const top = chart.openings.length ? chart.openings.length * OPENING + PAD : 0;
  return (room.vertical ? verticalFrame : horizontalFrame)(chart, room, top);
}

function horizontalFrame(chart: Chart, room: Room, top: number): Frame {
  const pairs = chart.axes.length - 1;
  // Nothing here depends on the order of the axes, so the frame holds still while one is dragged.
  const columns = chart.axes.filter((axis) => !axis.isCluster);
  const word = max(columns, wordWidth) ?? LEAST_STEP;
  const leastLast = word + 8;
  const beyond = pairs * word + leastLast;
  const first = chart.axes[0]?.isCluster ? namesWidth(chart.axes[0], room.width, pairs, beyond) : 16;
  const texts = columns.flatMap((axis) => [headingOf(axis), ...axis.categories.map(({ label }) => label)]);
  const wanted = widthOf([NOTES[room.numbers], ...texts]);
  const last = clamp(Math.min((room.width - first) / (pairs + 1), wanted + 36), leastLast, 190);
  const step = Math.max((room.width - first - last) / Math.max(pairs, 1), LEAST_STEP);
  const fontSize = step < ROOMY_STEP ? 10 : 12;
  const line = fontSize + 2;
  const beside = Math.min(last, step) - 6;
  const titleLines = chart.axes.map(
    (axis) => Math.min(linesOf(headingOf(axis), beside, fontSize + 2), 6) + Number(axis.reversed),
  );
  const start = top + Math.max(...titleLines, 2) * line + 14;
  const foot = MARGIN + (chart.axes.some((axis) => axis.simplified) ? FOOT : 0);
  const given = room.height === null ? null : room.height - start - foot;
  const leastSlots = chart.axes.map((axis) => {
    const width = axis.isCluster ? first - BADGE - 16 : beside - BAR;
    const wanted = axis.categories.map(({ label }) => linesOf(label + NOTES[room.numbers], width, fontSize));
    for (let most = axis.isCluster ? NAME_LINES : axis.painted ? 2 : 5; ; most--) {
      const slots = wanted.map((lines) => Math.max(Math.min(lines, most) * line, SLOT));
      if (most === 1 || lengthOf(slots) <= (given === null ? MOST_SPAN : 0.85 * given)) return slots;
    }
  });
  const need = max(leastSlots, lengthOf) ?? 0;
  const span = Math.max(
    given ?? Math.max(clamp(need + 240, clamp(0.3 * room.width, 300, 420), 520), need + 100),
    need + 20,
  );
  const size = { width: Math.max(room.width, first + pairs * step + last), height: start + span + foot };
  return {
    ...room,
    ...size,
    fontSize,
    top,
    start,
    end: start + span,
    first,
    step,
    namesInLegend: false,
    leastSlots,
  };
}

/** As wide as the longest name, as far as that leaves the axes their room. */
function namesWidth(clusters: ChartAxis, width: number, pairs: number, beyond: number): number {
  const longest = widthOf(clusters.categories.map(({ label }) => label));
  const most = Math.min(width * 0.28, clamp(width - (pairs + 1) * GOOD_STEP, 200, 360), width - beyond);
  return Math.max(Math.min(longest + BADGE + 20, most), 120);
}

/** The room that an axis needs so that, in small text, few words of its labels are broken. */
function wordWidth({ categories }: ChartAxis): number {
  const words = categories.flatMap(({ label }) => label.split(/[ _/-]/));
  return clamp(widthOf(words) * 0.9 + BAR + 8, LEAST_STEP, 76);
}

/** About how wide the longest text is. */
function widthOf(texts: string[]): number {
  return (max(texts, (text) => [...text].length) ?? 0) * LETTER * 12;
}

function verticalFrame(chart: Chart, room: Room, top: number): Frame {
  const pairs = chart.axes.length - 1;
  const [start, end] = [clamp(room.width * 0.14, 96, 190), room.width - MARGIN];
  const slotOf = ({ isCluster, categories }: ChartAxis): number =>
    Math.min(isCluster ? 130 : 64, (0.7 * (end - start)) / categories.length);
  const clusters = chart.axes.find((axis) => axis.isCluster);
  const nameLines = clusters?.categories.map(({ label }) => linesOf(label, slotOf(clusters), 12) + 1) ?? [];
  const namesInLegend = Boolean(clusters && (slotOf(clusters) < 70 || Math.max(...nameLines) > NAME_LINES));
  const first = top + (clusters ? BADGE + 8 + (namesInLegend ? 0 : Math.max(...nameLines) * 14) : 30);
  const last = 58;
  const wanted = room.height === null ? 380 : room.height - first - last;
  const step = Math.max(wanted / Math.max(pairs, 1), room.height === null ? 80 : LEAST_STEP + 10);
  const height = Math.max(first + pairs * step + last, room.height ?? 0);
  const leastSlots = chart.axes.map((axis) => axis.categories.map(() => slotOf(axis)));
  return { ...room, height, fontSize: 12, top, start, end, first, step, namesInLegend, leastSlots };
}

function lengthOf(slots: number[]): number {
  return sum(slots) + PAD * (slots.length - 1);
}

/** About how many lines a text takes. */
function linesOf(text: string, width: number, fontSize: number): number {
  const letters = Math.max(Math.floor(width / (LETTER * fontSize)), 1);
  let [lines, used] = [1, -1];
  for (const word of text.split(" ")) {
    const length = [...word].length;
    if (used > 0 && used + 1 + length > letters) [lines, used] = [lines + 1, -1];
    used += 1 + length;
    while (used > letters) [lines, used] = [lines + 1, used - letters];
  }
  return lines;
}
