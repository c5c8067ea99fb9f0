// The local finish: an interior-point method, with the disjuncts and the integers held. It proves
// nothing: its points are checked, and its tangents are valid anyway.
import { isConvex } from "../../convex/function.js";
import { minimiseLocally, type LocalOptimum } from "../../convex/local/interior-point.js";
import { SupremumModel } from "../../convex/local/supremum-model.js";
import type { Tangent } from "../../convex/tangent.js";
import type { Curve } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { valueAt } from "../../model/affine.js";
import { LEAST_PRICE, MODEL_ERROR, NO_WIDTH } from "../../numerics/curves.js";
import type { Completion } from "./completion.js";
import { HeldProblem } from "./held-problem.js";
import { argumentsAt, largestEntry, rowAbove, tangentNear } from "./rows.js";

/** How often the suprema are modelled afresh. */
const MOST_ROUNDS = 30;
/** For a start that is all but an optimum. */
const LEAST_DOUBT = 1e-5;
/** For a relaxation's point that all but meets its curves. */
const LEAST_FIRST_DOUBT = 1e-3;

/** A curve that binds. */
export interface Support {
  readonly curve: Curve;
  /** Set for the convex half of a convex function. */
  readonly tangent?: Tangent;
}

export interface Finish {
  /** A checked solution, if one was found. */
  readonly solution?: readonly number[];
  /** The last point, which need not be a solution, and what binds there. */
  readonly point: ArrayLike<number>;
  readonly supports: readonly Support[];
  /** In about microseconds. */
  readonly work: number;
}

/** A solution below the cutoff gets more polish. */
export function finishLocally(
  completion: Completion,
  start: ArrayLike<number>,
  cutoff = Infinity,
): Finish {
  const finish = new LocalFinish(completion, start);
  for (let round = 0; round < MOST_ROUNDS && finish.step(cutoff); round++);
  return finish;
}

/** Relative above 1, and at most 1. */
function distanceOf(from: ArrayLike<number>, to: readonly number[]): number {
  const moves = to.map((at, j) => Math.abs(at - from[j]) / Math.max(1, Math.abs(at)));
  return Math.min(1, largestEntry(moves)) || 1;
}

class LocalFinish implements Finish {
  solution: readonly number[] | undefined;
  supports: readonly Support[] = [];
  work = 0;
  private readonly rows: readonly LpRow[];
  private doubt: number;
  /** The value is right. Its error is the square of the point's, so one last step sharpens that. */
  private isLastStep = false;
  private models = new Map<Curve, SupremumModel>();

  constructor(
    private readonly completion: Completion,
    public point: ArrayLike<number>,
  ) {
    this.rows = [...completion.program.rows, ...completion.nearestDisjuncts(point).flat()];
    this.doubt = Math.max(LEAST_FIRST_DOUBT, distanceOf(point, completion.complete(point)));
    this.remodel();
  }

  /** Returns whether the models have changed enough for another step. */
  step(cutoff: number): boolean {
    const { completion, models, isLastStep } = this;
    const cuts = new Map<LpRow, Support>();
    for (const [curve, model] of models) {
      const earlier = isLastStep ? model.ofOtherPeaks : model.earlier;
      for (const tangent of curve.epigraph ? earlier : [])
        cuts.set(rowAbove(curve, tangent), { curve, tangent });
    }
    const held = new HeldProblem(completion, this.point, models);
    this.work += this.rows.length + held.cost.length;
    const optimum = held.state([...this.rows, ...cuts.keys()]) && this.minimise(held, this.doubt);
    if (!optimum) return false;
    const plain = completion.complete(optimum.point);
    if (isLastStep && !this.isAsGood(plain, this.solution!)) return false;
    this.doubt = Math.max(LEAST_DOUBT, distanceOf(this.point, plain) ** 2);
    this.point = plain;
    const isSettled = this.remodel() || isLastStep;
    if (completion.isSolution(plain)) {
      this.solution = plain;
      const isBest = isSettled && optimum.violation === 0 && this.valueOf(plain) < cutoff;
      if (isBest) this.polish(held, optimum, plain);
      this.isLastStep = isBest && models.size > 0;
    }
    const binds = (equation = -1): boolean => optimum.prices[equation] > LEAST_PRICE;
    const binding = [...held.equationOf].flatMap(([curve, equation]): Support | [] => {
      if (!binds(equation)) return [];
      if (!curve.epigraph || !isConvex(curve.shape)) return { curve };
      return { curve, tangent: this.models.get(curve)?.tangent ?? tangentNear(curve, plain) };
    });
    for (const [row, support] of cuts)
      if (binds(held.equationOfRow.get(row))) binding.push(support);
    this.supports = binding;
    return !isLastStep && (!isSettled || this.isLastStep);
  }

  /** Returns whether the former models were right at the point. */
  private remodel(): boolean {
    const former = this.models;
    this.models = new Map();
    for (const curve of this.completion.program.curves) {
      if (curve.shape.kind !== "supremum") continue;
      const centre = argumentsAt(curve, this.point);
      this.models.set(curve, new SupremumModel(curve.shape, centre, former.get(curve)));
    }
    return [...former].every(([curve, model]) =>
      model.foresees(this.models.get(curve)!, MODEL_ERROR),
    );
  }

  /** Puts the variables that are beside a bound on it, if that is as good. */
  private polish(held: HeldProblem, first: LocalOptimum, plain: readonly number[]): void {
    const second = held.holdAtBounds(first.point) && this.minimise(held, LEAST_DOUBT);
    if (!second || second.violation > 0) return;
    const exact = this.completion.complete(second.point);
    if (this.isAsGood(exact, plain)) this.solution = exact;
  }

  private isAsGood(point: readonly number[], solution: readonly number[]): boolean {
    const cost = this.valueOf(solution);
    const most = cost + NO_WIDTH * Math.max(1, Math.abs(cost));
    return this.valueOf(point) <= most && this.completion.isSolution(point);
  }

  private minimise(held: HeldProblem, doubt: number): LocalOptimum | undefined {
    const optimum = minimiseLocally(held, doubt);
    this.work += optimum?.work ?? 0;
    return optimum;
  }

  private valueOf(point: readonly number[]): number {
    return valueAt(this.completion.program.objective, point);
  }
}
