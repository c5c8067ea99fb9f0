import { FormTable, type FormBound } from "../../dnf/forms.js";
import type { Disjunction, DisjunctiveProgram } from "../../dnf/program.js";
import type { Change } from "../core/node.js";
import { suitsTableau } from "../core/root-lp.js";
import { enclosed, hasFarEnd } from "./enclosure.js";

/** Past this size, too few tableaus fit in memory. */
const MOST_ENTRIES = 300_000;
/** A pivot's row is passed on in 16 bits. */
const MOST_ROWS = 60_000;
/** The kernel goes first if the other choices are few, or at most this share of its index sets. */
const FEW_OTHERS = 4;
const SHARE_OF_OTHERS = 1 / 3;
/** Where rows are fuller than this, cuts and hulls gain less than the cheap nodes of faces do. */
const DENSE_SHARE = 0.6;

/**
 * The part of a program that has the paper's own form: a bounded polyhedron, and index sets of its
 * faces. It is a relaxation, without integrality, curves and the other disjunctions. Each inequality has a slack. Those of column j are 2j and 2j + 1, and the forms' follow.
 */
export interface FaceSystem {
  readonly program: DisjunctiveProgram;
  /** Whether it leaves nothing out. */
  readonly isWhole: boolean;
  readonly table: FormTable;
  /** By slack: twice its variable in the table, plus 1 if it is the slack of the upper bound. */
  readonly sides: readonly number[];
  /** Index set s has the slacks `faces[firstFace[s]]` up to `faces[firstFace[s + 1]]`. */
  readonly faces: readonly number[];
  readonly firstFace: readonly number[];
  readonly widestSet: number;
}

/** Undefined if that part is a small one, or does not suit a tableau. */
export function faceSystemOf(program: DisjunctiveProgram): FaceSystem | undefined {
  const { columns, curves } = program;
  const integers = columns.filter(({ integer }) => integer).length;
  const othersBeside = (sets: readonly Disjunction[]): number =>
    program.disjunctions.length - sets.length + integers + curves.length;
  const isMainPart = (sets: readonly Disjunction[]): boolean =>
    othersBeside(sets) < sets.length &&
    othersBeside(sets) <= Math.max(FEW_OTHERS, SHARE_OF_OTHERS * sets.length);
  const plain = program.disjunctions.filter(
    ({ disjuncts }) => disjuncts.length > 1 && disjuncts.every((rows) => rows.length === 1),
  );
  if (!isMainPart(plain) || columns.length ** 2 > MOST_ENTRIES) return undefined;
  const table = new FormTable(program);
  if (!suitsTableau(columns.length, table.forms)) return undefined;
  const disjunctions = plain.filter(({ disjuncts }) =>
    disjuncts.every((rows) => tightSide(table, table.boundOf(rows[0])) >= 0),
  );
  if (!isMainPart(disjunctions)) return undefined;
  const part = { ...program, disjunctions };
  const isWhole = othersBeside(disjunctions) === 0;
  if (!columns.some(hasFarEnd)) return numbered(part, table, isWhole);
  const needed = disjunctions.flatMap(({ disjuncts }) => disjuncts.flatMap(([row]) => row.indices));
  const boxed = enclosed(part, table, new Set(needed));
  return (
    boxed &&
    numbered(boxed, new FormTable(boxed), isWhole && boxed.rows.length === part.rows.length)
  );
}

/** Judged by the columns that the index sets use, to which other columns add nothing. */
export function isDense({ table, sides, faces }: FaceSystem): boolean {
  let filled = 0;
  let widest = 0;
  for (const slack of faces) {
    const { length } = table.formOf(sides[slack] >> 1).indices;
    filled += length;
    widest = Math.max(widest, length);
  }
  return filled > DENSE_SHARE * faces.length * Math.max(widest, table.columnCount - FEW_OTHERS);
}

function numbered(
  program: DisjunctiveProgram,
  table: FormTable,
  isWhole: boolean,
): FaceSystem | undefined {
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
  if (rowCount > MOST_ROWS || rowCount * columnCount > MOST_ENTRIES) return undefined;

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
  return { program, isWhole, table, sides, faces, firstFace, widestSet };
}

/** What makes a slack zero, in the columns, since the tree numbers its forms in its own way. */
export function changeOfFace({ table, sides }: FaceSystem, slack: number): Change {
  const variable = sides[slack] >> 1;
  const [lower, upper] =
    sides[slack] & 1 ? [table.upper[variable], Infinity] : [-Infinity, table.lower[variable]];
  return { kind: "row", row: { ...table.formOf(variable), lower, upper } };
}

/** The side of its variable that a bound makes tight, and no more than that; or −1. */
function tightSide(table: FormTable, { variable, lower, upper }: FormBound): number {
  if (lower > upper) return -1;
  if (lower === table.upper[variable]) return 2 * variable + 1;
  return upper === table.lower[variable] ? 2 * variable : -1;
}
