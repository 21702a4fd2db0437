import { expect, test } from "vitest";
import { CARD_GAP, cardColumns, diverging } from "../src/views/profiles/layout";

test("cards fill the width, in rows that are about equally full", () => {
  expect(cardColumns(5, 1380).across).toBe(3);
  expect(cardColumns(4, 1380).across).toBe(4);
  expect(cardColumns(4, 300).across).toBe(1);
  for (const cards of [0, 1, 2, 7, 30]) {
    const { across, width } = cardColumns(cards, 684);
    expect(across * width + (across - 1) * CARD_GAP).toBe(684);
  }
});

test("a scale diverges from the middle of its middle step", () => {
  expect(diverging([1, 2, 5]).map(({ x }) => x)).toEqual([-0.25, -0.125, 0.125]);
  expect(diverging([1, 1, 0, 2]).map(({ x }) => x)).toEqual([-0.5, -0.25, 0, 0]);
});
