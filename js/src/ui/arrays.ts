/** An element that is known to be there. */
export function at<Item>(items: ArrayLike<Item>, index: number): Item {
  return items[index] as Item;
}

export function add(totals: Float64Array, index: number, amount: number): void {
  totals[index] = (totals[index] as number) + amount;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** A copy with one item taken out and put back so that it has the index `to`. */
export function moved<Item>(items: readonly Item[], from: number, to: number): Item[] {
  const result = [...items];
  result.splice(clamp(to, 0, items.length - 1), 0, ...result.splice(from, 1));
  return result;
}

/** Calls `compute` again only when one of its arguments is no longer the same object. */
export function remembering<Inputs extends unknown[], Result>(
  compute: (...inputs: Inputs) => Result,
): (...inputs: Inputs) => Result {
  let last: { inputs: Inputs; result: Result } | undefined;
  return (...inputs) => {
    if (!last || inputs.some((input, index) => input !== last?.inputs[index])) {
      last = { inputs, result: compute(...inputs) };
    }
    return last.result;
  };
}
