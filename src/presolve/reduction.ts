import type { Column, Disjunction, DisjunctiveProgram, Row } from "../dnf/program.js";
import type { Origin } from "../model/model.js";
import type { Postsolve } from "./postsolve.js";

export interface Context {
  readonly postsolve: Postsolve;
  readonly tolerance: number;
}

/**
 * Gives a program with the same optimum, or the very same object if it finds nothing. Columns keep
 * their numbers: one that goes is left fixed and unused, and a new one comes last.
 */
export type Reduction = (program: DisjunctiveProgram, context: Context) => DisjunctiveProgram;

export function infeasible(program: DisjunctiveProgram, origin: Origin): DisjunctiveProgram {
  return { ...program, rows: [], disjunctions: [{ disjuncts: [], origin }], curves: [] };
}

export function isInfeasible({ disjunctions }: DisjunctiveProgram): boolean {
  return disjunctions.length === 1 && disjunctions[0].disjuncts.length === 0;
}

export function impossibleRow(origin: Origin): Row {
  return { indices: [], coefficients: [], lower: 1, upper: Infinity, origin };
}

export function fixedAt(column: Column, value: number): Column {
  return { ...column, lower: value, upper: value };
}

export function isBinary({ integer, lower, upper }: Column): boolean {
  return integer && lower === 0 && upper === 1;
}

/** Whether the row says that a sum of binaries is at most 1. */
export function allowsAtMostOne(row: Row, columns: readonly Column[]): boolean {
  const { indices, coefficients } = row;
  const sign = coefficients[0];
  return (
    (sign === 1 ? row.upper === 1 : sign === -1 && row.lower === -1) &&
    indices.every((j, k) => coefficients[k] === sign && isBinary(columns[j]))
  );
}

/** Maps a list and leaves out what becomes undefined. A list with no change is the same object. */
function rewrite<Item>(
  items: readonly Item[],
  change: (item: Item) => Item | undefined,
): readonly Item[] {
  let changed: Item[] | undefined;
  for (let k = 0; k < items.length; k++) {
    const item = change(items[k]);
    if (item !== items[k]) changed ??= items.slice(0, k);
    if (item) changed?.push(item);
  }
  return changed ?? items;
}

type RowChange = (row: Row) => Row | undefined;

export function rewriteSharedRows(
  program: DisjunctiveProgram,
  change: RowChange,
): DisjunctiveProgram {
  const rows = rewrite(program.rows, change);
  return rows === program.rows ? program : { ...program, rows };
}

/** Changes the rows of disjuncts as well. A row that always holds becomes undefined. */
export function rewriteRows(program: DisjunctiveProgram, change: RowChange): DisjunctiveProgram {
  const changeDisjunct = (rows: readonly Row[]): readonly Row[] => rewrite(rows, change);
  const disjunctions = rewrite(program.disjunctions, (disjunction): Disjunction | undefined => {
    const disjuncts = rewrite(disjunction.disjuncts, changeDisjunct);
    if (disjuncts === disjunction.disjuncts) return disjunction;
    return disjuncts.some(({ length }) => length === 0) ? undefined : { ...disjunction, disjuncts };
  });
  const changed = rewriteSharedRows(program, change);
  return disjunctions === program.disjunctions ? changed : { ...changed, disjunctions };
}
