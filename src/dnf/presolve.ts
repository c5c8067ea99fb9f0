import type { Origin } from "../model/model.js";
import { Box } from "./box.js";
import type { Disjunct, Disjunction, DisjunctiveProgram, Row } from "./program.js";
import { propagateBounds } from "./propagation.js";

const LONG_ROW = 10;
const FULL_SHARE = 0.6;
const densities = new WeakMap<DisjunctiveProgram, boolean>();

/**
 * Tightens bounds, and drops the disjuncts that they rule out and the rows that they imply. The
 * columns keep their order, so a point needs no translating back.
 */
export function presolve(program: DisjunctiveProgram): DisjunctiveProgram {
  const box = new Box(program.columns);
  const alive = program.disjunctions.map(({ disjuncts }) => disjuncts);
  const columns = [...program.columns];
  const record = (j: number, origin?: Origin): void => {
    const former = columns[j];
    const lower = box.lower[j];
    const upper = box.upper[j];
    if (former.lower === lower && former.upper === upper) return;
    const lowerFrom = former.lower === lower ? former.lowerFrom : origin;
    const upperFrom = former.upper === upper ? former.upperFrom : origin;
    // Spelt out, since a spread that gains fields takes twice the memory.
    const { name, integer, maximumOf } = former;
    columns[j] = {
      name,
      lower,
      upper,
      integer,
      origin: former.origin,
      maximumOf,
      lowerFrom,
      upperFrom,
    };
  };
  columns.forEach((_, j) => record(j));
  const contradiction =
    program.columns.find((_, j) => box.lower[j] > box.upper[j])?.origin ??
    propagateBounds(program, box, alive, record);
  if (contradiction) return infeasible(program, contradiction);

  const isNeeded = (row: Row): boolean => !box.implies(row);
  // A curve is only approached, and the rows on its value say how closely that must be.
  const setsAccuracy = ({ indices }: Row): boolean =>
    program.curves.length > 0 && indices[indices.length - 1] >= program.variableCount;
  const isKept = (row: Row): boolean => isNeeded(row) || setsAccuracy(row);
  // In disjuncts too, so that a bound on a curve's column is never all that is left of a constraint.
  const ofCurves = new Set(program.curves.map(({ column }) => column));
  const staysInDisjunct = (row: Row): boolean =>
    isNeeded(row) || (ofCurves.size > 0 && row.indices.some((j) => ofCurves.has(j)));
  const rows = program.rows.filter(isKept);
  const disjunctions: Disjunction[] = [];
  program.disjunctions.forEach(({ origin }, index) => {
    const disjuncts: Disjunct[] = alive[index].map((rows) =>
      rows.every(staysInDisjunct) ? rows : rows.filter(staysInDisjunct),
    );
    if (disjuncts.length === 1) for (const row of alive[index][0].filter(isKept)) rows.push(row);
    else if (disjuncts.every(({ length }) => length > 0)) disjunctions.push({ disjuncts, origin });
  });
  return { ...program, columns, rows, disjunctions };
}

/**
 * Whether every column is real and bounded, and every row long and nearly full. Interval arithmetic
 * seldom gains anything there that the first LP would not.
 */
export function isDenseAndBounded(program: DisjunctiveProgram): boolean {
  let isDense = densities.get(program);
  if (isDense === undefined) densities.set(program, (isDense = hasFullRowsInBox(program)));
  return isDense;
}

function hasFullRowsInBox({ columns, rows, disjunctions, curves }: DisjunctiveProgram): boolean {
  const leastLength = Math.max(LONG_ROW, FULL_SHARE * columns.length);
  const isFull = (row: Row): boolean => row.indices.length >= leastLength;
  return (
    curves.length === 0 &&
    disjunctions.length > 0 &&
    columns.every(
      ({ integer, lower, upper }) => !integer && lower <= upper && upper - lower < Infinity,
    ) &&
    rows.every(isFull) &&
    disjunctions.every(({ disjuncts }) => disjuncts.every((disjunct) => disjunct.every(isFull)))
  );
}

function infeasible(program: DisjunctiveProgram, origin: Origin): DisjunctiveProgram {
  return { ...program, rows: [], disjunctions: [{ disjuncts: [], origin }], curves: [] };
}
