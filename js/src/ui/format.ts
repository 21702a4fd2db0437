import { format } from "d3-format";

const whole = format(",.0f");
const fraction = format(",.4~r");

export function count(value: number): string {
  return Number.isInteger(value) || value >= 1000 ? whole(value) : fraction(value);
}

export function rows(value: number): string {
  return `${count(value)} ${value === 1 ? "row" : "rows"}`;
}

/** A share without decimals, for where there is little room. */
export function wholePercent(part: number, total: number): string {
  const rounded = Math.round((100 * part) / (total || 1));
  if (rounded === 0 && part > 0) return "<1%";
  return rounded === 100 && part < total * (1 - 1e-12) ? ">99%" : `${rounded}%`;
}

/** Never 0% for something, nor 100% for less than all. */
export function percent(part: number, total = 1): string {
  const share = total ? part / total : 0;
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share >= 0.9995 && share < 1 - 1e-12) return ">99.9%";
  return `${Number((share * 100).toFixed(1))}%`;
}
