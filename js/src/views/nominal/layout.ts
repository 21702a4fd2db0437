/** Each cell has a place for every cluster present in it, so that no dot hides another. */

/** The centres, from the cell's middle, of `count` places in a cell, and the radius that fits them. */
export function placesInCell(
  count: number,
  width: number,
  height: number,
): { centers: [number, number][]; radius: number } {
  let [across, side] = [1, 0];
  for (let columns = 1; columns <= count; columns++) {
    const size = Math.min(width / columns, height / Math.ceil(count / columns));
    if (size > side) [across, side] = [columns, size];
  }
  const down = Math.ceil(count / across);
  const centers = Array.from({ length: count }, (_, index): [number, number] => [
    ((index % across) - (across - 1) / 2) * side,
    (Math.floor(index / across) - (down - 1) / 2) * side,
  ]);
  return { centers, radius: side / 2 };
}
