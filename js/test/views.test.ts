import { expect, test } from "vitest";
import { clicked } from "../src/model/brush";
import { unpack } from "../src/model/unpack";
import { flowsOf } from "../src/parsets/flows";
import { percent } from "../src/ui/format";
import { distinctly, shortened, wrapped } from "../src/ui/text";
import { ordersByColor } from "../src/views/compare/layout";
import { branchesOf, clustersAt, levelFor } from "../src/views/dendrogram/layout";
import { conditionBetween } from "../src/views/histograms/layout";
import { placesInCell } from "../src/views/nominal/layout";
import { flatCamera, inData, project, turnedCamera } from "../src/views/projection/camera";
import { sceneOf } from "./scene";

test("a click replaces, a second clears, and shift adds or takes away", () => {
  expect(clicked({ a: ["x"], b: ["p"] }, [["a", "x"]], false)).toEqual({ a: ["x"] });
  expect(clicked({ a: ["x"] }, [["a", "x"]], false)).toEqual({});
  expect(clicked({ a: ["x"] }, [["toString", "p"]], true)).toEqual({ a: ["x"], toString: ["p"] });
  expect(clicked({ a: ["x"], b: ["p"] }, [["a", "x"]], true)).toEqual({ b: ["p"] });
});

test("arrays are read at any offset", () => {
  const bytes = new DataView(Uint8Array.of(9, 1, 0, 2, 1).buffer, 1, 4);
  expect(unpack({ all: [{ dtype: "uint16", bytes: [0, 4] }] }, bytes)).toEqual({
    all: [Uint16Array.of(1, 258)],
  });
});

test("shares never round to nothing or to everything", () => {
  expect([percent(1, 1e6), percent(999_999, 1e6), percent(2, 3), percent(0, 0)]).toEqual([
    "<0.1%",
    ">99.9%",
    "66.7%",
    "0%",
  ]);
});

test("text breaks at commas first, and is shortened without splitting a character", () => {
  const letters = (text: string): number => [...text].length;
  expect(wrapped("Crew, Male and more", 14, 2, letters)).toEqual(["Crew,", "Male and more"]);
  expect(wrapped("age ≤ 14", 6, 2, letters)).toEqual(["age", "≤ 14"]);
  expect(wrapped("evanescent", 7, 2, letters)).toEqual(["evanes-", "cent"]);
  expect(wrapped("😀😀😀😀", 3, 2, letters)).toEqual(["😀😀…"]);
});

test("a sign stays with its number, while a hyphen may end a line", () => {
  const letters = (text: string): number => text.length;
  expect(wrapped("-4.9 to -0.81", 6, 3, letters)).toEqual(["-4.9", "to", "-0.81"]);
  expect(wrapped("0 to 1e-05", 8, 2, letters)).toEqual(["0 to", "1e-05"]);
  expect(wrapped("x < -10", 5, 2, letters)).toEqual(["x", "< -10"]);
  expect(wrapped("ring-type", 6, 2, letters)).toEqual(["ring-", "type"]);
});

test("text is cut between words, and never within a number", () => {
  const letters = (text: string): number => text.length;
  expect(shortened("Somewhat familiar with it", 15, letters)).toBe("Somewhat…");
  expect(shortened("to 1,250", 7, letters)).toBe("to…");
  expect(shortened("A supercalifragilistic day", 9, letters)).toBe("A superc…");
});

test.each([
  [["I agree with it fully", "I agree with it partly", "No"], 12, ["…fully", "…partly", "No"]],
  [["measurement1", "measurement2"], 8, ["…1", "…2"]],
  [["the same text", "the same text"], 9, ["the same…", "the same…"]],
])("different texts never read the same: %j", (texts, room, expected) => {
  expect(distinctly(texts, (text) => [shortened(text, room, (one) => one.length)]).flat()).toEqual(expected);
});

test("a cut can leave any number of clusters, even when merges tie", () => {
  const branches = branchesOf({
    nodes: [],
    merges: [
      [0, 1],
      [2, 3],
      [4, 5],
    ],
    heights: [1, 1, 1],
  });
  for (const k of [1, 2, 3, 4]) expect(clustersAt(branches, levelFor(branches, k))).toBe(k);
});

test("a drag over a histogram spans the bars that it touches, past empty ones", () => {
  const conditions = [{ min: 0, max: 1 }, null, { min: 5, max: 6 }, ["(missing)"]];
  const histogram = {
    key: "x",
    ticks: null,
    bars: conditions.map((condition) => ({ label: "", condition, missing: false })),
  };
  expect(conditionBetween(histogram, 1.5, 0.1)).toEqual({ min: 0, max: 6 });
  expect(conditionBetween(histogram, 0.3, 0.4)).toEqual([]);
  expect(conditionBetween(histogram, 0.9, 0.9)).toEqual(["(missing)"]);
});

test.each([1, 2, 5, 12])("%i dots fit one cell without touching", (count) => {
  const { centers, radius } = placesInCell(count, 90, 40);
  centers.forEach(([x, y], index) => {
    expect(Math.max(Math.abs(x) + radius - 45, Math.abs(y) + radius - 20)).toBeLessThanOrEqual(1e-9);
    for (const [u, v] of centers.slice(0, index))
      expect(Math.hypot(x - u, y - v)).toBeGreaterThanOrEqual(2 * radius - 1e-9);
  });
});

test("a point on the screen goes back to the data that was drawn there", () => {
  const scales = [
    [10, 20],
    [-1, 1],
    [0, 400],
  ].map(([low, high]) => ({ low, high, ticks: null }));
  const [place, values] = [
    [0.2, 0.75, 0.5],
    [12, 0.5, 200],
  ];
  const flat = flatCamera(600, 300);
  expect(inData(flat, scales.slice(0, 2), [project(flat, place.slice(0, 2))]).polygon).toEqual([
    [expect.closeTo(12), expect.closeTo(0.5)],
  ]);
  const turned = turnedCamera(600, 300, 1, 0.4);
  const { plane, polygon } = inData(turned, scales, [project(turned, place)]);
  expect(polygon[0]).toEqual(
    plane.map((row) => expect.closeTo(row.reduce((total, factor, i) => total + factor * values[i], 0))),
  );
});

test("a cluster that splits off is drawn beside the one that it left", () => {
  const scene = sceneOf("aa aa az bb cc");
  const { bands } = flowsOf(scene, ["c0", "c1"], false);
  expect(ordersByColor(scene.axes, bands)).toEqual({ c0: ["a", "b", "c"], c1: ["a", "z", "b", "c"] });
});
