/** What Python sends. Columns go by their keys, and categories by their ids. */

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

export interface Category {
  id: string;
  label: string;
  count: number;
  color: string;
  /** For a merged category, the labels of its parts. */
  parts: string[] | null;
}

/** Categories are in their natural order. The last `tail` of them (folded ones, gaps) stay last. */
export interface SceneAxis {
  key: string;
  ordered: boolean;
  tail: number;
  /** Whether its bars, and the ribbons that leave them, have its own colours. */
  painted?: boolean;
  /** What to call it, if not by its key. */
  title?: string;
  categories: Category[];
}

/** Rows by colour, then left category, then right category. */
export interface GapCounts {
  from: string;
  to: string;
  counts: Numbers;
}

export interface Scene {
  stamp: number;
  total: number;
  axes: SceneAxis[];
  cluster: string | null;
  color: string | null;
  allowsTree: boolean;
  /** `codes` has an array for each of `axes`. With too many paths, `gaps` is sent instead. */
  paths: { codes: Uint8Array[]; counts: Numbers } | null;
  gaps: GapCounts[] | null;
}

/** The part of the selection that only Python can work out. */
export interface Lit {
  stamp: number;
  /** The conditions that this answers. */
  conditions: Selection;
  /** For each path, the rows that meet them. */
  held: Numbers | null;
  gaps: GapCounts[] | null;
}

export interface Lasso {
  dimensions: (string | number)[];
  projection: string;
  plane: number[][] | null;
  polygon: [number, number][];
}

/** Ids of drawn categories, or a condition that Python applies and then names as `held`. */
export type Condition = string[] | { held: string } | { min: number; max: number } | Lasso;
export type Selection = Record<string, Condition>;

export interface Control {
  parameter: string;
  label: string;
  kind: "choice" | "columns" | "integer" | "amount" | "threshold";
  hint: string;
  choices: string[];
  least: number;
  most: number;
}

export interface Panel {
  methods: { name: string; title: string; summary: string; controls: Control[] }[];
  /** The method whose controls apply, and the one that it ran. */
  active: string | null;
  ran: string | null;
  given: boolean;
  chosen: Record<string, unknown>;
  columns: { key: string; kind: string | null; role: string | null }[];
  /** Rows unassigned at each hundredth of the threshold. */
  unassigned: number[] | null;
  canUndo: boolean;
  canRedo: boolean;
}

export type Options = Record<string, unknown>;

/** The traits that the browser may write. */
export interface Settings {
  method: string | null;
  columns: string[] | null;
  kinds: Record<string, string> | null;
  priorities: Record<string, number> | null;
  primary: string | string[] | null;
  threshold: number | null;
  missing: string;
  spellings: string;
  axes: string[];
  category_order: Record<string, string[]>;
  pinned: string[];
  merges: Record<string, string[][]>;
  ribbons: "bundle" | "tree";
  orientation: "horizontal" | "vertical";
  color_by: string | null;
  view: string | null;
  selection: Selection;
  _cluster_order: string[];
  _view_options: Record<string, Options>;
}

export interface State extends Settings {
  notices: string[];
  _scene: Scene;
  _lit: Lit;
  _panel: Panel;
  _view_scene: { view: string; stamp: number; message: string | null; content: unknown } | null;
  _view_lit: { stamp: number; content: unknown } | null;
  _progress: { share: number; text: string } | null;
  _error: string;
  _revision: number;
}
