// Conditions on continuous indices alone: a `where`, or that an interval's ends are in order. Each
// becomes a union of polytopes. A `max`, a `min` or a quantifier takes those one after another, and
// does not mind where they overlap.
import type { IndexFunction } from "../../convex/function.js";
import { supportPoint } from "../../convex/index-set.js";
import { inner, lengthOf, scaled } from "../../convex/vector.js";
import {
  isEmpty,
  isNeverPositive,
  jointOf,
  largestOf,
  TOUCHING,
  withEarlier,
  withSurroundings,
} from "./continua.js";
import { refuse } from "./fault.js";
import { continuaIn, opposite, productOf, sumOf } from "./index-functions.js";
import { functionOf } from "./indexed.js";
import type { Cut, Truth, Wall } from "./value.js";

/** Finding the parts takes about as long as this many operations. */
export const CUT_STEPS = 20_000;
const MOST_CASES = 256;

/** Alternatives, each a list of walls that hold together. */
type Cases = readonly (readonly Wall[])[];

const ALWAYS: Cases = [[]];
const NEVER: Cases = [];

/** For each part of a set of indices, the cuts that lead to it: none if it is the whole. */
export type Parts = readonly (readonly Cut[])[];

export function partsWhere(truth: Truth): Parts {
  return partsOf(casesOf(truth, false));
}

export function partsWhereNotPositive(excess: IndexFunction): Parts {
  return partsOf(atMostZero(excess, false));
}

function partsOf(cases: Cases): Parts {
  if (cases.some((walls) => walls.length === 0)) return [[]];
  return cases.map((walls) => [cutBy(walls, 0)]).filter(([cut]) => leavesSomething(cut));
}

export function cutBy(walls: readonly Wall[], dimension: number): Cut {
  const earlier = withEarlier(continuaIn(walls.map(({ limit }) => limit)));
  return { kind: "cut", walls, dimension, earlier, narrows: true };
}

/**
 * A strict wall is taken with its edge, which changes no supremum of a continuous body, provided
 * that the set is not all edge.
 */
export function leavesSomething(cut: Cut): boolean {
  const { polytope, isStrict } = jointOf(withSurroundings([cut])) ?? refuseCurvedCut();
  const hasRoom = (row: number): boolean => {
    const [normal, limit] = [polytope.normals[row], polytope.limits[row]];
    const room = limit - inner(normal, supportPoint(polytope, scaled(normal, -1)));
    return room > TOUCHING * Math.max(lengthOf(normal), Math.abs(limit));
  };
  return !isEmpty(polytope) && isStrict.every((strict, row) => !strict || hasRoom(row));
}

function refuseCurvedCut(): never {
  return refuse(
    "curved-index-set",
    "the continuous indices for which this is not empty, or holds, do not form polytopes",
    "narrow the set of the earlier index, and write a curved limit as an end: `t in [0, sqrt(1 - s^2)]`",
  );
}

function casesOf(truth: Truth, isNegated: boolean): Cases {
  const form = typeof truth !== "boolean" && truth.kind === "open" ? truth.form : undefined;
  if (form?.kind === "not") return casesOf(form.part, !isNegated);
  if (form && form.kind !== "comparison") {
    const parts = form.parts.map((part) => casesOf(part, isNegated));
    return joined((form.kind === "and") !== isNegated, parts);
  }
  const difference = form && functionOf(form.difference);
  if (!difference) {
    const message = "`where` cannot hold a variable, or an extreme over a continuum";
    return refuse("not-constant", message, "write `CONDITION => …` instead");
  }
  const excesses = form.relation === "=" ? [difference, opposite(difference)] : [difference];
  const sides = excesses.map((excess) =>
    atMostZero(isNegated ? opposite(excess) : excess, isNegated),
  );
  return joined(!isNegated, sides);
}

function joined(needsAll: boolean, parts: readonly Cases[]): Cases {
  return parts.reduce((soFar, part) => {
    if ((needsAll ? soFar.length * part.length : soFar.length + part.length) > MOST_CASES) {
      refuse("model-too-large", `this index set is past the limit of ${MOST_CASES} polytopes`);
    }
    if (!needsAll) return [...soFar, ...part];
    return soFar.flatMap((walls) => part.map((more) => [...walls, ...more]));
  });
}

function atMostZero(excess: IndexFunction, isStrict: boolean, depth = 0): Cases {
  if (excess.kind === "constant") {
    return excess.value < 0 || (excess.value === 0 && !isStrict) ? ALWAYS : NEVER;
  }
  const limit = opposite(excess);
  const isAlwaysNegative = (part: IndexFunction): boolean => largestOf(part).upper < -TOUCHING;
  if (isStrict ? isAlwaysNegative(excess) : isNeverPositive(excess)) return ALWAYS;
  if (isStrict ? isNeverPositive(limit) : isAlwaysNegative(limit)) return NEVER;
  const extreme = 2 ** depth < MOST_CASES && asExtreme(excess);
  if (!extreme) return [[{ normal: [], limit, isStrict }]];
  const parts = extreme.terms.map((term) => atMostZero(term, isStrict, depth + 1));
  return joined(extreme.isMax, parts);
}

/** Moves one `max`, `min` or `abs` to the outside, through sums and constant factors. */
function asExtreme(whole: IndexFunction): { isMax: boolean; terms: IndexFunction[] } | undefined {
  if (whole.kind === "call" && whole.name === "abs") {
    return { isMax: true, terms: [whole.argument, opposite(whole.argument)] };
  }
  if (!("terms" in whole)) return undefined;
  const { kind, terms } = whole;
  if (kind === "max" || kind === "min") return { isMax: kind === "max", terms: [...terms] };
  if (kind === "product") {
    const [factor, rest] = terms;
    if (factor.kind !== "constant" || terms.length > 2) return undefined;
    const within = asExtreme(rest);
    if (!within) return undefined;
    const isMax = within.isMax === factor.value > 0;
    return { isMax, terms: within.terms.map((term) => productOf([factor, term])) };
  }
  for (const [k, summand] of terms.entries()) {
    const within = asExtreme(summand);
    if (within) return { ...within, terms: within.terms.map((term) => sumOf(terms.with(k, term))) };
  }
  return undefined;
}
