import type { TruncatedTree } from "../../model/scenes";
import { at } from "../../ui/arrays";

export interface Branch {
  /** The tips under it, `first` included and `end` not. */
  first: number;
  end: number;
  /** Across in tips, and up from 0 at the tips to 1 at the root. */
  x: number;
  level: number;
  parent: number | null;
}

/** Merges of equal height are drawn a little apart, so that the cut can fall between any two. */
export function branchesOf({ merges, heights }: TruncatedTree): Branch[] {
  const branches: Branch[] = Array.from({ length: merges.length + 1 }, (_, tip) => ({
    first: tip,
    end: tip + 1,
    x: tip + 0.5,
    level: 0,
    parent: null,
  }));
  const top = Math.max(...heights, Number.MIN_VALUE);
  let reached = 0;
  merges.forEach((children, index) => {
    const [left, right] = children.map((child) => at(branches, child)) as [Branch, Branch];
    left.parent = right.parent = branches.length;
    reached = Math.max(reached, at(heights, index));
    const level = (0.7 * reached) / top + (0.3 * (index + 1)) / merges.length;
    branches.push({ first: left.first, end: right.end, x: (left.x + right.x) / 2, level, parent: null });
  });
  return branches;
}

/** The level at which a cut leaves k clusters. */
export function levelFor(branches: Branch[], k: number): number {
  const below = branches[branches.length - k]?.level ?? 0;
  return (below + (branches[branches.length - k + 1]?.level ?? 1.06)) / 2;
}

export function clustersAt(branches: Branch[], level: number): number {
  return 1 + branches.filter((branch) => branch.level > Math.max(level, 0)).length;
}
