// How fast the optimum of an LP changes with the value of a fixed column.
import { Pace, type Patience } from "../../dnf/pace.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { LinearProgram, LpStatus, Simplex } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { dot } from "../../model/affine.js";
import { weightOf } from "../../numerics/row-test.js";
import { PRIMAL_TOLERANCE } from "../../numerics/tolerances.js";
import { heldLp, tangentRow } from "./held-lp.js";

/** A curve with a kink at the point has several tangents there, and each round finds another. */
const MOST_CUT_ROUNDS = 200;
/** In coefficients read: settling one rate at a degenerate vertex reads each of them. */
const MOST_SETTLING_WORK = 1e8;
const PIVOTS_PER_TURN = 500;

export interface Rates {
  readonly rates: number[];
  /** So many are the multiplier of a degenerate vertex, and not known to be the one-sided rate. */
  readonly unsettled: number;
}

async function solved(simplex: Simplex, pace: Pace): Promise<LpStatus> {
  let status: LpStatus = "limit";
  while (status === "limit" && (await pace.mayGoOn())) {
    status = simplex.solve(Infinity, Infinity, PIVOTS_PER_TURN);
  }
  return status;
}

function valuesOf(simplex: Simplex): Float64Array {
  const values = new Float64Array(simplex.columnCount + simplex.rowCount);
  simplex.readValues(values);
  return values;
}

/** Adds the tangents that the LP's point violates, and says whether there were any. */
function cutOff(simplex: Simplex, program: DisjunctiveProgram, tolerance: number): boolean {
  const values = valuesOf(simplex);
  const before = simplex.rowCount;
  for (const curve of program.curves) {
    const row = curve.epigraph ? tangentRow(curve, values, true) : undefined;
    if (row && row.lower - dot(row, values) > tolerance * weightOf(row, program.columns)) {
      simplex.addRow(row);
    }
  }
  return simplex.rowCount > before;
}

/**
 * Leaves the cone of the directions in which the vertex can move: a bound that it meets becomes 0,
 * and any other goes. Returns whether a basic variable meets one, which is degeneracy.
 */
function narrowToCone(simplex: Simplex): boolean {
  let isDegenerate = false;
  const basics = valuesOf(simplex).map((value, v) => (simplex.isBasic(v) ? value : NaN));
  valuesOf(simplex).forEach((value, v) => {
    const meets = (bound: number): boolean =>
      Math.abs(value - bound) <= PRIMAL_TOLERANCE * Math.max(1, Math.abs(value));
    const [atLower, atUpper] = [meets(simplex.lower(v)), meets(simplex.upper(v))];
    isDegenerate ||= (atLower || atUpper) && !Number.isNaN(basics[v]);
    simplex.setBounds(v, atLower ? 0 : -Infinity, atUpper ? 0 : Infinity);
  });
  return isDegenerate;
}

/**
 * At a degenerate vertex a multiplier is any value between the rates to the left and to the right.
 * The one to the right is the least cost of a direction that raises the column by 1. Where there is
 * no such direction, the rate to the left is taken, and where there is neither, the multiplier.
 */
async function settle(
  simplex: Simplex,
  { rows }: LinearProgram,
  columns: readonly number[],
  rates: number[],
  pace: Pace,
): Promise<number> {
  const isInTightRow = new Uint8Array(simplex.columnCount);
  rows.forEach(({ indices }, r) => {
    const v = simplex.columnCount + r;
    if (simplex.lower(v) === 0 || simplex.upper(v) === 0)
      for (const j of indices) isInTightRow[j] = 1;
  });
  const size = rows.reduce((sum, { indices }) => sum + indices.length, simplex.columnCount);
  let work = 0;
  let unsettled = 0;
  for (const [k, column] of columns.entries()) {
    if (!isInTightRow[column]) continue;
    let status: LpStatus = "infeasible";
    for (const step of [1, -1]) {
      if (status !== "infeasible") break;
      simplex.setBounds(column, step, step);
      status = (work += size) <= MOST_SETTLING_WORK ? await solved(simplex, pace) : "limit";
      if (status === "optimal") rates[k] = step * simplex.objective;
    }
    simplex.setBounds(column, 0, 0);
    if (status !== "optimal" && status !== "infeasible") unsettled++;
  }
  return unsettled;
}

/** With the integers and choices of the point held. Nothing if that LP cannot be solved. */
export async function ratesAt(
  program: DisjunctiveProgram,
  point: Float64Array,
  columns: readonly number[],
  control: Patience & { readonly tolerance: number },
): Promise<Rates | undefined> {
  const lp = heldLp(program, point, control.tolerance);
  const simplex = new SparseSimplex(lp);
  const pace = new Pace(control);
  for (let round = 0; ; round++) {
    if ((await solved(simplex, pace)) !== "optimal") return undefined;
    if (round === MOST_CUT_ROUNDS || !cutOff(simplex, program, control.tolerance)) break;
  }
  const rates = columns.map((column) => simplex.reducedCost(column));
  if (program.curves.length > 0 || !narrowToCone(simplex)) return { rates, unsettled: 0 };
  return { rates, unsettled: await settle(simplex, lp, columns, rates, pace) };
}
