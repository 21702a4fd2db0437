/** The controls that override how a survey was read: its gaps, its non-answers and its weights. */

import { own } from "../model/brush";
import type { Link } from "../model/link";
import type { PanelColumn } from "../model/scenes";
import { button, choice, field } from "../ui/controls";
import { type Child, html, on } from "../ui/dom";

const TREATMENTS: [string, string][] = [
  ["auto", "No evidence"],
  ["ignore", "No evidence; assign all rows"],
  ["category", "A value"],
];

/** A copy of a setting by column, with one column's entry set, or removed if it is null. */
export function withEntry<Value>(
  entries: Record<string, Value> | null,
  key: string,
  value: Value | null,
): Record<string, Value> | null {
  const others = Object.entries(entries ?? {}).filter(([other]) => other !== key);
  const all = value === null ? others : [...others, [key, value]];
  return all.length ? Object.fromEntries(all) : null;
}

export function surveyFields(link: Link): Child[] {
  return [gapsField(link), nonAnswersField(link), weightsField(link)];
}

function gapsField(link: Link): HTMLElement {
  const gaps = choice("Gaps", TREATMENTS, link.get("_panel").missing, (missing) => link.set({ missing }));
  gaps.title =
    "As no evidence, rows are compared on what they did answer, and those with too few answers are left " +
    "unassigned. As a value, a gap is an answer like any other.";
  return field("Gaps", gaps);
}

function nonAnswersField(link: Link): HTMLElement {
  const given = link.get("na_values");
  const guessed = [...new Set(link.get("_panel").columns.flatMap(({ non_answers }) => non_answers))];
  const isNone = Array.isArray(given) && !given.length;
  const input = html("input", {
    type: "text",
    class: "psc-non-answers",
    value: Array.isArray(given) ? given.join("; ") : "",
    placeholder: isNone ? "none" : guessed.length ? `auto (${guessed.join("; ")})` : "auto",
    "aria-label": "Values that are no answer",
    title: "The values that count as missing in every column, parted by semicolons. Empty has them guessed.",
  });
  const typed = (): string[] => input.value.split(";").flatMap((text) => text.trim() || []);
  on(input, { change: () => link.set({ na_values: typed().length ? typed() : null }) });
  const switched =
    (guessed.length > 0 || isNone) &&
    button(isNone ? "Guess" : "None", () => link.set({ na_values: isNone ? null : [] }), {
      class: "psc-outlined",
      "aria-label": isNone ? "Guess the non-answers" : "None is a non-answer",
    });
  return field("No answer", html("div", { class: "psc-row" }, input, switched));
}

function weightsField(link: Link): Child {
  const weights = link.get("weights");
  const offered = link.get("_panel").columns.filter(({ reason }) => reason === "survey weight");
  const keys = [...(weights === null ? [] : [weights]), ...offered.map(({ key }) => key)];
  const options = [null, ...keys].map((key): [string | null, string] => [key, key ?? "None"]);
  return (
    keys.length > 0 &&
    field(
      "Weights",
      choice("Weights", options, weights, (key) => link.set({ weights: key })),
    )
  );
}

/** For a column in which values were taken as no answer: a button that takes them as answers, and back. */
export function nonAnswerToggle(link: Link, { key, title, non_answers }: PanelColumn): Child {
  const given = link.get("na_values");
  if (Array.isArray(given)) return false;
  const isOff = own(given, key)?.length === 0;
  if (!isOff && !non_answers.length) return false;
  return button("n/a", () => link.set({ na_values: withEntry(given, key, isOff ? null : []) }), {
    class: "psc-outlined psc-non-answer",
    "aria-pressed": String(!isOff),
    "aria-label": `n/a values in ${title}`,
    title: isOff
      ? "Every value is an answer. Click to have the non-answers guessed."
      : `Taken as no answer: ${non_answers.join(", ")}. Click to take every value as an answer.`,
  });
}
