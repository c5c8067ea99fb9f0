import type { Vector } from "./vector.js";

/** A node of the expression graph. Its arguments are affine in the variables and in other nodes. */
export type CurveShape = ConvexFunction | GeneralFunction;

/** A function whose tangents need not lie below it. */
export type GeneralFunction = Bilinear | UnivariateShape;

/** Of two arguments. A quotient is relaxed as the product t·y = x. */
export type Bilinear = { readonly kind: "product" } | { readonly kind: "quotient" };

export type UnivariateShape =
  | { readonly kind: "power"; readonly exponent: number }
  /** `entropy` is z·log(z). `nonzero` is 0 at 0 and otherwise 1: it says where a quotient exists. */
  | { readonly kind: "sin" | "cos" | "entropy" | "nonzero" };

const CONVEX_KINDS = new Set(["norm", "square", "exp", "negativeLog", "negativeSqrt", "supremum"]);

export function isConvex(shape: CurveShape): shape is ConvexFunction {
  return CONVEX_KINDS.has(shape.kind);
}

export function isBilinear(shape: CurveShape): shape is Bilinear {
  return shape.kind === "product" || shape.kind === "quotient";
}

/** A convex function of a vector z. Concave `log` and `sqrt` are stored negated. */
export type ConvexFunction =
  { readonly kind: "norm" | "square" | "exp" | "negativeLog" | "negativeSqrt" } | Supremum;

/** The largest value of slopes(u)·z + offset(u) over all pieces and all indices u. */
export interface Supremum {
  readonly kind: "supremum";
  /** The index runs over the product of these sets; its coordinates are theirs, in order. */
  readonly sets: readonly IndexSet[];
  readonly pieces: readonly IndexedPiece[];
}

export interface IndexedPiece {
  /** One for each entry of z. */
  readonly slopes: readonly IndexFunction[];
  readonly offset: IndexFunction;
}

/** A compact convex continuum. A simplex is a hull, and a ball is an ellipsoid. */
export type IndexSet =
  | { readonly kind: "box"; readonly lower: Vector; readonly upper: Vector }
  | { readonly kind: "hull"; readonly points: readonly Vector[] }
  | { readonly kind: "polytope"; readonly normals: readonly Vector[]; readonly limits: Vector }
  /** centre + matrix·v for norm(v) <= 1; the matrix has one row for each coordinate. */
  | { readonly kind: "ellipsoid"; readonly centre: Vector; readonly matrix: readonly Vector[] };

export type ElementaryName = "sqrt" | "exp" | "log" | "sin" | "cos" | "tan" | "abs";

/** A real function of the index alone. */
export type IndexFunction =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "coordinate"; readonly position: number }
  | { readonly kind: "sum" | "product" | "max" | "min"; readonly terms: readonly IndexFunction[] }
  | {
      readonly kind: "quotient" | "power";
      readonly left: IndexFunction;
      readonly right: IndexFunction;
    }
  | { readonly kind: "call"; readonly name: ElementaryName; readonly argument: IndexFunction };

export function partsOf(whole: IndexFunction): readonly IndexFunction[] {
  if ("terms" in whole) return whole.terms;
  if ("left" in whole) return [whole.left, whole.right];
  return whole.kind === "call" ? [whole.argument] : [];
}
