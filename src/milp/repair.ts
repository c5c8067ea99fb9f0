// Two ways to take a large M out of a program whose answer it has spoiled.
import { rowOf } from "../dnf/columns.js";
import { snapToColumns } from "../dnf/feasibility.js";
import { presolve } from "../dnf/presolve.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { shift } from "../model/affine.js";
import { nearestDisjunct } from "./polish.js";

/** The best point stays well inside the tightened program, so that it is no harder to find. */
const OBJECTIVE_ROOM = 1e-2;

/** Only points about as good as the best are still wanted, which often shrinks the bounds a lot. */
export function tightened(program: DisjunctiveProgram, best: number): DisjunctiveProgram {
  const { objective, columns, rows } = program;
  if (best === Infinity || objective.indices.length === 0) return presolve(program);
  const worstWanted = best + OBJECTIVE_ROOM * Math.max(1, Math.abs(best));
  const cutoff = rowOf(shift(objective, -worstWanted), 1, columns[objective.indices[0]].origin);
  const presolved = presolve({ ...program, rows: [...rows, cutoff] });
  return { ...presolved, rows: presolved.rows.filter((row) => row !== cutoff) };
}

export function hasChoices({ disjunctions, columns }: DisjunctiveProgram): boolean {
  return (
    disjunctions.length > 0 || columns.some(({ integer, lower, upper }) => integer && lower < upper)
  );
}

export function isContradictory({ disjunctions }: DisjunctiveProgram): boolean {
  return disjunctions.some(({ disjuncts }) => disjuncts.length === 0);
}

/** Where a point is furthest from a solution. Positions run over the disjunctions, then the columns. */
export function largestLeak(
  program: DisjunctiveProgram,
  point: ArrayLike<number>,
): { position: number; size: number } {
  const rounded = snapToColumns(program, point);
  const weights = columnWeights(program);
  const sizes = [
    ...program.disjunctions.map((each) => nearestDisjunct(each, program, rounded).distance),
    ...program.columns.map(({ integer, lower, upper }, j) =>
      integer && lower < upper ? Math.abs(point[j] - rounded[j]) * weights[j] : -Infinity,
    ),
  ];
  const position = sizes.reduce((best, size, k) => (size > sizes[best] ? k : best), 0);
  return { position, size: sizes[position] };
}

/** Programs that together have the same solutions, none with that leak. There must be choices. */
export function branchOnLeak(
  program: DisjunctiveProgram,
  point: ArrayLike<number> = new Float64Array(program.columns.length),
): DisjunctiveProgram[] {
  const { position } = largestLeak(program, point);
  const column = position - program.disjunctions.length;
  if (column < 0) return byDisjunct(program, position);
  return byValue(program, column, snapToColumns(program, point)[column]);
}

/** The most that a unit of each column moves the objective or a shared row. */
function columnWeights({ columns, rows, objective }: DisjunctiveProgram): Float64Array {
  const weights = new Float64Array(columns.length).fill(1);
  for (const { indices, coefficients } of [objective, ...rows]) {
    indices.forEach((j, k) => (weights[j] = Math.max(weights[j], Math.abs(coefficients[k]))));
  }
  return weights;
}

function byDisjunct(program: DisjunctiveProgram, position: number): DisjunctiveProgram[] {
  const disjunctions = program.disjunctions.toSpliced(position, 1);
  return program.disjunctions[position].disjuncts.map((disjunct) => ({
    ...program,
    rows: [...program.rows, ...disjunct],
    disjunctions,
  }));
}

function byValue(program: DisjunctiveProgram, j: number, value: number): DisjunctiveProgram[] {
  const column = program.columns[j];
  const ranges = [
    { lower: column.lower, upper: value - 1 },
    { lower: value + 1, upper: column.upper },
    { lower: value, upper: value },
  ];
  return ranges
    .filter(({ lower, upper }) => lower <= upper)
    .map((range) => ({ ...program, columns: program.columns.with(j, { ...column, ...range }) }));
}
