import { describe, expect, test } from "vitest";
import { chartOf, sorted } from "../src/parsets/chart";
import { flowsOf, from, to } from "../src/parsets/flows";
import { layOut } from "../src/parsets/layout";
import { bandKey, blender, dropAt, touched } from "../src/parsets/motion";
import { randomRows, sceneOf } from "./scene";

const KEYS = ["c0", "c1", "c2"];

function laidOut(text: string, keys: string[], color: string | null = null, tree = false, vertical = false) {
  const scene = sceneOf(text, color);
  const chart = chartOf(scene, keys, {}, []);
  const flows = flowsOf(scene, keys, tree);
  const layout = layOut(chart, flows.bands, { width: 800, height: 450, vertical, numbers: "count" });
  return { chart, flows, layout, ribbonKeys: flows.bands.map((band) => bandKey(chart, band)) };
}

describe.each([1, 2, 3].flatMap((seed) => [false, true].map((tree) => ({ seed, tree }))))(
  "%o",
  ({ seed, tree }) => {
    const text = randomRows(seed);
    const { flows, layout } = laidOut(text, KEYS, "c3", tree, seed === 3);

    test("ribbons tile each bar exactly, on both sides", () => {
      layout.axes.forEach(({ bars }, index) => {
        for (const bar of bars) {
          const leaving = layout.ribbons
            .filter(({ band }) => band.pair === index && from(band) === bar.code)
            .map((one) => [one.v0, one.thickness]);
          const arriving = layout.ribbons
            .filter(({ band }) => band.pair === index - 1 && to(band) === bar.code)
            .map((one) => [one.v1, one.thickness]);
          for (const side of [leaving, arriving].filter((ends) => ends.length)) {
            let edge = bar.v;
            for (const [v, thickness] of side.sort(([a], [b]) => a - b)) {
              expect(v).toBeCloseTo(edge);
              edge += thickness;
            }
            expect(edge).toBeCloseTo(bar.v + bar.length);
          }
        }
      });
    });

    test("the room for labels never overlaps", () => {
      for (const { bars } of layout.axes) {
        const spans = bars.map(({ v, length, reach }) => [
          v + (length - reach) / 2,
          v + (length + reach) / 2,
        ]);
        for (let i = 1; i < spans.length; i++) expect(spans[i][0]).toBeGreaterThanOrEqual(spans[i - 1][1]);
      }
    });

    test("a selection highlights as many rows as filtering them finds", () => {
      const highlight = flows.highlight({ c0: ["a", "c"], c3: ["b"] }, null);
      const kept = text.split(" ").filter((row) => "ac".includes(row[0]) && row[3] === "b");
      expect(highlight.count).toBe(kept.length);
      expect(highlight.bars[2][0]).toBe(kept.filter((row) => row[2] === "a").length);
      expect(highlight.bands.reduce((a, b) => a + b)).toBe(2 * kept.length);
    });
  },
);

test("moving an axis moves no other part of the frame", () => {
  const scene = sceneOf("ap bq");
  scene.axes[0].title = "a title of a good many words, which needs several lines";
  scene.axes[1].categories[0].label = "incomprehensibilities";
  const frames = [
    ["c0", "c1"],
    ["c1", "c0"],
  ].map((keys) => {
    const room = { width: 300, height: null, vertical: false, numbers: "count" };
    const { first, step, start, end } = layOut(chartOf(scene, keys, {}, []), [], room);
    return { first, step, start, end };
  });
  expect(frames[0]).toEqual(frames[1]);
});

test("ribbons from one bar do not cross each other", () => {
  const { ribbons } = laidOut(randomRows(4), KEYS, "c3").layout;
  for (const one of ribbons) {
    const siblings = ribbons.filter(
      ({ band }) => band.pair === one.band.pair && from(band) === from(one.band),
    );
    for (const other of siblings) expect((one.v0 - other.v0) * (one.v1 - other.v1)).toBeGreaterThanOrEqual(0);
  }
});

test("tables of pairs give the bands that paths give, whichever way round they were counted", () => {
  const scene = sceneOf("ap ap aq bq br");
  const pairs = [{ left: "c0", right: "c1", counts: Uint8Array.of(2, 1, 0, 0, 1, 1) }];
  for (const keys of [
    ["c0", "c1"],
    ["c1", "c0"],
  ]) {
    const fromPairs = flowsOf({ ...scene, paths: null, pairs }, keys, false);
    expect(new Set(fromPairs.bands)).toEqual(new Set(flowsOf(scene, keys, false).bands));
    expect(fromPairs.highlightPairs(pairs).bars).toEqual(
      flowsOf(scene, keys, false).highlight({}, null).bars,
    );
  }
});

test("sorting and flipping leave missing values last", () => {
  const scene = sceneOf("a b b b c c z z z z");
  scene.axes[0].tail = 1;
  const [axis] = chartOf(scene, ["c0"], { c0: ["c", "a", "b", "z"] }, []).axes;
  expect(["name", "size", "flip"].map((by) => sorted(axis, by))).toEqual([
    [0, 1, 2, 3],
    [1, 2, 0, 3],
    [1, 0, 2, 3],
  ]);
});

test("a drop merges only on the middle of a bar, and a brush takes what it touches", () => {
  const { layout } = laidOut("a b c", ["c0"]);
  const middles = layout.axes[0].bars.map(({ v, length }) => v + length / 2);
  expect(dropAt(layout, 0, 0, middles[1], true)).toEqual({ onto: 1 });
  expect(dropAt(layout, 0, 0, middles[1] + 30, true)).toMatchObject({ place: 1 });
  expect(dropAt(layout, 0, 0, middles[2] + 1, false)).toMatchObject({ place: 2 });
  expect(touched(layout, 0, middles[2], middles[1])).toEqual([1, 2]);
});

test("an animation starts where things were, grows what is new, and ends at the new layout", () => {
  const [before, after] = [laidOut("ap bq", ["c0", "c1"]), laidOut("ap ap aq bq", ["c0", "c1"])];
  const blend = blender(before, after);
  expect(blend(0).ribbons.map(({ thickness }) => Math.round(thickness))).toEqual([169, 0, 169]);
  expect(blend(1)).toEqual(after.layout);
});
