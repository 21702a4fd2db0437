import type { Scene } from "../src/model/scenes";

/** "ap aq" is two rows of two columns, c0 and c1. */
export function sceneOf(text: string, color: string | null = null): Scene {
  const rows = text.split(" ");
  const lines = [...new Set(rows)];
  const axes = [...rows[0]].map((_, column) => ({
    key: `c${column}`,
    title: `c${column}`,
    full_title: `c${column}`,
    opening: "",
    simplified: false,
    ordered: false,
    tail: 0,
    categories: [...new Set(rows.map((row) => row[column]))].sort().map((id) => ({
      id,
      label: id,
      count: rows.filter((row) => row[column] === id).length,
      color: id,
      parts: null,
      number: null,
    })),
  }));
  const codes = axes.map(({ categories }, column) =>
    Uint8Array.from(lines, (line) => categories.findIndex(({ id }) => id === line[column])),
  );
  const counts = Uint32Array.from(lines, (line) => rows.filter((row) => row === line).length);
  return {
    scene_id: 0,
    total: rows.length,
    axes,
    cluster: null,
    color,
    allows_tree: true,
    paths: { codes, counts },
    pairs: null,
  };
}

/** Seeded rows over four columns, with some values far rarer than others. */
export function randomRows(seed: number): string {
  let state = seed * 7919 + 1;
  const next = (): number => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return Array.from({ length: 400 }, () =>
    [3, 9, 2, 5].map((size) => "abcdefghi"[Math.floor(next() ** 3 * size)]).join(""),
  ).join(" ");
}
