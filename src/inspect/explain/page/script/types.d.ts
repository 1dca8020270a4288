// The record of a compilation, as the Rust files of src/inspect/explain write it, and what views share.

/** The layout library in ../vendor. */
declare const dagre: typeof import("@dagrejs/dagre");

/** A line of any source file. Counts from one; zero stands for no line. */
type Row = number;

interface Index {
  version: string;
  level: number;
  registers: number;
  passes: Record<string, string>;
  files: SourceFile[];
  functions: Summary[];
  warnings: Warning[];
}

interface Warning {
  row: Row;
  name: string;
  message: string;
  help: string[];
}

interface SourceFile {
  name: string;
  first: Row;
  lines: string[];
}

interface Summary {
  name: string;
  rows: [first: Row, last: Row];
  compiled: boolean;
  spills: number;
  /** The functions that have inlined this one. */
  hosts: string[];
}

type Line = [text: string, row: Row, targets?: number[]];

interface Change {
  hunks: [start: number, removed: number, added: Line[]][];
  moved: [index: number, row: Row][];
}

interface Story {
  syntax: Line[];
  typed: Line[];
  select: Line[];
  rtl: Line[];
  passes: [name: string, change: Change][];
  remarks: string[];
  optimized: Line[];
  ertl: Line[];
  rounds: Round[];
  ltl: Line[];
  assembly: Line[];
}

interface Round {
  change: Change;
  /** Its number, and its register class unless that is the general one. */
  title: string;
  /** How many values were spilled before the graph was built. */
  early: number;
  palette: number[];
  /** The machine registers, and then the pseudo-registers. */
  values: Value[];
  moves: [from: number, to: number][];
  steps: Step[];
  reasons: string[];
}

/** Line `n` of the ERTL has two points: `2n` as it starts, and `2n + 1` as it ends. */
interface Value {
  name: string;
  register: number | null;
  /** Only those with a lower index. */
  neighbours: number[];
  spans: [first: number, last: number][];
  /** The points where it is read, which are even, and written. */
  accesses: number[];
}

type StepKind =
  "simplify" | "coalesce" | "redundant" | "constrain" | "freeze" | "potential" | "select" | "spill";

/** `other` is what the value is merged into, is moved from, or is coloured with; else the value. */
type Step = [kind: StepKind, value: number, other: number, reason: number];

/** A line as a listing shows it. */
interface Entry {
  text: string;
  row: Row;
  targets?: number[] | undefined;
  mark?: "added" | "removed" | "gap";
  /** The line that this one replaces, or is replaced by. */
  counterpart?: string;
}

/** What fills the pane beside the source. */
interface View {
  children: Node[];
  /** Called once the children are in the page, and have a size. */
  mounted?: () => void;
  unmounted?: () => void;
  /** Lights what comes from these rows, and scrolls to it if `reveals`. */
  light?: ((rows: Set<Row>, reveals: boolean) => void) | undefined;
  /** The rows of the source that take their own colours, as their code does in the view. */
  tinted?: Set<Row>;
  keys?: Record<string, () => void>;
}
