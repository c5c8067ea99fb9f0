import { presolve as tightenBounds } from "../dnf/presolve.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { Postsolve } from "./postsolve.js";
import { isInfeasible, type Context, type Reduction } from "./reduction.js";
import { mergeCliques } from "./reductions/cliques.js";
import { tightenCoefficients } from "./reductions/coefficients.js";
import { restateConvexRows } from "./reductions/convex-rows.js";
import { roundIntegerRows } from "./reductions/divisibility.js";
import { fixDominatedColumns } from "./reductions/dominated-columns.js";
import { fixByDuality } from "./reductions/dual-fixing.js";
import { removeFixedColumns } from "./reductions/fixed-columns.js";
import { linkHinges } from "./reductions/hinges.js";
import { solveIntegerEquations } from "./reductions/integer-equations.js";
import { restateInLogarithms } from "./reductions/logarithms.js";
import { stateLogicAsRows } from "./reductions/logic.js";
import { removeLooseCurves } from "./reductions/loose-curves.js";
import { forgetMaxima } from "./reductions/maxima.js";
import { mergeParallelRows } from "./reductions/parallel-rows.js";
import { probe } from "./reductions/probing.js";
import { substitute } from "./reductions/substitution.js";
import { breakSymmetry } from "./reductions/symmetry.js";
import { findTightRows } from "./reductions/tight-rows.js";
import { restrictTo } from "./restrict.js";
import { usesOf } from "./uses.js";

/** These read the program about once, and are repeated while they find something. */
export const QUICK: readonly Reduction[] = [
  removeLooseCurves,
  fixByDuality,
  roundIntegerRows,
  mergeParallelRows,
  findTightRows,
  substitute,
];

/** Each stage runs once, and the quick reductions follow it if it changed anything. */
export const STAGES: readonly (readonly Reduction[])[] = [
  [stateLogicAsRows],
  [solveIntegerEquations, tightenCoefficients, probe, fixDominatedColumns, mergeCliques],
];

const MOST_ROUNDS = 4;

export interface Presolved {
  readonly program: DisjunctiveProgram;
  /** From a solution of the reduced program to one of the original, with the same value. */
  back(point: ArrayLike<number>): Float64Array;
  /** From a solution of the original to one of the reduced program, with no worse a value. */
  forward(point: ArrayLike<number>): Float64Array;
}

/** Reduces a program whose bounds have been tightened. The optimum stays, but not every solution. */
export function presolve(
  original: DisjunctiveProgram,
  tolerance: number,
  isOver = (): boolean => false,
): Presolved {
  const context: Context = { postsolve: new Postsolve(), tolerance };
  const apply = (reductions: readonly Reduction[], start: DisjunctiveProgram): DisjunctiveProgram =>
    reductions.reduce(
      (now, reduce) => (isInfeasible(now) || isOver() ? now : reduce(now, context)),
      start,
    );

  let program = apply([restateConvexRows, restateInLogarithms], original);
  if (program !== original) program = apply([tightenBounds], program);
  // Other reductions treat identical units unlike, so this one goes before them.
  program = apply([linkHinges, forgetMaxima, breakSymmetry, removeFixedColumns], program);
  for (const stage of [QUICK, ...STAGES]) {
    let changed = apply(stage, program);
    for (let round = 1; changed !== program; round++) {
      program = apply([tightenBounds, forgetMaxima, removeFixedColumns], changed);
      changed = round < MOST_ROUNDS ? apply(QUICK, program) : program;
    }
  }
  return withoutUnusedColumns(original, program, context.postsolve);
}

export function withoutUnusedColumns(
  original: DisjunctiveProgram,
  reduced: DisjunctiveProgram,
  postsolve: Postsolve,
): Presolved {
  const { columns } = reduced;
  const isGone = (j: number): boolean =>
    columns[j].lower === columns[j].upper && usesOf(reduced).isUnused(j);
  const kept = [...columns.keys()].filter((j) => !isGone(j));
  return {
    program: restrictTo(reduced, kept),
    back(point) {
      const whole = Float64Array.from(columns, ({ lower }) => lower);
      kept.forEach((j, k) => (whole[j] = columns[j].integer ? Math.round(point[k]) : point[k]));
      postsolve.back(whole);
      return whole.slice(0, original.columns.length);
    },
    forward(point) {
      const whole = new Float64Array(columns.length);
      whole.set(point);
      postsolve.forward(whole);
      return Float64Array.from(kept, (j) => whole[j]);
    },
  };
}
