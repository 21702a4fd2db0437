/** The top of the hierarchy, as a dendrogram or an icicle, with a cut that sets k. */

import { maxIndex, range, sum } from "d3-array";
import { drag } from "d3-drag";
import { pointer, select } from "d3-selection";
import type { DendrogramContent, Numbers } from "../../model/scenes";
import { at, clamp } from "../../ui/arrays";
import { choice, field } from "../../ui/controls";
import { fill, html, on, refill, setAttributes, svg } from "../../ui/dom";
import { count, rows } from "../../ui/format";
import {
  chart,
  controls,
  highlightedBar,
  hint,
  legend,
  lettering,
  named,
  note,
  picker,
  selectedLine,
  shadesOf,
} from "../shared";
import type { View, ViewContext } from "../view";
import { type Branch, branchesOf, clustersAt, levelFor } from "./layout";

const [TOP, TREE, BARS, HANDLE] = [16, 190, 46, 62];
const MOST_CLUSTERS = 100;
const yOf = (level: number): number => TOP + TREE * (1 - level);

export function dendrogram(context: ViewContext): View<"dendrogram"> {
  const { link } = context;
  const element = html("div");
  const text = lettering();
  // The cut outlives each drawing, since it may be in the user's hand.
  const body = svg("g");
  const cut = svg("g", {
    class: "psc-cut",
    role: "slider",
    tabindex: 0,
    "aria-label": "Number of clusters",
    "aria-valuemin": 1,
  });
  const picture = chart(0, TOP + TREE + BARS, "Dendrogram", body, cut);
  const [above, below] = [html("div"), html("div")];
  let shown = { branches: [] as Branch[], k: 1, width: 0 };
  let held: number | null = null;

  function drawCut(): void {
    const { branches, width } = shown;
    const k = held === null ? shown.k : clustersAt(branches, held);
    setAttributes(cut, {
      transform: `translate(0,${yOf(held ?? levelFor(branches, k))})`,
      "aria-valuenow": k,
    });
    if (!cut.firstChild) {
      fill(
        cut,
        svg("rect", { y: -5, height: 10, class: "psc-hit" }),
        svg("line"),
        svg("rect", { y: -10, width: HANDLE - 8, height: 20, rx: 10 }),
        svg("text", { y: 4, "text-anchor": "middle" }),
      );
    }
    const [hit, line, handle, label] = cut.children as unknown as [Element, Element, Element, Element];
    setAttributes(hit, { width });
    setAttributes(line, { x2: width });
    setAttributes(handle, { x: width - HANDLE + 8 });
    setAttributes(label, { x: width - HANDLE / 2 + 4 });
    label.textContent = `k = ${k}`;
  }

  function setK(k: number): void {
    if (link.live)
      link.set({ n_clusters: clamp(k, 1, Math.min((shown.branches.length + 1) / 2, MOST_CLUSTERS)) });
  }

  const dragging = drag<SVGGElement, unknown>()
    .filter(() => link.live)
    .on("drag", (event) => {
      held = clamp(1 - (pointer(event, picture)[1] - TOP) / TREE, 0, 1.04);
      drawCut();
    })
    // Only on release, since more clusters make the picture above taller, and would move the cut away.
    .on("end", () => {
      if (held !== null) shown.k = clustersAt(shown.branches, held);
      if (held !== null) setK(shown.k);
      held = null;
      drawCut();
    });
  select(cut).call(dragging);
  on(cut, {
    keydown: (event) => {
      const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      setK((link.get("n_clusters") ?? shown.k) + step);
    },
  });

  function draw(content: DendrogramContent, highlight: Numbers | null, width: number): void {
    const { tree, counts, shade } = content;
    const shades = shadesOf(shade);
    const branches = branchesOf(tree);
    const tips = tree.merges.length + 1;
    const isIcicle = context.options().form === "icicle";
    const byShade = (source: Numbers, first: number, end: number): number[] =>
      shades.map((_, index) => sum(range(first, end), (tip) => at(source, tip * shades.length + index)));
    const span = width - HANDLE;
    const edges = range(tips + 1).map(
      (tip) => (isIcicle ? sum(byShade(counts, 0, tip)) / sum(counts) : tip / tips) * span,
    );
    const tallest = Math.max(...range(tips).map((tip) => sum(byShade(counts, tip, tip + 1))));
    const marks = branches.map((branch, index) => {
      const sizes = byShade(counts, branch.first, branch.end);
      const [size, main] = [sum(sizes), at(shades, maxIndex(sizes))];
      const selected = highlight ? sum(byShade(highlight, branch.first, branch.end)) : undefined;
      const share = selected === undefined ? null : selected / size;
      const parent = branches[branch.parent ?? -1];
      const inCluster = index <= branches.length - content.k;
      const color = inCluster ? main.color : "#8a9099";
      const [left, right, y, top] = [
        at(edges, branch.first),
        at(edges, branch.end),
        yOf(branch.level),
        yOf(parent?.level ?? 1.08),
      ];
      const group = svg("g");
      if (isIcicle) {
        const box = {
          x: left,
          y: top,
          width: Math.max(right - left - 1, 0.5),
          height: Math.max((index < tips ? y + BARS : y) - top - 1, 0.5),
        };
        const label = box.height > 14 && text(count(size), box.width - 4, { x: left + 3, y: top + 12 });
        fill(
          group,
          svg("g", { opacity: inCluster ? 0.8 : 0.35 }, ...highlightedBar(box, color, share)),
          label && !label.textContent?.includes("…") && label,
        );
      } else {
        const x = (branch.x / tips) * span;
        const d = `M${x},${y}V${top}H${((parent ?? branch).x / tips) * span}`;
        const bar = {
          x: left + 1,
          y: y + 1,
          width: Math.max(right - left - 2, 1),
          height: Math.max((size / tallest) * (BARS - 4), 2),
        };
        const stem = svg("path", { d, stroke: color, class: "psc-stem", opacity: share === 0 ? 0.25 : null });
        fill(
          group,
          svg("path", { d, class: "psc-stem-hit" }),
          stem,
          ...(index < tips ? highlightedBar(bar, color, share, "height") : []),
        );
      }
      const tip = () => [
        content.words[index] || "A branch",
        rows(size),
        inCluster && named(main),
        index >= tips && `Joined at height ${at(tree.heights, index - tips).toPrecision(3)}`,
        selectedLine(selected),
      ];
      const name = `Branch ${index + 1}, ${rows(size)}`;
      return context.mark(group, name, tip, picker(context, [[content.key, String(at(tree.nodes, index))]]));
    });
    if (picture.parentNode !== element) fill(element, above, picture, below);
    shown = { branches, k: content.k, width };
    setAttributes(picture, { width });
    refill(body, ...marks.reverse());
    drawCut();
    const forms: [string, string][] = [
      ["dendrogram", "Dendrogram"],
      ["icicle", "Icicle"],
    ];
    refill(
      above,
      controls(
        field(
          "Form",
          choice("Form", forms, isIcicle ? "icicle" : "dendrogram", (form) => context.setOptions({ form })),
        ),
      ),
    );
    const collapsed =
      content.leaves > tips && `Its ${count(content.leaves)} leaves are collapsed into ${tips} branches.`;
    refill(
      below,
      legend(context, shade),
      hint("Drag the cut to set k. Click a branch to select its rows."),
      collapsed && note(collapsed),
    );
  }

  return { element, draw };
}
