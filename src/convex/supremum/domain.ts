import { partsOf, type IndexFunction, type Supremum } from "../function.js";
import { remembered } from "../remember.js";
import { coefficientsOf, linearPieces } from "./linear.js";
import { maximiseRoughly, searchOn } from "./maximise.js";
import { patchesOf } from "./patch.js";
import type { Maximum } from "./subdivide.js";

/** How far rounding may take the argument of a root or a logarithm below zero. */
const DOMAIN_TOLERANCE = 1e-9;
/** In about microseconds. An argument that is zero along a whole edge would take any amount. */
const DOMAIN_EFFORT = 200_000;

/**
 * Why a supremum cannot be computed, if it cannot: its body has no finite value at some index, or
 * it is not affine in an index whose set falls into too many simplices.
 */
export function faultOf(shape: Supremum): "undefined" | "too-many-vertices" | undefined {
  const linear = linearPieces(shape);
  const curved = shape.pieces.filter((_, k) => !linear[k]).flatMap(coefficientsOf);
  if (curved.length > 0 && !patchesOf(shape)) return "too-many-vertices";

  const parts = new Set(curved);
  for (const part of parts) for (const operand of partsOf(part)) parts.add(operand);
  const alone = remembered((offset: IndexFunction): Supremum => ({
    ...shape,
    pieces: [{ slopes: [], offset }],
  }));
  const signed = (part: IndexFunction, sign: number): Maximum =>
    maximiseRoughly(alone(part), [sign]);
  const staysInDomain = (part: IndexFunction): boolean => {
    const argument = nonNegativeOperand(part);
    if (!argument) return true;
    const rough = signed(argument, -1);
    const isClear = rough.upper <= DOMAIN_TOLERANCE || !(rough.value <= DOMAIN_TOLERANCE);
    const { value } = isClear ? rough : searchOn(alone(argument), [-1], rough, DOMAIN_EFFORT);
    return value <= DOMAIN_TOLERANCE;
  };
  const isBounded = (part: IndexFunction): boolean =>
    signed(part, 1).upper < Infinity && signed(part, -1).upper < Infinity;
  const isDefined =
    [...parts].every(staysInDomain) && (![...parts].some(mayHavePole) || curved.every(isBounded));
  return isDefined ? undefined : "undefined";
}

function nonNegativeOperand(part: IndexFunction): IndexFunction | undefined {
  if (part.kind === "call") return ["sqrt", "log"].includes(part.name) ? part.argument : undefined;
  if (part.kind !== "power") return undefined;
  const isWhole = part.right.kind === "constant" && Number.isInteger(part.right.value);
  return isWhole ? undefined : part.left;
}

/** `exp` counts, since it can overflow. */
function mayHavePole(part: IndexFunction): boolean {
  if (part.kind === "call") return ["log", "tan", "exp"].includes(part.name);
  if (part.kind === "power") return part.right.kind !== "constant" || part.right.value < 0;
  return part.kind === "quotient" && part.right.kind !== "constant";
}
