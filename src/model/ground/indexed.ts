// Arithmetic on scalars that depend on a continuous index. For each fixed index such a scalar is a
// max (or a min) of affine forms, and only operations that keep it so are allowed.
import type { IndexFunction } from "../../convex/function.js";
import { isNeverPositive } from "./continua.js";
import { counted, refuse } from "./fault.js";
import { constant, opposite, productOf, sumOf } from "./index-functions.js";
import {
  asConstant,
  isForm,
  isIndexed,
  type Continuum,
  type Indexed,
  type Piece,
  type Scalar,
  type Value,
} from "./value.js";

/** A sum of maxima has a piece for each choice of one piece from every term. */
const MAX_PIECES = 4096;

export function outsideRules(message: string): never {
  const hint =
    "for each fixed index, the body of a `max` must be affine in the variables, or an `abs` or " +
    "`max` of affine forms; mirrored for `min`; a test of the indices alone goes in `where`";
  return refuse("continuum-body", message, hint);
}

function ofPiece(piece: Piece): Indexed {
  return { kind: "indexed", sign: 1, pieces: [piece], maximised: [] };
}

export function ofFunction(offset: IndexFunction): Indexed {
  return ofPiece({ terms: [], offset });
}

export function lift(scalar: Scalar): Indexed {
  if (typeof scalar === "number") return ofFunction(constant(scalar));
  if (!isForm(scalar)) return scalar;
  const terms = [{ slope: constant(1), form: { ...scalar, constant: 0 } }];
  return ofPiece({ terms, offset: constant(scalar.constant) });
}

function isAffine({ pieces, maximised }: Indexed): boolean {
  return pieces.length === 1 && maximised.length === 0;
}

/** The scalar as a function of the index alone, if it holds no variable. */
export function functionOf(scalar: Scalar): IndexFunction | undefined {
  const lifted = lift(scalar);
  const [{ terms, offset }] = lifted.pieces;
  return isAffine(lifted) && terms.length === 0 ? offset : undefined;
}

export function asIndexFunction(value: Value): IndexFunction {
  if (!isIndexed(value)) return constant(asConstant(value));
  const message = "a set of indices cannot depend on a variable, or on an extreme over a continuum";
  return functionOf(value) ?? refuse("not-constant", message);
}

function weighted({ terms, offset }: Piece, weight: IndexFunction): Piece {
  return {
    terms: terms.map(({ slope, form }) => ({ slope: productOf([weight, slope]), form })),
    offset: productOf([weight, offset]),
  };
}

/** Pieces whose largest value, times `sign`, is the scalar. */
export function piecesFor(scalar: Indexed, sign: 1 | -1): readonly Piece[] {
  if (scalar.sign === sign) return scalar.pieces;
  if (isAffine(scalar)) return [weighted(scalar.pieces[0], constant(-1))];
  return outsideRules("this mixes a `max` and a `min` that both depend on a continuous index");
}

function maximisedIn(parts: readonly Indexed[]): Continuum[] {
  return [...new Set(parts.flatMap((part) => part.maximised))];
}

function checkPieceCount(count: number): void {
  if (count <= MAX_PIECES) return;
  refuse("model-too-large", `this body is past the limit of ${counted(MAX_PIECES, "piece")}`);
}

function added(pieces: readonly Piece[]): Piece {
  const offset = sumOf(pieces.map((piece) => piece.offset));
  return { terms: pieces.flatMap((piece) => piece.terms), offset };
}

export function indexedSum(terms: readonly Scalar[]): Indexed {
  const parts = terms.map(lift);
  const maxima = parts.filter((part) => !isAffine(part));
  const sign = maxima[0]?.sign ?? 1;
  let pieces = [added(parts.filter(isAffine).flatMap((part) => piecesFor(part, sign)))];
  for (const maximum of maxima) {
    const choices = piecesFor(maximum, sign);
    checkPieceCount(pieces.length * choices.length);
    pieces = pieces.flatMap((piece) => choices.map((choice) => added([piece, choice])));
  }
  return { kind: "indexed", sign, pieces, maximised: maximisedIn(maxima) };
}

/** A weight passes into a max when it keeps one sign over its continua. */
export function indexedProduct(weight: IndexFunction, scalar: Scalar): Indexed {
  const lifted = lift(scalar);
  if (isAffine(lifted)) return ofPiece(weighted(lifted.pieces[0], weight));
  const keepsSign = isNeverPositive(opposite(weight));
  if (!keepsSign && !isNeverPositive(weight)) {
    outsideRules("an `abs`, `max` or `min` is multiplied by a factor that changes sign");
  }
  const pieces = lifted.pieces.map((piece) =>
    weighted(piece, keepsSign ? weight : opposite(weight)),
  );
  return { ...lifted, pieces, sign: keepsSign === (lifted.sign === 1) ? 1 : -1 };
}

/** The max of two or more scalars for sign 1, and their min for sign −1. */
export function indexedExtreme(scalars: readonly Scalar[], sign: 1 | -1): Indexed {
  const terms = scalars.map(functionOf);
  if (terms.every((term) => term !== undefined)) {
    return ofFunction({ kind: sign === 1 ? "max" : "min", terms });
  }
  const parts = scalars.map(lift);
  const pieces = parts.flatMap((part) => piecesFor(part, sign));
  checkPieceCount(pieces.length);
  return { kind: "indexed", sign, pieces, maximised: maximisedIn(parts) };
}
