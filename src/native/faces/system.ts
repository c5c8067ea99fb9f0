import { FormTable, type FormBound } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { suitsTableau } from "../tree/relaxation.js";

/** Past this size, too few tableaus fit in memory. */
const MOST_ENTRIES = 300_000;
/** A pivot's row is passed on in 16 bits. */
const MOST_ROWS = 60_000;
/** Proofs charge their rounding to the box, which says little if it is wider than this. */
const LARGEST_BOUND = 1e9;

/**
 * A program in the paper's own form: a bounded polyhedron, and index sets of its faces. Each
 * inequality has a slack. Those of column j are 2j and 2j + 1, and the forms' follow.
 */
export interface FaceSystem {
  readonly program: DisjunctiveProgram;
  readonly table: FormTable;
  /** By slack: twice its variable in the table, plus 1 if it is the slack of the upper bound. */
  readonly sides: readonly number[];
  /** Index set s has the slacks `faces[firstFace[s]]` up to `faces[firstFace[s + 1]]`. */
  readonly faces: readonly number[];
  readonly firstFace: readonly number[];
  readonly widestSet: number;
}

/** Undefined if the program is of another kind, or does not suit a tableau. */
export function faceSystemOf(program: DisjunctiveProgram): FaceSystem | undefined {
  if (!isBoxedAndReal(program) || !hasSingleRowDisjuncts(program)) return undefined;
  const table = new FormTable(program);
  const { columnCount, lower, upper } = table;
  const slackBySide = new Int32Array(2 * lower.length).fill(-1);
  const sides: number[] = [];
  const equations: number[] = [];
  for (let variable = 0; variable < lower.length; variable++) {
    if (lower[variable] > -Infinity) slackBySide[2 * variable] = sides.push(2 * variable) - 1;
    // An equation is one inequality, with an index set that holds its face alone.
    if (variable >= columnCount && lower[variable] === upper[variable]) {
      equations.push((slackBySide[2 * variable + 1] = slackBySide[2 * variable]));
    } else if (upper[variable] < Infinity) {
      slackBySide[2 * variable + 1] = sides.push(2 * variable + 1) - 1;
    }
  }
  const rowCount = sides.length - columnCount;
  const fits = rowCount <= MOST_ROWS && rowCount * columnCount <= MOST_ENTRIES;
  if (!fits || !suitsTableau(columnCount, table.forms)) return undefined;

  const faces: number[] = [];
  const firstFace = [0];
  let widestSet = 1;
  for (const { disjuncts } of program.disjunctions) {
    for (let k = 0; k < disjuncts.length; k++) {
      const side = tightSide(table, table.boundOf(disjuncts[k][0]));
      if (side < 0 || !(slackBySide[side] >= 0)) return undefined;
      faces.push(slackBySide[side]);
    }
    firstFace.push(faces.length);
    widestSet = Math.max(widestSet, disjuncts.length);
  }
  for (const slack of equations) firstFace.push(faces.push(slack));
  return { program, table, sides, faces, firstFace, widestSet };
}

/** The bound that makes a slack zero. */
export function boundOfFace({ table, sides }: FaceSystem, slack: number): FormBound {
  const variable = sides[slack] >> 1;
  return sides[slack] & 1
    ? { variable, lower: table.upper[variable], upper: Infinity }
    : { variable, lower: -Infinity, upper: table.lower[variable] };
}

function isBoxedAndReal({ columns, curves }: DisjunctiveProgram): boolean {
  return (
    curves.length === 0 &&
    columns.every(
      ({ integer, lower, upper }) => !integer && lower >= -LARGEST_BOUND && upper <= LARGEST_BOUND,
    )
  );
}

function hasSingleRowDisjuncts({ disjunctions }: DisjunctiveProgram): boolean {
  return (
    disjunctions.length > 0 &&
    disjunctions.every(
      ({ disjuncts }) => disjuncts.length > 1 && disjuncts.every((rows) => rows.length === 1),
    )
  );
}

/** The side of its variable that a bound makes tight, and no more than that; or −1. */
function tightSide(table: FormTable, { variable, lower, upper }: FormBound): number {
  if (lower > upper) return -1;
  if (lower === table.upper[variable]) return 2 * variable + 1;
  return upper === table.lower[variable] ? 2 * variable : -1;
}
