/** The settings that fold away. A method's controls are built from what it declares in Python. */

import type { Context, Part } from "../context";
import { questions } from "../model/columns";
import type { Link } from "../model/link";
import type { PanelControl } from "../model/scenes";
import { clamp, remembering } from "../ui/arrays";
import { choice, field, needingKernel } from "../ui/controls";
import { type Child, html, on, refill } from "../ui/dom";
import { columnList } from "./columns";
import { surveyFields } from "./survey";
import { thresholdSlider } from "./threshold";

export interface SettingsPanel extends Part {
  /** Whether it is now open. */
  toggle(): boolean;
}

export function settingsPanel(context: Context): SettingsPanel {
  const { link } = context;
  const controls = html("div", { class: "psc-contents" });
  // The slider is never rebuilt, since it is in the user's hand while the rest changes.
  const threshold = thresholdSlider(context);
  const columns = columnList(context);
  const row = html("div", { class: "psc-controls" }, controls, threshold.element);
  const element = html(
    "div",
    { class: "psc-panel", role: "group", "aria-label": "Settings", hidden: true },
    row,
    columns.element,
  );
  const rebuild = remembering((_signature: string, declared: string) => {
    refill(
      controls,
      methodField(link),
      ...(JSON.parse(declared) as PanelControl[]).map((one) => controlField(link, one)),
      ...generalFields(link),
    );
    needingKernel(controls, link.live);
  });

  function update(): void {
    if (element.hidden) return;
    const { methods, active, ran, given, chosen, columns: all } = link.get("_panel");
    const declared = methods.find(({ name }) => name === active)?.controls ?? [];
    const plain = declared.filter(({ kind }) => kind !== "threshold");
    const values = plain.map(({ parameter }) => [link.parameter(parameter), chosen[parameter]]);
    const general = [
      link.get("method"),
      link.get("_panel").missing,
      link.get("na_values"),
      link.get("weights"),
      link.get("spellings"),
      ran,
      given,
      all,
      link.get("_panel").has_spellings,
      link.get("_error"),
    ];
    rebuild(JSON.stringify([values, general]), JSON.stringify(plain));
    threshold.element.hidden = plain.length === declared.length;
    threshold.update();
    columns.update();
  }

  return {
    element,
    update,
    toggle() {
      element.hidden = !element.hidden;
      update();
      return !element.hidden;
    },
  };
}

function methodField(link: Link): HTMLElement {
  const { methods, active, ran, given } = link.get("_panel");
  const titleOf = (name: string | null): string =>
    methods.find((method) => method.name === name)?.title ?? "";
  const options = methods.map(({ name, title }): [string | null, string] => [
    name,
    name === "auto" && active === name && ran ? `${title} (${titleOf(ran)})` : title,
  ]);
  // A primary or a threshold would steer "auto" straight back to the parallelogram method.
  const choose = (method: string | null): void =>
    link.set(method === "auto" ? { method, primary: null, threshold: null } : { method });
  const current = link.get("method") === "auto" ? active : link.get("method");
  const select = choice(
    "Method",
    given ? [[current, "Given labels"]] : [...options, [null, "No clustering"]],
    current,
    choose,
  );
  select.disabled = given;
  select.title = given
    ? "Set clusters = None in Python to run a method."
    : (methods.find(({ name }) => name === active)?.summary ?? "");
  return field("Method", select);
}

function generalFields(link: Link): Child[] {
  const spellings = choice(
    "Spellings",
    [
      ["merge", "Merged"],
      ["keep", "Kept apart"],
    ],
    link.get("spellings"),
    (spellings) => link.set({ spellings }),
  );
  return [...surveyFields(link), link.get("_panel").has_spellings && field("Spellings", spellings)];
}

function controlField(link: Link, control: PanelControl): HTMLElement {
  const { parameter, label, kind } = control;
  const [value, chosen] = [link.parameter(parameter), link.get("_panel").chosen[parameter]];
  const set = (next: unknown): void => link.setParameters({ [parameter]: next });
  const automatic = value === null && chosen !== null && chosen !== undefined ? `auto (${chosen})` : "auto";
  let inputs: Child[];
  if (kind === "columns") inputs = columnChoices(link, control, automatic);
  else if (kind === "choice") {
    const options = control.choices.map((one): [unknown, string] => [one, one]);
    inputs = [choice(label, [[null, automatic], ...options], value, set)];
  } else {
    const [min, max, step] = kind === "integer" ? [control.least, control.most, 1] : [0, undefined, "any"];
    const input = html("input", {
      type: "number",
      min,
      max,
      step,
      value: value as number | null,
      placeholder: automatic,
      "aria-label": label,
    });
    const read = (): number =>
      max === undefined ? input.valueAsNumber : clamp(Math.round(input.valueAsNumber), min, max);
    on(input, {
      // The arrows then step from the chosen value, and not from nothing.
      focus: () => {
        if (value !== null || typeof chosen !== "number") return;
        input.value = String(chosen);
        input.select();
      },
      blur: () => {
        if (link.parameter(parameter) === null) input.value = "";
      },
    });
    inputs = [on(input, { change: () => set(Number.isNaN(input.valueAsNumber) ? null : read()) })];
  }
  const element = field(label, html("div", { class: "psc-row" }, ...inputs));
  element.title = control.hint;
  return element;
}

function columnChoices(link: Link, { parameter, label, most }: PanelControl, automatic: string): Child[] {
  const [columns, { chosen }] = [questions(link), link.get("_panel")];
  const [first = null, second = null] = [link.parameter(parameter) ?? []].flat() as string[];
  const base = first ?? ([chosen[parameter] ?? []].flat()[0] as string | undefined) ?? null;
  const options = (except: string | null): [string | null, string][] =>
    columns.filter(({ key, role }) => role === null && key !== except).map(({ key }) => [key, key]);
  const set = (one: string | null, other: string | null): void =>
    link.setParameters({ [parameter]: one !== null && other !== null && one !== other ? [one, other] : one });
  return [
    choice(label, [[null, automatic], ...options(null)], first, (key) => set(key, second)),
    most > 1 &&
      choice(`Second ${label.toLowerCase()}`, [[null, "+ a second"], ...options(base)], second, (key) =>
        set(base, key),
      ),
  ];
}
