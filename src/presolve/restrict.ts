import type { Column, DisjunctiveProgram, Row } from "../dnf/program.js";
import type { Affine, Linear } from "../model/affine.js";
import { rowOn } from "./arithmetic.js";

/**
 * The program on these columns alone, in ascending order and numbered from 0. Its rows, disjunctions
 * and curves must mention no others.
 */
export function restrictTo(
  program: DisjunctiveProgram,
  kept: readonly number[],
): DisjunctiveProgram {
  if (kept.length === program.columns.length) return program;
  const numbers = new Map(kept.map((j, k) => [j, k]));
  const isPrefix = kept.every((j, k) => j === k);
  // The two halves of a max-equation share their arrays, and `FormTable` is faster for it.
  const renumbered = new Map<readonly number[], number[]>();
  const onForm = (form: Linear): Linear => {
    let indices = renumbered.get(form.indices);
    if (!indices)
      renumbered.set(form.indices, (indices = form.indices.map((j) => numbers.get(j)!)));
    return { indices, coefficients: form.coefficients };
  };
  const onAffine = (form: Affine): Affine => ({ ...onForm(form), constant: form.constant });
  const onRow = (row: Row): Row => rowOn(onForm(row), row.lower, row.upper, row);
  const onColumn = (column: Column): Column =>
    column.maximumOf ? { ...column, maximumOf: column.maximumOf.map(onAffine) } : column;
  const columns = kept.map((j) => onColumn(program.columns[j]));
  const variableCount = kept.filter((j) => j < program.variableCount).length;
  if (isPrefix) return { ...program, columns, variableCount };
  return {
    columns,
    variableCount,
    rows: program.rows.map(onRow),
    disjunctions: program.disjunctions.map(({ disjuncts, origin }) => ({
      disjuncts: disjuncts.map((rows) => rows.map(onRow)),
      origin,
    })),
    curves: program.curves.map((curve) => ({
      ...curve,
      column: numbers.get(curve.column)!,
      arguments: curve.arguments.map(onAffine),
    })),
    objective: onAffine(program.objective),
    sense: program.sense,
  };
}
