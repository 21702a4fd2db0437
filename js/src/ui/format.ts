import { format } from "d3-format";

const whole = format(",.0f");
const fraction = format(",.4~r");

export function count(value: number): string {
  return Number.isInteger(value) || value >= 1000 ? whole(value) : fraction(value);
}

export function rows(value: number): string {
  return `${count(value)} ${value === 1 ? "row" : "rows"}`;
}

/** Never 0% for something, nor 100% for less than all. */
export function percent(part: number, total = 1): string {
  const share = total ? part / total : 0;
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share >= 0.9995 && share < 1 - 1e-12) return ">99.9%";
  return `${Number((share * 100).toFixed(1))}%`;
}
