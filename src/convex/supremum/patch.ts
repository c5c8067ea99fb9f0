import type { IndexFunction, Supremum } from "../function.js";
import { roundedDown, roundedUp, times, width, type Interval } from "../interval.js";
import { remembered } from "../remember.js";
import type { Vector } from "../vector.js";
import { chartsOfProduct, type Chart } from "./chart.js";
import { coefficientsOf } from "./linear.js";
import { Runner } from "./runner.js";
import { Tape, type Term } from "./tape.js";

/** The slopes and then the offset of a piece, with their derivatives by a chart's parameters. */
export interface Jet<Value> {
  readonly value: readonly Value[];
  readonly gradient: readonly (readonly Value[])[];
  readonly hessian: readonly (readonly (readonly Value[])[])[];
}

/** How many derivatives are wanted; the higher ones are left empty. */
type Order = 0 | 1 | 2;

/** One piece of a supremum over one chart: g(p) = weights·coefficients(p), with p in a box. */
export class Patch {
  readonly box: readonly Interval[];
  /** The axes along which some coefficient changes. */
  readonly axes: readonly number[];
  /** About how many microseconds it takes to bound a cell. */
  readonly effort: number;
  private readonly runner: Runner;
  private readonly terms: Jet<Term>;
  /** How much of the tape each order needs. */
  private readonly lengths: number[] = [];

  constructor(coefficients: readonly IndexFunction[], chart: Chart) {
    const { lengths } = this;
    const tape = new Tape();
    this.box = chart.box;
    const axes = [...chart.box.keys()];
    const parameters = axes.map((axis) => tape.parameter(axis));
    const differentiate = (terms: readonly Term[], axis: number): Term[] =>
      terms.map((term) => tape.derivative(term, axis));
    const value = tape.write(coefficients, chart.coordinates(tape, parameters));
    lengths.push(tape.steps.length);
    const gradient = axes.map((axis) => differentiate(value, axis));
    lengths.push(tape.steps.length);
    const hessian = axes.map((i) =>
      axes.map((j) => differentiate(gradient[Math.min(i, j)], Math.max(i, j))),
    );
    lengths.push(tape.steps.length);
    this.runner = new Runner(tape.steps);
    this.effort = 5 + tape.steps.length / 20;
    this.terms = { value, gradient, hessian };
    this.axes = axes.filter(
      (axis) => width(this.box[axis]) > 0 && gradient[axis].some((term) => term !== tape.zero),
    );
  }

  at(point: Vector, order: Order): Jet<number> {
    return this.read(this.runner.valuesAt(point, this.lengths[order]), order);
  }

  over(cell: readonly Interval[], order: Order): Jet<Interval> {
    return this.read(this.runner.rangesOver(cell, this.lengths[order]), order);
  }

  private read<Value>(resultOf: (term: Term) => Value, order: Order): Jet<Value> {
    const pick = (terms: readonly Term[]): Value[] => terms.map(resultOf);
    return {
      value: pick(this.terms.value),
      gradient: order >= 1 ? this.terms.gradient.map(pick) : [],
      hessian: order >= 2 ? this.terms.hessian.map((row) => row.map(pick)) : [],
    };
  }
}

/** For each piece, patches that cover the index set; undefined when that would take too many. */
export const patchesOf = remembered(({ sets, pieces }: Supremum): Patch[][] | undefined => {
  const charts = chartsOfProduct(sets);
  return charts && pieces.map((piece) => charts.map((on) => new Patch(coefficientsOf(piece), on)));
});

export function weigh(coefficients: Vector, weights: Vector): number {
  return weights.reduce((sum, weight, k) => sum + times(weight, coefficients[k]), 0);
}

export function weighRanges(coefficients: readonly Interval[], weights: Vector): Interval {
  let [lower, upper] = [0, 0];
  for (let k = 0; k < weights.length; k++) {
    const first = times(weights[k], coefficients[k].lower);
    const second = times(weights[k], coefficients[k].upper);
    lower = roundedDown(lower + roundedDown(Math.min(first, second)));
    upper = roundedUp(upper + roundedUp(Math.max(first, second)));
  }
  return { lower, upper };
}
