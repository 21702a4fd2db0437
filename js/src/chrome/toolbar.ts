import type { Context, Part } from "../context";
import { matches } from "../model/columns";
import type { Settings } from "../model/scenes";
import type { ParallelSets } from "../parsets/view";
import { button, checkbox, choice, field, icon, iconButton, needingKernel } from "../ui/controls";
import { type Child, html, isFullScreen, on } from "../ui/dom";
import { exportItems } from "./export";
import type { SettingsPanel } from "./panel";
import { selectionBar } from "./selection";
import { tour } from "./tour";

const SEARCHABLE = 15;

export function toolbar(context: Context, picture: ParallelSets, panel: SettingsPanel): Part {
  const { link, menu, root } = context;
  const settings = button(
    [icon("settings"), "Settings"],
    () => settings.setAttribute("aria-expanded", String(panel.toggle())),
    {
      "aria-expanded": false,
    },
  );
  const untangle = button([icon("untangle"), "Untangle"], () => link.command("untangle"), {
    title: "Reorder axes and categories so that fewer ribbons cross",
  });
  const display = button([icon("display"), "Display"], (anchor) =>
    menu.toggle(
      anchor,
      "Display",
      () => displayItems(context),
      () => [link.get("color_by"), link.get("ribbons"), link.get("orientation"), link.get("numbers")],
    ),
  );
  const picker = button(
    "",
    (anchor) => {
      const search = { text: "" };
      menu.toggle(
        anchor,
        "Columns shown",
        () => pickerItems(context, search),
        () => link.get("axes"),
      );
    },
    { title: "Add or remove axes" },
  );
  const selection = selectionBar(context, picture);
  const fullScreen = iconButton("expand", "Full screen", () =>
    isFullScreen(root) ? document.exitFullscreen() : root.requestFullscreen(),
  );
  // A host can forbid it to the frame that the widget is in.
  fullScreen.hidden = !document.fullscreenEnabled;
  const element = html(
    "div",
    { class: "psc-toolbar", role: "toolbar", "aria-label": "Parallel sets" },
    settings,
    needingKernel(untangle, link.live),
    display,
    picker,
    selection.element,
    iconButton("save", "Export", (anchor) =>
      menu.toggle(anchor, "Export", () => exportItems(context, picture.drawing.element)),
    ),
    fullScreen,
    iconButton("help", "Help", tour(context)),
  );
  return {
    element,
    update() {
      const hidden = link.get("_panel").columns.length - link.get("axes").length;
      const text = hidden > 0 ? `+${hidden} more` : "Axes";
      if (picker.textContent !== text) picker.textContent = text;
      fullScreen.ariaPressed = String(isFullScreen(root));
      selection.update();
    },
  };
}

function displayItems({ link }: Context): Child[] {
  const { columns } = link.get("_panel");
  const colorings: [string | null, string][] = columns.map(({ key, title }) => [key, title]);
  colorings.unshift([null, link.get("_scene").cluster === null ? "Nothing" : "Cluster"]);
  const colorBy = choice("Colour by", colorings, link.get("color_by"), (color_by) => link.set({ color_by }));
  const ribbons = choice<Settings["ribbons"]>(
    "Ribbons",
    [
      ["bundle", "Bundle: merged between neighbours"],
      ["tree", "Tree: split by every axis before"],
    ],
    link.get("ribbons"),
    (ribbons) => link.set({ ribbons }),
  );
  const orientation = choice<Settings["orientation"]>(
    "Orientation",
    [
      ["horizontal", "Left to right"],
      ["vertical", "Top to bottom"],
    ],
    link.get("orientation"),
    (orientation) => link.set({ orientation }),
  );
  const numbers = choice<Settings["numbers"]>(
    "Numbers",
    [
      ["count", "Counts"],
      ["percent", "Percentages of all rows"],
      ["both", "Both"],
    ],
    link.get("numbers"),
    (numbers) => link.set({ numbers }),
  );
  return [
    field("Numbers", numbers),
    field("Colour by", needingKernel(colorBy, link.live)),
    field("Ribbons", ribbons),
    field("Orientation", orientation),
  ];
}

function pickerItems({ link }: Context, search: { text: string }): Child[] {
  const shown = link.get("axes");
  const counted = link.get("_scene").axes.map((axis) => axis.key);
  const boxes = link.get("_panel").columns.map((column) => {
    const { key, title } = column;
    const box = checkbox(title, shown.includes(key), (checked) =>
      link.set({ axes: checked ? [...shown, key] : shown.filter((other) => other !== key) }),
    );
    box.querySelector("input")?.toggleAttribute("disabled", shown.length === 1 && shown[0] === key);
    box.title = column.full_title;
    return { column, box: needingKernel(box, link.live || counted.includes(key)) };
  });
  const input = html("input", {
    type: "search",
    value: search.text,
    placeholder: "Find a column",
    "aria-label": "Find a column",
  });
  const filter = (): void => {
    search.text = input.value;
    for (const { column, box } of boxes) box.hidden = !matches(column, search.text);
  };
  filter();
  return [boxes.length > SEARCHABLE && on(input, { input: filter }), ...boxes.map(({ box }) => box)];
}
