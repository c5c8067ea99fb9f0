import type { Linear } from "../../lp/simplex.js";
import { derivativesAt } from "../derivatives.js";
import { isConvex, type CurveShape, type Supremum } from "../function.js";
import { SCALARS } from "../scalar.js";

/** Minimise cost·v over the equations and the bounds. A variable whose bounds meet is a constant. */
export interface SmoothProblem {
  readonly cost: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly start: readonly number[];
  readonly equations: readonly Equation[];
}

/** The linear part is `side`, plus the term if there is one. */
export interface Equation extends Linear {
  readonly side: number;
  readonly term?: Term;
  /** The position in `indices` of a variable that no earlier equation has, and that this one is solved for. */
  readonly defines?: number;
}

/** A twice differentiable function of some of the variables. */
export interface Term {
  readonly variables: readonly number[];
  /** The second derivatives that may be other than zero, as positions in `variables`, each pair once. */
  readonly pairs: readonly (readonly [number, number])[];
  /** Returns the value, and writes the first derivatives and then those of the pairs. */
  evaluate(point: Float64Array, into: Float64Array): number;
}

const ONE_PAIR = [[0, 0]] as const;
const PAIRS = {
  product: [[0, 1]],
  quotient: [
    [0, 1],
    [1, 1],
  ],
} as const;

/** For a norm, see `coneTerm`. */
export function termOf(shape: Exclude<CurveShape, Supremum>, variables: number[]): Term {
  if (isConvex(shape)) {
    if (shape.kind === "norm") return coneTerm(variables);
    const { value, slope, bend } = SCALARS[shape.kind];
    const evaluate: Term["evaluate"] = (point, into) => {
      const z = point[variables[0]];
      into[0] = slope(z);
      into[1] = bend(z);
      return value(z);
    };
    return { variables, pairs: ONE_PAIR, evaluate };
  }
  const pairs =
    shape.kind === "product" || shape.kind === "quotient" ? PAIRS[shape.kind] : ONE_PAIR;
  const evaluate: Term["evaluate"] = (point, into) => {
    const z = variables.map((j) => point[j]);
    const { value, slopes, bends } = derivativesAt(shape, z);
    for (let k = 0; k < z.length; k++) into[k] = slopes[k];
    for (let k = 0; k < pairs.length; k++) into[z.length + k] = bends[pairs[k][0]][pairs[k][1]];
    return value;
  };
  return { variables, pairs, evaluate };
}

/**
 * ‖z‖² / t, with t the last variable. It compares with t as ‖z‖ does, but has no kink at z = 0
 * (Vanderbei and Shanno).
 */
function coneTerm(variables: readonly number[]): Term {
  const last = variables.length - 1;
  const entries = [...variables.keys()].slice(0, last);
  const pairs = [
    ...entries.flatMap((k) => [[k, k] as const, [k, last] as const]),
    [last, last] as const,
  ];
  const evaluate: Term["evaluate"] = (point, into) => {
    const t = point[variables[last]];
    let value = 0;
    for (let k = 0; k < last; k++) {
      const ratio = point[variables[k]] / t;
      value += ratio * ratio * t;
      into[k] = 2 * ratio;
      into[last + 1 + 2 * k] = 2 / t;
      into[last + 2 + 2 * k] = (-2 * ratio) / t;
    }
    into[last] = -value / t;
    into[3 * last + 1] = (2 * value) / (t * t);
    return value;
  };
  return { variables, pairs, evaluate };
}
