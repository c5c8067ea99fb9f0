import { partsOf, type IndexFunction, type Supremum } from "../function.js";
import { coefficientsOf, linearPieces } from "./linear.js";
import { maximise } from "./maximise.js";
import { patchesOf } from "./patch.js";

/** How far rounding may take the argument of a root or a logarithm below zero. */
const DOMAIN_TOLERANCE = 1e-9;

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
  const signed = (offset: IndexFunction, sign: number): ReturnType<typeof maximise> =>
    maximise({ ...shape, pieces: [{ slopes: [], offset }] }, [sign]);
  const staysInDomain = (part: IndexFunction): boolean => {
    const argument = nonNegativeOperand(part);
    return !argument || signed(argument, -1).value <= DOMAIN_TOLERANCE;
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
