// A piecewise-linear function is lowered to hinges H_k = max(f − b_k, 0) on one form f. Let f lie in
// [b_0, b_{K+1}], with H_0 = f − b_0 and H_{K+1} = 0. Then s_k = (H_{k−1} − H_k) / (b_k − b_{k−1}) is
// the share of segment k that f has covered, and
//
//     s_1 >= s_2 >= … >= s_{K+1}.
//
// These rows are the convex hull of all the hinges together, and stay so when the search puts f on
// one side of a breakpoint. They are the incremental model (Markowitz and Manne), without its binaries.
import { Box } from "../../dnf/box.js";
import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import {
  addScaled,
  constantForm,
  scale,
  shift,
  unitForm,
  type Affine,
} from "../../model/affine.js";
import { BOUND_ROUNDING, HARMLESS_SHIFT, LEAST_BOUND_SHARE } from "../../numerics/reductions.js";
import { coefficientOf, largestCoefficient, rowOn, termsWhere } from "../arithmetic.js";
import { groupBy } from "../groups.js";

/** Longer forms are seldom shared, and dear to compare. */
const LONGEST_FORM = 12;

interface Hinge {
  readonly column: number;
  /** f, with no constant and a first coefficient of 1. */
  readonly form: Affine;
  readonly breakpoint: number;
  /** H, in the columns. */
  readonly value: Affine;
}

export function linkHinges(program: DisjunctiveProgram): DisjunctiveProgram {
  const searched = new Set<number>();
  for (const { disjuncts } of program.disjunctions) {
    if (disjuncts.length !== 2 || disjuncts[0].length !== 1 || disjuncts[1].length !== 1) continue;
    const column = disjuncts[0][0].indices.at(-1);
    const isOfMaximum = column !== undefined && program.columns[column].maximumOf;
    if (isOfMaximum && disjuncts[1][0].indices.at(-1) === column) searched.add(column);
  }
  if (searched.size === 0) return program;
  const hinges = program.columns.flatMap((_, column) => hingeOf(program, column) ?? []);
  const box = new Box(program.columns);
  const rows = [...groupBy(hinges, ({ form }) => `${form.indices} ${form.coefficients}`).values()]
    .filter((group) => group.length > 1 && group.some(({ column }) => searched.has(column)))
    .flatMap((group) => rowsOfChain(group, box, program.columns[group[0].column]));
  return rows.length === 0 ? program : { ...program, rows: [...program.rows, ...rows] };
}

function hingeOf(
  { columns, curves, variableCount }: DisjunctiveProgram,
  column: number,
): Hinge | undefined {
  const pieces = columns[column].maximumOf;
  if (pieces?.length !== 2 || pieces.some(({ indices }) => indices.length > LONGEST_FORM))
    return undefined;
  // The column of a curve only approaches its value.
  if (curves.length > 0 && pieces.some(({ indices }) => indices.at(-1)! >= variableCount))
    return undefined;
  const { indices, coefficients, constant } = addScaled(pieces[0], pieces[1], -1);
  if (indices.length === 0) return undefined;
  const [slope] = coefficients;
  return {
    column,
    form: { indices, coefficients: coefficients.map((each) => each / slope), constant: 0 },
    breakpoint: -constant / slope,
    value: scale(addScaled(unitForm(column), pieces[slope > 0 ? 1 : 0], -1), 1 / Math.abs(slope)),
  };
}

function rowsOfChain(hinges: readonly Hinge[], box: Box, source: Pick<Row, "origin">): Row[] {
  const { form } = hinges[0];
  const { lower, upper } = box.rangeOf(form);
  // A very short segment would give its rows coefficients of very unlike size.
  const shortest = LEAST_BOUND_SHARE * (upper - lower);
  if (!(shortest > 0 && shortest < Infinity)) return [];
  const chain = [{ breakpoint: lower, value: shift(form, -lower) }];
  for (const hinge of hinges.toSorted((first, second) => first.breakpoint - second.breakpoint)) {
    const { breakpoint } = hinge;
    if (Math.min(breakpoint - chain.at(-1)!.breakpoint, upper - breakpoint) >= shortest)
      chain.push(hinge);
  }
  chain.push({ breakpoint: upper, value: constantForm(0) });

  const sizeOf = ({ indices, coefficients, constant }: Affine): number =>
    indices.reduce(
      (sum, j, k) => sum + Math.abs(coefficients[k]) * Math.max(-box.lower[j], box.upper[j]),
      Math.abs(constant),
    );
  return chain.slice(1, -1).flatMap((middle, k) => {
    // The middle hinge lies below the chord between its neighbours.
    const [before, after] = [chain[k], chain[k + 2]];
    const share = (middle.breakpoint - before.breakpoint) / (after.breakpoint - before.breakpoint);
    const excess = addScaled(addScaled(middle.value, before.value, share - 1), after.value, -share);
    const size = sizeOf(form) + sizeOf(before.value) + sizeOf(middle.value) + sizeOf(after.value);
    return size < Infinity ? [rowOfExcess(excess, BOUND_ROUNDING * size, box, source)] : [];
  });
}

/** `excess <= 0`, without the terms that are only what rounding left of a zero. */
function rowOfExcess(excess: Affine, rounding: number, box: Box, source: Pick<Row, "origin">): Row {
  const reachOf = (j: number): number =>
    Math.abs(coefficientOf(excess, j)) * Math.max(-box.lower[j], box.upper[j]);
  const form = termsWhere(excess, (j) => reachOf(j) > rounding);
  const doubt = (2 + excess.indices.length) * rounding;
  const side = Math.abs(excess.constant) > rounding ? -excess.constant : 0;
  const isHarmless = doubt <= HARMLESS_SHIFT * largestCoefficient(form);
  return rowOn(form, -Infinity, isHarmless ? side : side + doubt, source);
}
