import type { Control, ModelSize, Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import type { EngineState } from "./engine.js";
import { Incumbent } from "./incumbent.js";
import type { NativeOptions } from "./options.js";
import type { NodeEvent } from "./tree/node.js";
import { NUMERICAL_TROUBLE, TreeSearch } from "./tree/search.js";

export interface NativeExtras {
  /** The debug switch: see `EngineSettings`. */
  readonly knownSolution?: ArrayLike<number>;
  /** Is told what became of each node. The tree search then works alone, on one thread. */
  readonly onNode?: (event: NodeEvent) => void;
}

/** Between slices of this many milliseconds, signals and progress get their turn. */
const SLICE = 50;

export async function solveNative(
  program: DisjunctiveProgram,
  options: NativeOptions,
  control: Control,
  extras: NativeExtras = {},
): Promise<Outcome> {
  const incumbent = new Incumbent(program, control.gap);
  const worker = { index: 0, count: 1 };
  const tree = new TreeSearch(program, {
    ...extras,
    options,
    incumbent,
    tolerance: control.tolerance,
    worker,
  });
  let state: EngineState;
  for (;;) {
    state = tree.run(Infinity, Math.min(control.deadline, performance.now() + SLICE));
    if (state !== "paused" || performance.now() >= control.deadline) break;
    control.onProgress?.({ nodes: tree.stats.nodes, best: incumbent.value, bound: tree.bound });
    await new Promise((resolve) => setTimeout(resolve));
    if (control.signal?.aborted) break;
  }
  const stats = { ...tree.stats, size: sizeOf(program) };
  if (state === "unbounded") return { status: state, bound: -Infinity, stats, diagnostics: [] };
  const { point, value } = incumbent;
  const bound = Math.min(value, tree.bound);
  if (state === "exhausted")
    return { status: point ? "optimal" : "infeasible", point, bound, stats, diagnostics: [] };
  const { obstacle } = tree;
  const status = state === "stuck" && obstacle === NUMERICAL_TROUBLE ? "failed" : "limit";
  return { status, point, bound, stats, diagnostics: obstacle ? [obstacle] : [] };
}

function sizeOf({ columns, rows, disjunctions }: DisjunctiveProgram): ModelSize {
  const integers = columns.filter(({ integer }) => integer).length;
  return {
    columns: columns.length,
    rows: rows.length,
    integers,
    disjunctions: disjunctions.length,
  };
}
