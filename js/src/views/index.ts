/** The drawing of each view that Python describes. One that is absent, or of other types, fails the build. */

import type { ViewScenes } from "../model/scenes";
import { compare } from "./compare/draw";
import { components } from "./components/draw";
import { dendrogram } from "./dendrogram/draw";
import { histograms } from "./histograms/draw";
import { nominal } from "./nominal/draw";
import { profiles } from "./profiles/draw";
import { projection } from "./projection/view";
import { quality } from "./quality/draw";
import { rowsTable } from "./rows/draw";
import type { View, ViewContext } from "./view";

export const VIEWS: { [Name in keyof ViewScenes]: (context: ViewContext) => View<Name> } = {
  profiles,
  quality,
  nominal,
  dendrogram,
  histograms,
  components,
  projection,
  compare,
  rows: rowsTable,
};
