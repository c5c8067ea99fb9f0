import { satisfiesRows } from "../../../dnf/feasibility.js";
import type { SolverStats } from "../../../dnf/outcome.js";
import type { Engine, EngineSettings, EngineState } from "../../engine.js";
import { objectiveLimit } from "../encoding/objective.js";
import type { Problem } from "../encoding/problem.js";
import { Literals } from "../literals.js";
import { Packer } from "../packing/packer.js";
import { Propagation } from "../propagators/propagation.js";
import { Relaxation } from "../propagators/relaxation.js";
import { NO_SOURCE, Trail } from "../trail.js";
import { Analysis } from "./analysis.js";
import { Branching } from "./branching.js";
import { Lessons } from "./lessons.js";
import { pointOf, setGuards, valuesOf } from "./points.js";
import { Schedule } from "./schedule.js";
import { Witness } from "./witness.js";

const STEPS_PER_WORK = 120;
/** Leaves room for the check against the source model. */
const TOLERANCE_SHARE = 0.1;
const RESTARTS_PER_DIVIDE = 8;
const MOST_BOUND_TRIALS = 40;
const STEPS_BETWEEN_CLOCK_READINGS = 50_000;

/** What a step of the search ends in: a state to report, or undefined to go on. */
type Step = EngineState | undefined;

/** Conflict-driven search: propagate, then learn from the conflict or make a decision. */
export class Search implements Engine {
  private readonly trail: Trail;
  private readonly propagation: Propagation;
  private readonly relaxation: Relaxation | undefined;
  private readonly branching: Branching;
  private readonly analysis: Analysis;
  private readonly schedule = new Schedule();
  private readonly packer: Packer | undefined;
  /** Decided before all else, until one of them fails or the next restart. */
  private readonly assumptions = new Literals();
  private isTryingSchedule = false;
  private readonly lessons: Lessons;
  private readonly witness: Witness | undefined;
  /** The incumbent's cutoff, as far as the root has been told. */
  private cutoff = Infinity;
  private ending: Step;
  private nodes = 0;
  private conflicts = 0;
  private rootBound: number | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly settings: EngineSettings,
  ) {
    const { incumbent, knownSolution, worker } = settings;
    const trail = (this.trail = new Trail(problem.lower));
    this.propagation = new Propagation(trail, problem);
    this.branching = new Branching(trail, problem, worker.index);
    this.analysis = new Analysis(
      trail,
      problem.isDiscrete,
      this.propagation.nogoods,
      this.branching,
    );
    this.packer = problem.shelf && new Packer(trail, problem.shelf, worker.index);
    this.lessons = new Lessons(incumbent, worker.index);
    this.witness = knownSolution && new Witness(problem, incumbent, knownSolution);
    if (!this.propagation.start()) this.ending = "exhausted";
    else if (problem.completion === "lp") this.relaxation = new Relaxation(trail, problem);
  }

  get work(): number {
    return this.trail.steps / STEPS_PER_WORK;
  }

  get bound(): number {
    const { problem } = this;
    const { constant, view, scale } = problem.objective;
    if (this.ending !== "exhausted") return constant + this.trail.rootLower[view] / scale;
    const { cutoff, value } = this.settings.incumbent;
    if (!problem.isDiscrete[view >> 1]) return cutoff;
    return Math.min(value, constant + (objectiveLimit(problem, cutoff) + 1) / scale);
  }

  get stats(): SolverStats {
    const { nodes, conflicts, rootBound } = this;
    return { nodes, conflicts, rootBound, pivots: this.relaxation?.pivots };
  }

  run(untilWork: number, deadline: number): EngineState {
    const { trail } = this;
    let nextReading = trail.steps + STEPS_BETWEEN_CLOCK_READINGS;
    while (!this.ending) {
      if (this.work >= untilWork) return "paused";
      if (trail.steps >= nextReading) {
        if (performance.now() >= deadline) return "paused";
        nextReading = trail.steps + STEPS_BETWEEN_CLOCK_READINGS;
      }
      const state = this.step(deadline);
      if (state === "paused") return state;
      this.ending = state;
    }
    if (this.ending === "exhausted") this.witness?.checkExhausted();
    return this.ending;
  }

  exportLessons(): Float64Array {
    return this.lessons.send();
  }

  importLessons(lessons: Float64Array): void {
    this.packer?.noteCompany();
    this.lessons.receive(lessons);
  }

  private step(deadline: number): Step {
    this.trail.steps += 20;
    if (!this.propagation.run()) return this.learn();
    this.rootBound ??= this.bound;
    if (this.settings.incumbent.cutoff < this.cutoff) return this.followIncumbent();
    if (this.schedule.isRestartDue) return this.restart();
    if (this.assumptions.size === 0 && this.packer?.isDue) return this.pack(this.packer);
    if (this.assume()) return undefined;
    if (this.relaxation) return this.branchOnRelaxation(this.relaxation, deadline);
    return this.decide() ? undefined : this.complete();
  }

  private learn(): Step {
    const { analysis, schedule } = this;
    this.conflicts++;
    if (!analysis.analyse()) return "exhausted";
    const { learned, glue } = analysis;
    this.witness?.checkNogood(learned);
    if (this.settings.worker.count > 1) this.lessons.record(learned, glue);
    this.backtrack(analysis.assertionLevel);
    this.propagation.nogoods.assert(learned, glue);
    this.propagation.nogoods.decay();
    this.branching.decay();
    schedule.noteConflict();
    return undefined;
  }

  private followIncumbent(): Step {
    const { trail, problem } = this;
    const { cutoff, point } = this.settings.incumbent;
    const { view } = problem.objective;
    this.cutoff = cutoff;
    this.backtrack(0);
    if (point) this.branching.follow(valuesOf(problem, point));
    const limit = objectiveLimit(problem, cutoff);
    if (limit < trail.lower[view]) return "exhausted";
    if (-limit > trail.lower[view ^ 1]) trail.raise(view ^ 1, -limit, NO_SOURCE, 0);
    if (this.isTryingSchedule) this.packer!.noteSuccess();
    this.isTryingSchedule = false;
    this.dropAssumptions();
    if (!problem.isDiscrete[view >> 1]) return undefined;
    if (this.raiseBound()) return "exhausted";
    const stride = this.schedule.noteSolution(limit - trail.lower[view]);
    if (stride > 0 && !this.packer?.isLeading) this.assumptions.add(view ^ 1, stride - limit);
    return undefined;
  }

  private restart(): Step {
    const { schedule } = this;
    const { nogoods } = this.propagation;
    this.backtrack(0);
    this.dropAssumptions();
    schedule.noteRestart();
    this.branching.restart(schedule.restarts);
    if (this.lessons.hasCompany && !this.packer) this.takeSide();
    if (schedule.isTimeToForget(nogoods.learnedCount, nogoods.literalCount) && !nogoods.forget()) {
      return "exhausted";
    }
    return this.lessons.teach(nogoods) ? this.raiseBound() : "exhausted";
  }

  /** Threads that start from opposite sides of one choice repeat less of each other's work. */
  private takeSide(): void {
    const { lessons, trail } = this;
    const { index } = this.settings.worker;
    const isStale =
      trail.isFixed(lessons.divide >> 1) || this.schedule.restarts % RESTARTS_PER_DIVIDE === 0;
    if (index === 0 && isStale) lessons.divide = this.branching.nextGuard();
    if (!trail.isFixed(lessons.divide >> 1))
      this.assumptions.addGuard(lessons.divide ^ (index & 1));
  }

  /** At the root, now and then: bisects for the highest bound on the objective that propagation alone can prove. */
  private raiseBound(): Step {
    const { trail, propagation } = this;
    const { view } = this.problem.objective;
    if (!this.problem.isDiscrete[view >> 1]) return undefined;
    if (!this.schedule.isTimeToRaiseBound(trail.steps)) return undefined;
    let reach = Infinity;
    for (let trial = 0; trial < MOST_BOUND_TRIALS && reach > 0; trial++) {
      if (!propagation.run()) return "exhausted";
      const range = -trail.lower[view ^ 1] - trail.lower[view];
      if (range === 0) break;
      reach = Math.floor(Math.min(reach, range) / 2);
      trail.decide(view ^ 1, -(trail.lower[view] + reach));
      if (propagation.run() && (this.packer?.hasArea() ?? true)) this.backtrack(0);
      else if (this.learn()) return "exhausted";
      else reach = 2 * reach + 1;
    }
    return undefined;
  }

  private pack(packer: Packer): Step {
    if (!packer.takeTurn(this.assumptions)) return "exhausted";
    if (this.assumptions.size === 0) return undefined;
    this.backtrack(0);
    this.isTryingSchedule = true;
    this.schedule.noteProposal();
    return undefined;
  }

  private dropAssumptions(): void {
    if (this.isTryingSchedule) this.packer!.noteFailure();
    this.isTryingSchedule = false;
    this.assumptions.size = 0;
  }

  /** What is learned under an assumption holds without it, since it is an ordinary decision. */
  private assume(): boolean {
    const { trail, assumptions } = this;
    for (let k = 0; k < assumptions.size; k++) {
      const view = assumptions.views[k];
      const value = assumptions.values[k];
      if (trail.lower[view] >= value) continue;
      if (trail.lower[view ^ 1] + value > 0) this.dropAssumptions();
      else trail.decide(view, value);
      return true;
    }
    return false;
  }

  private decide(): boolean {
    this.nodes++;
    return this.branching.decide();
  }

  /** All decisions are made, and no LP is needed: the other variables rest on their bounds. */
  private complete(): Step {
    const { trail, problem } = this;
    const values = new Float64Array(problem.isDiscrete.length);
    for (let variable = 0; variable < values.length; variable++) {
      values[variable] =
        problem.completion === "lower" ? trail.lower[2 * variable] : -trail.lower[2 * variable + 1];
    }
    const verdict = this.offer(values);
    if (verdict === "better") return undefined;
    // A sum may have stopped tightening early, so that the bounds are not yet a solution.
    const open = values.findIndex(
      (_, variable) => problem.isDiscrete[variable] === 1 && !trail.isFixed(variable),
    );
    if (open < 0) return verdict === "no better" ? this.closeLeaf() : "stuck";
    this.branching.split(open);
    return undefined;
  }

  private branchOnRelaxation(relaxation: Relaxation, deadline: number): Step {
    const status = relaxation.solve(deadline);
    if (status === "limit") return "paused";
    if (status === "infeasible")
      return relaxation.explainInfeasibility() ? this.learn() : this.closeLeaf();
    if (status !== "optimal") return this.decide() ? undefined : "stuck";
    const verdict = this.offer(relaxation.values);
    if (verdict === "better") return undefined;
    setGuards(this.problem, relaxation.values);
    this.branching.follow(relaxation.values);
    if (this.decide()) return undefined;
    return verdict === "no better" ? this.closeLeaf() : "stuck";
  }

  private offer(values: Float64Array): "better" | "no better" | "no solution" {
    const { problem, settings } = this;
    const point = pointOf(problem, values);
    this.trail.steps += 10 * (problem.edges.length + values.length);
    if (!satisfiesRows(problem.program, point, TOLERANCE_SHARE * settings.tolerance))
      return "no solution";
    return settings.incumbent.offer(point) ? "better" : "no better";
  }

  /** For a node known to hold nothing of use, when there is no better reason than its decisions. */
  private closeLeaf(): Step {
    this.trail.blameDecisions();
    return this.learn();
  }

  private backtrack(level: number): void {
    this.branching.release(level);
    this.propagation.backtrack(level);
  }
}
