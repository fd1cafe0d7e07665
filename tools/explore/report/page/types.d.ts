// The data that report.cpp and table_data.cpp put into a page, and the shapes that its modules share.

/** A row's number. */
type Row = number;
type Cell = number|string|boolean|null;

/** A result field that is declared `on_page`. With a title it is a figure, which is plotted and listed. */
interface Field {
  name: string;
  title: string;
  unit: string;
  meaning: string;
  goal: 'none'|'least'|'most';
}

interface Report {
  title: string;
  /** Each holds the axes that move together. */
  dimensions: string[][];
  /** By dimension, its axes' values at each step. Null unless it has a method's key, and the folder tells. */
  steps: (Cell[][]|null)[];
  rows: number;
  unfinished: number;
  fields: Field[];
  /** A default is TOML. */
  keys: {name: string, unit: string, default: string}[];
  /** The axes, the fields, `status`, `reason`, `method`, `has_settings`, and as TOML each `config.KEY`. */
  columns: Record<string, {values: Cell[], index?: number[]}>;
  warnings: string[];
  /** As the terminal printed them. */
  setting?: string;
  verdict?: string;
  /** The place along the axis `design` that `farsim design` chose. */
  choice?: number;
  run?: Run;
}

/** For one kind of link or unit, the share of the run in which it was busy in each node, with x fastest. */
interface Load {
  name: string;
  shares: number[];
}

interface Run {
  torus: number[];
  stages: {name: string, phase: string, start_ns: number, end_ns: number, critical_path_ns: number}[];
  path: {stage: string, cause: string, node: string, start_ns: number, end_ns: number}[];
  links: Load[];
  units: Load[];
}

/** What the reader's filters leave. */
interface Filtered {
  /** The rows at the axes' chosen values. */
  held: Row[];
  meetsLimits: (row: Row) => boolean;
  hasStatus: (row: Row) => boolean;
  /** Those of them that pass both tests, and of these the ones that are ok. */
  rows: Row[];
  sound: Row[];
}

/** Which method is the fastest for one design. */
interface Duel {
  rows: Row[];
  /** `open`: a rival is missing. `alone`: the sweep has no rival. `none`: nothing works. */
  outcome: 'wins'|'close'|'open'|'alone'|'none';
  /** The fastest row of each method that has one, the fastest first. */
  ranking: Row[];
  /** How many rivals were not drawn, have not finished, or failed. */
  missing: number;
}

/** A mark that a reader can point at, or reach by the arrow keys. Its other members are the plot's own. */
interface Item {
  tell: () => string[];
  row?: Row;
  [member: string]: unknown;
}

interface Plot {
  /** Also the name of its exported files. */
  title: string;
  subtitle?: string;
  /** What a saved plot says that it is of, if that is not the filters. */
  subjects?: string[];
  /** Of the frame before the plot is drawn. */
  height: number;
  /** The setting of the view that holds its zoom, if it has one. */
  zoom?: string;
}

/** A Vega specification, with its data set `items` as a member. */
type Spec = {
  items: Item[]
}&Record<string, any>;

interface VegaView {
  runAsync(): Promise<VegaView>;
  finalize(): void;
  toSVG(): Promise<string>;
  toCanvas(scale: number): Promise<HTMLCanvasElement>;
  signal(name: string, value: unknown): VegaView;
  addSignalListener(name: string, listener: (name: string, value: any) => void): void;
  addEventListener(type: string, listener: (event: MouseEvent, mark?: {datum?: Partial<Item>}) => void): void;
}

interface Vega {
  parse(spec: object): object;
  View: new(runtime: object, options: object) => VegaView;
}

/** Browsers have it, but the library of TypeScript 4.8 does not. */
interface ARIAMixin {
  role: string|null;
}
