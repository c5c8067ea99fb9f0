// Rows whose forms are multiples of each other become one, with the tighter of their sides.
import type { Row } from "../../dnf/program.js";
import { rowOn } from "../arithmetic.js";
import type { Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

export const mergeParallelRows: Reduction = (program) => {
  const { inDisjunct } = usesOf(program);
  const rows: Row[] = [];
  const positionByHash = new Map<number, number>();
  for (const row of program.rows) {
    const hash = hashOf(row);
    const position = positionByHash.get(hash);
    const isFace = row.indices.every((j) => inDisjunct[j]);
    const both = position === undefined ? undefined : merged(rows[position], row, isFace);
    if (both) rows[position!] = both;
    else positionByHash.set(hash, rows.push(row) - 1);
  }
  return rows.length === program.rows.length ? program : { ...program, rows };
};

function hashOf({ indices, coefficients }: Row): number {
  const factor = 65599.5 / coefficients[0];
  let hash = indices.length;
  for (let k = 0; k < indices.length; k++) {
    hash = (Math.imul(hash, 0x01000193) ^ indices[k]) + ((factor * coefficients[k]) | 0);
  }
  return hash & 0x3fffffff;
}

/** A face is known by its numbers, so it keeps its scale. Sides that cross are for the solver. */
function merged(kept: Row, row: Row, keepsScale: boolean): Row | undefined {
  const ratio = row.coefficients[0] / kept.coefficients[0];
  const isParallel =
    kept.indices.length === row.indices.length &&
    kept.indices.every(
      (j, k) => j === row.indices[k] && ratio * kept.coefficients[k] === row.coefficients[k],
    );
  if (!isParallel || (keepsScale && Math.abs(ratio) !== 1)) return undefined;
  const lower = Math.max(kept.lower, (ratio > 0 ? row.lower : row.upper) / ratio);
  const upper = Math.min(kept.upper, (ratio > 0 ? row.upper : row.lower) / ratio);
  return lower <= upper ? rowOn(kept, lower + 0, upper + 0, kept) : undefined;
}
