/** A card for each cluster, and one for the selected rows: what is more and less common there. */

import { own } from "../../model/brush";
import type {
  Category,
  ClusterProfile,
  ProfileFinding,
  ProfilesContent,
  SelectedProfile,
} from "../../model/scenes";
import { PLAIN_COLOR } from "../../parsets/drawing";
import { editCluster } from "../../parsets/menus";
import { at } from "../../ui/arrays";
import { button } from "../../ui/controls";
import { type Child, html, on, refill } from "../../ui/dom";
import { count, rows } from "../../ui/format";
import { asColored, named, note, picker, selectedLine } from "../shared";
import type { View, ViewContext } from "../view";
import { findingLine, roundPercent, type Sides } from "./finding";
import { CARD_GAP, cardColumns } from "./layout";

/** The findings that a card shows until it is opened: on columns that were clustered on, and on others. */
const FIRST = { clustered: 5, other: 3 };
/** A card's padding and border, on both sides together. */
const FRAME = 22;

export function profiles(context: ViewContext): View<"profiles"> {
  const element = html("div");
  const { link } = context;
  /** The cards that show every finding, by the cluster's id; the selection's is "". */
  const opened = new Set<string>();

  function draw(content: ProfilesContent, selected: SelectedProfile | null, width: number): void {
    const { columns } = content;
    const cluster = content.cluster && asColored(context, content.cluster);
    const categories = cluster?.categories ?? [];
    const { total } = link.get("_scene");
    const layout = cardColumns(Object.keys(content.profiles).length, width);

    function lines(id: string, findings: ProfileFinding[], sides: Sides, room: number): Child {
      const marks = findings.map((one) => {
        const column = at(columns, one.column);
        const { line, name, tip } = findingLine(one, column, sides, room);
        const details = { cluster: id ? Number(id) : null, column: column.key, codes: one.codes };
        return context.mark(
          line,
          name,
          tip,
          link.live ? () => link.command("select_values", details) : undefined,
        );
      });
      const list = html("div", { class: "psc-findings" }, ...marks);
      list.style.gridTemplateColumns = `repeat(auto-fill, ${room}px)`;
      return marks.length > 0 && list;
    }

    /** The findings of one card, with those on columns that were not clustered on apart. */
    function body(id: string, findings: ProfileFinding[], sides: Sides, room: number, across = 1): Child[] {
      const isApart = (one: ProfileFinding) => !at(columns, one.column).is_clustered;
      const first = (list: ProfileFinding[], most: number) =>
        opened.has(id) ? list : list.slice(0, Math.ceil(most / across) * across);
      const main = first(
        findings.filter((one) => !isApart(one)),
        FIRST.clustered,
      );
      const apart = first(findings.filter(isApart), FIRST.other);
      const hidden = findings.length - main.length - apart.length;
      const toggle = () => {
        if (!opened.delete(id)) opened.add(id);
        draw(content, selected, width);
        for (const group of element.querySelectorAll("[data-marks]"))
          group.querySelector(".psc-mark")?.setAttribute("tabindex", "0");
      };
      const attributes = {
        class: "psc-link psc-hint",
        "data-name": `more ${id}`,
        "aria-expanded": opened.has(id),
      };
      return [
        lines(id, main, sides, room) || note(`No clear difference from ${sides.other}.`),
        columns.some((column) => !column.is_clustered) &&
          html(
            "div",
            { class: "psc-muted psc-apart" },
            `Not clustered on${apart.length ? "" : ": no clear difference"}`,
          ),
        lines(id, apart, sides, room),
        opened.has(id) &&
          sides.profile.unsent > 0 &&
          note(`${count(sides.profile.unsent)} weaker ones are in describe().`),
        (hidden > 0 || opened.has(id)) &&
          button(hidden ? `Show ${hidden} more` : "Show fewer", toggle, attributes),
      ];
    }

    function heading(one: Category, index: number): HTMLElement {
      const inSelection = selected?.by_cluster[index];
      const size = `${rows(one.count)}, ${roundPercent(one.count, total)} of all`;
      const isCluster = Number(one.id) >= 0;
      const head = html(
        "div",
        { class: one.count ? "psc-profile-head" : "psc-profile-head psc-emptied" },
        html("b", {}, ...named(one), " "),
        html("div", { class: "psc-muted" }, size),
      );
      if (isCluster)
        on(head, { dblclick: () => editCluster(context, head, content.cluster?.categories[index] ?? one) });
      const tip = () => [named(one), size, selectedLine(inSelection)];
      return context.mark(head, head.textContent ?? "", tip, picker(context, [[cluster?.key ?? "", one.id]]));
    }

    function card(one: Category, index: number): HTMLElement {
      const profile = own(content.profiles, one.id);
      const other = profile && profile.other_size < total * (1 - 1e-9) ? "the rows in clusters" : "all rows";
      return html(
        "div",
        { class: profile ? "psc-profile" : "psc-profile psc-wide", "data-marks": true },
        heading(one, index),
        profile && truth(one, profile),
        ...(profile
          ? body(
              one.id,
              profile.findings,
              {
                profile,
                shapes: content.other_shapes,
                color: one.color,
                own: "this cluster",
                other,
                brief: "overall",
              },
              layout.width - FRAME,
            )
          : []),
      );
    }

    function selectionCard(profile: SelectedProfile): HTMLElement {
      const conditions = link.get("selection");
      const isOfAll = profile.size + profile.other_size > total * (1 - 1e-9);
      // That the rows differ on what they were selected by is no news.
      const findings = profile.findings.filter((one) => !own(conditions, at(columns, one.column).key));
      const sides = {
        profile,
        shapes: profile.other_shapes,
        color: PLAIN_COLOR,
        own: "the selection",
        other: "the other rows",
        brief: "others",
      };
      return html(
        "div",
        { class: "psc-profile psc-wide psc-of-selection", "data-marks": true },
        html(
          "div",
          { class: "psc-profile-head" },
          html("b", {}, "What sets the selection apart"),
          html(
            "div",
            { class: "psc-muted" },
            `Its ${rows(profile.size)} vs the other ${count(profile.other_size)}${isOfAll ? "" : " in clusters"}`,
          ),
        ),
        ...body("", findings, sides, layout.width - FRAME, layout.across),
      );
    }

    const cards = html(
      "div",
      { class: "psc-profiles" },
      selected && selectionCard(selected),
      ...categories.map(card),
    );
    cards.style.cssText = `grid-template-columns: repeat(${layout.across}, ${layout.width}px); --psc-gap: ${CARD_GAP}px`;
    const first = Object.values(content.profiles)[0];
    const overall =
      first && first.other_size < total * (1 - 1e-9)
        ? `the ${rows(first.other_size)} in clusters`
        : `all ${rows(total)}`;
    refill(
      element,
      first &&
        note(
          `What is more (▲) and less (▼) common in each cluster than in ${overall}, strongest first.`,
          "The thick bar or filled shape is the cluster, and the thin bar or outline is overall.",
        ),
      cards,
    );
  }

  return { element, draw };
}

/** How true a cluster's rule is, and the rule itself unless it is the name. */
function truth(one: Category, { rule, precision, recall }: ClusterProfile): Child {
  const isName = one.label.startsWith(rule);
  return (
    rule !== "" &&
    html(
      "p",
      {
        class: "psc-muted psc-rule",
        title: `Of all the rows that it fits, ${roundPercent(precision)} are in this cluster.`,
      },
      !isName && `Rule: ${rule}. `,
      `The ${isName ? "name" : "rule"} fits ${roundPercent(recall)} of the cluster, with ${roundPercent(precision)} precision.`,
    )
  );
}
