/** What Python sends. `make generate` writes this file from src/parsets_cluster/scenes. */

/** An array that travels as bytes. */
export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array | Float64Array;

export interface Category {
  id: string;
  label: string;
  count: number;
  color: string;
  /** For a merged category, the labels of its parts. */
  parts: string[] | null;
  /** For a cluster, its label in Python. */
  number: number | null;
}

export interface ClusterProfile {
  size: number;
  other_size: number;
  findings: ProfileFinding[];
  unsent: number;
  /** Empty where no condition sets the cluster apart. */
  rule: string;
  precision: number;
  recall: number;
}

export interface CompareContent {
  sweep: SweepOffer | null;
  kept: KeptStrip[];
  comparison: Comparison | null;
}

export interface CompareHighlight {
  path_counts: Numbers;
  /** The stretches of a strip that stand for the other rows. */
  outside: [number, number][];
}

export interface Comparison {
  /** It has an axis for each kept clustering, in their order. */
  flows: ParallelSetsScene;
  /** How well the colours match, whether the best matching was found, and how many colours it needs. */
  score: number;
  exact: boolean;
  groups: number;
  most_colors: number;
}

export interface ComponentLines {
  explained: number[];
  columns: string[];
  /** Both by column and component. A component's contributions sum to 1, and so do a column's shares. */
  contributions: number[][];
  shares: number[][];
  suggested: string[];
  shade: SceneAxis | null;
  /** For each column, the rows by bin and shade. */
  counts: Numbers[];
  notices: string[];
}

export interface ComponentsContent {
  projections: string[];
  projection: string;
  /** Or why this projection has none. The view stays, so that another can be chosen. */
  lines: ComponentLines | string;
}

export interface DendrogramContent {
  tree: TruncatedTree;
  /** What sets each tip apart. */
  words: string[];
  leaves: number;
  k: number;
  /** The key of a selection of branches. */
  key: string;
  shade: SceneAxis | null;
  /** The rows by tip and shade. */
  counts: Numbers;
}

/** One of the rows of a dot. */
export interface DotDetails {
  row: string;
  cluster: string;
  /** Pairs of a column and a value. */
  values: ([string, string | null])[];
  /** Each cluster that the row was put in, and by what. */
  history: [string, string][];
}

export interface FitRow {
  k: number;
  cells: string[];
}

export interface FitTable {
  titles: string[];
  rows: FitRow[];
}

/** The part of the selection that only Python can count. */
export interface Highlight {
  scene_id: number;
  /** The conditions that this answers. */
  conditions: Record<string, string[] | InWords | Range | Lasso>;
  /** The rows that meet them: on each path, or where the scene has no paths, in each axis pair. */
  path_counts: Numbers | null;
  pairs: PairCounts[] | null;
}

export interface Histogram {
  key: string;
  bars: HistogramBar[];
  /** For even bins of numbers: round values, each after its place counted in bars. */
  ticks: [number, string][] | null;
}

export interface HistogramBar {
  label: string;
  /** What selects exactly its rows. An empty bin has none. */
  condition: string[] | Range | null;
  /** Whether it holds the missing values. If there is such a bar, it is the last. */
  missing: boolean;
}

export interface HistogramCounts {
  /** For each histogram, the rows by bin and shade. */
  bars: Numbers[];
  /** For each two neighbours, the rows by shade, left bin and right bin. */
  lines: Numbers[];
}

export interface HistogramsContent {
  histograms: Histogram[];
  shade: SceneAxis | null;
  counts: HistogramCounts;
  bins: number;
  most_bins: number;
  most_columns: number;
}

/** A condition that only Python can test. The browser shows its text, and sends it back as it came. */
export interface InWords {
  text: string;
}

export interface KeptCluster {
  id: string;
  name: string;
  color: string;
  /** The values that its rows have in common, and the same in one line. */
  items: string[];
  line: string;
  count: number;
}

/** One kept clustering. */
export interface KeptStrip {
  number: number;
  key: string;
  title: string;
  current: boolean;
  clusters: KeptCluster[];
  blocks: StripBlock[];
  /** The adjusted Rand index against the one before. */
  agreement: number | null;
}

export interface Lasso {
  /** Columns by key, or components by number. */
  dimensions: (string | number)[];
  projection: string;
  plane: number[][] | null;
  polygon: [number, number][];
}

export interface NominalContent {
  /** Across, and down. Each has its categories in an order that puts alike ones together. */
  axes: [SceneAxis, SceneAxis];
  orders: [number[], number[]];
  shade: SceneAxis | null;
  /** Both by x, y and shade. Sizes run from 1 to 6. */
  counts: Numbers;
  sizes: Numbers;
}

/** The selected rows in the open view's scene. Its content is null with no selection. */
export interface OpenHighlight {
  scene_id: number;
  content: unknown;
}

/** What the open view draws, or else why it does not apply. */
export interface OpenScene {
  view: string;
  scene_id: number;
  content: unknown;
  message: string | null;
  remedy: Remedy | null;
}

/** The rows of an axis pair, by colour, then left category, then right category. */
export interface PairCounts {
  left: string;
  right: string;
  counts: Numbers;
}

export interface Panel {
  methods: PanelMethod[];
  /** The method whose controls apply, and the one that it ran. */
  active: string | null;
  ran: string | null;
  /** Whether the user gave the labels. */
  given: boolean;
  /** The values that the fit used, by parameter. */
  chosen: Record<string, unknown>;
  columns: PanelColumn[];
  /** How gaps were treated, whether `missing` is set or not. */
  missing: string;
  /** Whether `spellings` makes a difference to this table. */
  has_spellings: boolean;
  /** The rows unassigned at each hundredth of the threshold. */
  unassigned: number[] | null;
  can_undo: boolean;
  can_redo: boolean;
  /** In reading order. */
  notices: PanelNotice[];
  tabs: Tab[];
}

export interface PanelColumn {
  key: string;
  title: string;
  full_title: string;
  /** Null for a column that is not clustered on. "tick box" is only ever guessed, and is no value of `kinds`. */
  kind: string | null;
  /** The kinds that it can be given. */
  kinds: string[];
  /** What it is set aside as, such as the weights. */
  role: string | null;
  /** Why it is left out unless asked for. */
  reason: string | null;
  /** For the tick box of an option: the key of its question, which stands for it among the settings. */
  question: string | null;
  /** The values that were taken as no answer. */
  non_answers: string[];
  /** The priority that the method gave it unasked, unless that is 1. */
  chosen_priority: number | null;
}

export interface PanelControl {
  parameter: string;
  label: string;
  kind: "choice" | "columns" | "integer" | "amount" | "threshold";
  hint: string;
  choices: string[];
  least: number;
  most: number;
}

export interface PanelMethod {
  name: string;
  title: string;
  summary: string;
  controls: PanelControl[];
}

export interface PanelNotice {
  level: "verdict" | "warning" | "info";
  text: string;
}

export interface ParallelSetsScene {
  total: number;
  axes: SceneAxis[];
  /** The keys of the axis of clusters, and of the axis that gives the colours. */
  cluster: string | null;
  color: string | null;
  allows_tree: boolean;
  /** With too many paths, `pairs` is sent instead. */
  paths: ScenePaths | null;
  pairs: PairCounts[] | null;
}

export interface Profile {
  size: number;
  /** The rows that it is compared with. */
  other_size: number;
  findings: ProfileFinding[];
  /** How many weaker findings were left out. */
  unsent: number;
}

export interface ProfileColumn {
  key: string;
  /** The whole question. */
  title: string;
  is_clustered: boolean;
  form: "bar" | "scale" | "numbers";
  ends: [string, string];
}

export interface ProfileFinding {
  /** Its place among the columns. */
  column: number;
  codes: number[];
  words: string;
  /** The rows with these values: in the group, and among those that it is compared with. */
  count: number;
  other_count: number;
  test_value: number;
  /** The group's share at each step of a scale or histogram, in thousandths. */
  shape: number[];
  means: [string, string] | null;
}

export interface ProfilesContent {
  cluster: SceneAxis | null;
  columns: ProfileColumn[];
  /** By column, the `shape` of the rows that the clusters are compared with. */
  other_shapes: number[][];
  /** By the cluster's id. */
  profiles: Record<string, ClusterProfile>;
}

export interface ProgressReport {
  share: number;
  text: string;
}

export interface ProjectionContent {
  projections: string[];
  projection: string;
  /** Columns by key, or components by number. */
  dimensions: (string | number)[];
  explained: number[];
  singular_values: number[];
  truth: Truth | null;
  /** The key of a lasso in the selection. */
  key: string;
  /** Or why there are none. The view stays, so that other dimensions can be chosen. */
  dots: ScatterDots | string;
}

export interface QualityContent {
  cluster: SceneAxis;
  verdict: string | null;
  scores: Score[];
  /** By the id of each cluster. Stability is None until it is asked for. */
  silhouettes: Record<string, number | null>;
  stability: Record<string, number | null> | null;
  mean: number | null;
  measure: string;
  k: number;
  curve: ScoreCurve | null;
  fits: FitTable | null;
  /** Whether a method made the clusters, and so can be run again. */
  can_refit: boolean;
  uncertain: Uncertain | null;
  truth: Truth | null;
}

export interface Range {
  min: number;
  max: number;
}

/** A button that changes some settings, so that a view applies. */
export interface Remedy {
  label: string;
  settings: Record<string, unknown>;
}

export interface RowsContent {
  columns: string[];
  /** How many more columns there are. */
  hidden: number;
  cluster: SceneAxis | null;
  page: number;
  page_size: number;
  /** The selected rows on all pages. */
  count: number;
  index: string[];
  clusters: number[];
  /** By column, then row. A missing value is null. */
  cells: ((string | null)[])[];
}

export interface Scale {
  low: number;
  high: number;
  /** Where the values are not plain numbers: places on the scale, each with its text. */
  ticks: [number, string][] | null;
}

export interface ScatterDots {
  scales: Scale[];
  /** From 0 to 1 over each scale, so that 32 bits are enough even for dates. */
  places: Numbers[];
  counts: Numbers;
  shades: Numbers;
  shade: SceneAxis | null;
  notices: string[];
}

/** The main picture. */
export interface Scene {
  total: number;
  axes: SceneAxis[];
  cluster: string | null;
  color: string | null;
  allows_tree: boolean;
  paths: ScenePaths | null;
  pairs: PairCounts[] | null;
  scene_id: number;
}

/** Categories are in their natural order. The last `tail` of them (folded, missing) stay last. */
export interface SceneAxis {
  key: string;
  /** What the axis is called in the picture. */
  title: string;
  /** The wording that it shares with other columns, which the title leaves out. Empty if there is none. */
  opening: string;
  /** The whole question. */
  full_title: string;
  /** Whether categories that the clusters do not tell apart are drawn as one. */
  simplified: boolean;
  ordered: boolean;
  tail: number;
  categories: Category[];
  /** Whether its bars, and the ribbons that leave them, have its own colours. */
  painted?: boolean;
}

export interface ScenePaths {
  /** An array for each axis of the scene. */
  codes: Numbers[];
  counts: Numbers;
}

/** The traits that describe a state. Only Python writes them. */
export interface Scenes {
  _panel: Panel;
  _scene: Scene;
  _highlight: Highlight;
  _view_scene: OpenScene | null;
  _view_highlight: OpenHighlight | null;
}

export interface Score {
  title: string;
  text: string;
  meaning: string;
}

export interface ScoreCurve {
  figure: string;
  /** Pairs of k and the score. */
  points: [number, number][];
  /** The best k other than the present one, and what to call it. */
  runner_up: number | null;
  runner_up_title: string;
}

export interface SelectedProfile {
  size: number;
  other_size: number;
  findings: ProfileFinding[];
  unsent: number;
  /** The selected rows in each category of `cluster`. */
  by_cluster: number[];
  other_shapes: number[][];
}

/** The traits that the browser writes by name. Columns go by their keys, and categories by their ids. */
export interface Settings {
  method: string | null;
  n_clusters: number | null;
  columns: string[] | null;
  kinds: Record<string, string> | null;
  priorities: Record<string, number> | null;
  primary: string | string[] | null;
  threshold: number | null;
  missing: string | null;
  na_values: unknown[] | Record<string, unknown[]> | null;
  weights: string | null;
  spellings: string;
  axes: string[];
  category_order: Record<string, string[]>;
  pinned: string[];
  merges: Record<string, string[][]>;
  ribbons: "bundle" | "tree";
  orientation: "horizontal" | "vertical";
  detail: "auto" | "full" | Record<string, "auto" | "full">;
  height: number | null;
  numbers: "count" | "percent" | "both";
  color_by: string | null;
  view: string | null;
  selection: Record<string, string[] | InWords | Range | Lasso>;
  _cluster_order: string[];
  _view_options: Record<string, Record<string, unknown>>;
}

/** The traits that tell how the browser's last edit went. */
export interface Status {
  _progress: ProgressReport | null;
  _error: string;
  /** Empty unless the error is a fault of ours, and not a bad setting. */
  _traceback: string;
  /** Goes up with each answer. */
  _revision: number;
}

/** A stretch of a strip, from 0 to 1, in one cluster. Where clusters overlap, each takes a lane. */
export interface StripBlock {
  start: number;
  end: number;
  cluster: number;
  lane: number;
  lanes: number;
}

export interface SweepOffer {
  parameter: string;
  values: number[];
}

export interface Tab {
  view: string;
  title: string;
  about: string;
  /** Why the view cannot apply to this table or these clusters. */
  obstacle: string | null;
}

/** The tips from left to right, then the merges. Each merge names its children by their places. */
export interface TruncatedTree {
  nodes: number[];
  merges: [number, number][];
  heights: number[];
}

export interface Truth {
  accuracy: number;
  ari: number;
  /** The accuracy of the plain method for such columns, and its name. */
  baseline: number;
  baseline_name: string;
  classes: SceneAxis;
  cluster: SceneAxis | null;
  /** The rows by cluster and class. */
  counts: Numbers | null;
}

export interface Uncertain {
  /** The key of the selection, the highest probability that counts as uncertain, and the rows within it. */
  key: string;
  most: number;
  count: number;
  total: number;
}

/** What each linked view draws, and how it describes the selected rows. */
export interface ViewScenes {
  profiles: { content: ProfilesContent; highlight: SelectedProfile };
  quality: { content: QualityContent; highlight: number[] };
  nominal: { content: NominalContent; highlight: Numbers };
  dendrogram: { content: DendrogramContent; highlight: Numbers };
  histograms: { content: HistogramsContent; highlight: HistogramCounts };
  components: { content: ComponentsContent; highlight: Numbers[] };
  projection: { content: ProjectionContent; highlight: Numbers };
  compare: { content: CompareContent; highlight: CompareHighlight };
  rows: { content: RowsContent; highlight: null };
}
