import * as interval from "../interval.js";
import type { Interval } from "../interval.js";

export type OperationName =
  | "add"
  | "multiply"
  | "max"
  | "power"
  | "exp"
  | "log"
  | "timesLog"
  | "sin"
  | "cos"
  | "tan"
  | "abs"
  | "step"
  | "impulse";

/** An operation on numbers and on intervals. One with a single argument ignores `right`. */
interface Operation {
  at(left: number, right: number): number;
  over(left: Interval, right: Interval): Interval;
}

/**
 * The arguments of roots and logarithms are raised to zero, because rounding can take them just
 * below it. `step` is the derivative of max(x, 0), and `impulse` that of `step`: with them, the
 * derivatives of a function with kinks still enclose all its difference quotients.
 */
export const OPERATIONS: Readonly<Record<OperationName, Operation>> = {
  add: { at: (left, right) => left + right, over: interval.add },
  multiply: { at: interval.times, over: interval.multiply },
  max: { at: Math.max, over: interval.maximum },
  power: {
    at: (base, exponent) => (Number.isInteger(exponent) ? base : Math.max(0, base)) ** exponent,
    over: (base, exponent) => interval.power(base, exponent.lower),
  },
  exp: { at: Math.exp, over: interval.exponential },
  log: { at: (value) => Math.log(Math.max(0, value)), over: interval.logarithm },
  timesLog: {
    at: (value) => (value > 0 ? value * Math.log(value) : 0),
    over: interval.timesLogarithm,
  },
  sin: { at: Math.sin, over: interval.sine },
  cos: { at: Math.cos, over: interval.cosine },
  tan: { at: Math.tan, over: interval.tangent },
  abs: { at: Math.abs, over: interval.absolute },
  step: {
    at: (value) => (Math.sign(value) + 1) / 2,
    over: ({ lower, upper }) => ({ lower: lower > 0 ? 1 : 0, upper: upper < 0 ? 0 : 1 }),
  },
  impulse: {
    at: () => 0,
    over: ({ lower, upper }) => ({ lower: 0, upper: lower > 0 || upper < 0 ? 0 : Infinity }),
  },
};
