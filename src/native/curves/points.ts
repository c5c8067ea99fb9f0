import type { DisjunctiveProgram } from "../../dnf/program.js";
import { constantForm, valueAt } from "../../model/affine.js";
import type { FocusNode } from "../core/plugin.js";
import { Completion } from "./completion.js";
import { finishLocally, type Support } from "./finish.js";

import { hasEndlessDescent } from "./unbounded.js";

/** After a finish that finds nothing better, the wait for the next grows by this factor. */
const BACK_OFF = 1.5;
/** A finish that is not sure to find a better point runs while all so far have taken less of the work. */
const WORK_SHARE = 0.1;
const FREE_WORK = 10_000;

/** Turns the points of relaxations into solutions, at a cost that stays a small share of the search. */
export class PointFinder {
  private readonly withoutObjective: Completion;
  private wait = 1;
  private waited = 0;
  private work = 0;

  constructor(private readonly completion: Completion) {
    const { program, tolerance } = completion;
    const system: DisjunctiveProgram = { ...program, objective: constantForm(0) };
    this.withoutObjective = new Completion(system, tolerance);
  }

  /** Whether the finish is due, by the number of times that this has been asked. */
  isDue(): boolean {
    return ++this.waited >= this.wait;
  }

  isAffordable(node: FocusNode): boolean {
    return node.depth === 0 || this.work <= FREE_WORK + WORK_SHARE * node.work;
  }

  /** Whether a completed point is a solution that the search still wants. */
  improves(node: FocusNode, completed: readonly number[]): boolean {
    return this.valueOf(completed) < node.cutoff && this.completion.isSolution(completed);
  }

  /**
   * Runs the local finish from the node's point. Its solution is far more exact than the completed
   * point, so that one is proposed only if it is still better by the gap.
   */
  finish(node: FocusNode, completed: readonly number[]): readonly Support[] {
    const { cutoff } = node;
    const { solution, supports, work } = finishLocally(this.completion, node.point, cutoff);
    node.countWork(work);
    this.work += work;
    if (solution && this.valueOf(solution) < cutoff) node.propose(solution);
    if (this.improves(node, completed)) node.propose(completed);
    this.wait = node.cutoff < cutoff ? 1 : BACK_OFF * this.wait + 1;
    this.waited = 0;
    return supports;
  }

  /** From the point of an unbounded relaxation. */
  provesUnbounded(node: FocusNode): boolean {
    const completed = this.completion.complete(node.point);
    const solution = this.completion.isSolution(completed)
      ? completed
      : finishLocally(this.withoutObjective, node.point).solution;
    if (solution && this.valueOf(solution) === -Infinity) return true;
    return !!solution && node.propose(solution) && hasEndlessDescent(this.completion, solution);
  }

  private valueOf(point: readonly number[]): number {
    return valueAt(this.completion.program.objective, point);
  }
}
