import type { IndexedPiece, IndexFunction, Supremum } from "../function.js";
import { dimensionOf } from "../index-set.js";
import { remembered } from "../remember.js";
import { combination, scaled, unitVector, type Vector } from "../vector.js";

/**
 * A piece that is affine in the index u: one row for each slope and a last for the offset, each
 * with the coefficients of u and then a constant. The piece is (z, 1)ᵀ · matrix · (u, 1).
 */
export type LinearPiece = readonly Vector[];

export function coefficientsOf({ slopes, offset }: IndexedPiece): IndexFunction[] {
  return [...slopes, offset];
}

/** For each piece, its matrix if it is affine in the index. */
export const linearPieces = remembered(
  ({ sets, pieces }: Supremum): (LinearPiece | undefined)[] => {
    const rowOf = affineReader(sets.reduce((sum, set) => sum + dimensionOf(set), 0));
    return pieces.map((piece) => allDefined(coefficientsOf(piece).map(rowOf)));
  },
);

function allDefined(rows: (Vector | undefined)[]): Vector[] | undefined {
  return rows.every((row) => row !== undefined) ? rows : undefined;
}

/** Reads a function as its coefficients and then a constant, if it is affine in the index. */
export function affineReader(dimension: number): (part: IndexFunction) => Vector | undefined {
  const isConstant = (row: Vector): boolean => row.every((entry, k) => !entry || k === dimension);
  const rowOf = remembered((part: IndexFunction): Vector | undefined => {
    switch (part.kind) {
      case "constant":
        return unitVector(dimension + 1, dimension, part.value);
      case "coordinate":
        return unitVector(dimension + 1, part.position);
      case "sum": {
        const rows = allDefined(part.terms.map(rowOf));
        return rows && combination(rows, new Array<number>(rows.length).fill(1));
      }
      case "product": {
        const rows = allDefined(part.terms.map(rowOf));
        if (!rows || rows.filter((row) => !isConstant(row)).length > 1) return undefined;
        return rows.reduce((left, right) =>
          isConstant(left) ? scaled(right, left[dimension]) : scaled(left, right[dimension]),
        );
      }
      case "quotient": {
        const [left, right] = [rowOf(part.left), rowOf(part.right)];
        return left && right && isConstant(right) ? scaled(left, 1 / right[dimension]) : undefined;
      }
      case "power":
        return part.right.kind === "constant" && part.right.value === 1
          ? rowOf(part.left)
          : undefined;
      default:
        return undefined;
    }
  });
  return rowOf;
}
