import type { DisjunctiveProgram } from "../../dnf/program.js";
import { constantForm, valueAt } from "../../model/affine.js";
import type { FocusNode } from "../core/plugin.js";
import { Completion } from "./completion.js";
import { finishLocally, type Finish } from "./finish.js";

import { hasEndlessDescent } from "./unbounded.js";

/** After a finish that finds nothing better, the wait for the next grows by this factor. */
const BACK_OFF = 1.3;
/** A finish that is not sure to find a better point runs while all so far have taken less of the work. */
const WORK_SHARE = 0.15;
const ROOT_SHARE = 0.3;
const FREE_WORK = 10_000;

/** Lets ever fewer requests through, until it is reset. */
class Turns {
  private wait = 1;
  private waited = 0;

  take(): boolean {
    if (++this.waited < this.wait) return false;
    [this.wait, this.waited] = [BACK_OFF * this.wait + 1, 0];
    return true;
  }

  reset(): void {
    [this.wait, this.waited] = [1, 0];
  }
}

/** Turns the points of relaxations into solutions, at a cost that stays a small share of the search. */
export class PointFinder {
  private readonly withoutObjective: Completion;
  /** By the kind of point that the finish would start from. */
  readonly turns = { any: new Turns(), nearlyFeasible: new Turns(), fractional: new Turns() };
  private work = 0;

  constructor(private readonly completion: Completion) {
    const { program, tolerance } = completion;
    const system: DisjunctiveProgram = { ...program, objective: constantForm(0) };
    this.withoutObjective = new Completion(system, tolerance);
  }

  isAffordable(node: FocusNode): boolean {
    return this.work <= FREE_WORK + (node.depth === 0 ? ROOT_SHARE : WORK_SHARE) * node.work;
  }

  /** Whether a completed point is a solution that the search still wants. */
  improves(node: FocusNode, completed: readonly number[]): boolean {
    return this.valueOf(completed) < node.cutoff && this.completion.isSolution(completed);
  }

  /**
   * Runs the local finish from the node's point. Its solution is far more exact than the completed
   * point, so that one is proposed only if it is still better by the gap.
   */
  finish(node: FocusNode, completed: readonly number[]): Finish {
    const { cutoff } = node;
    const finish = finishLocally(this.completion, node.point, cutoff);
    const { solution, work } = finish;
    node.countWork(work);
    this.work += work;
    if (solution && this.valueOf(solution) < cutoff) node.propose(solution);
    if (this.improves(node, completed)) node.propose(completed);
    if (node.cutoff < cutoff) for (const each of Object.values(this.turns)) each.reset();
    return finish;
  }

  /** From the point of an unbounded relaxation. */
  provesUnbounded(node: FocusNode): boolean {
    const completed = this.completion.complete(node.point);
    const solution = this.completion.isSolution(completed)
      ? completed
      : finishLocally(this.withoutObjective, node.point).solution;
    if (solution && this.valueOf(solution) === -Infinity)
      return this.completion.isSolution(solution);
    return !!solution && node.propose(solution) && hasEndlessDescent(this.completion, solution);
  }

  private valueOf(point: readonly number[]): number {
    return valueAt(this.completion.program.objective, point);
  }
}
