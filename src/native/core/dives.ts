import { valueAt } from "../../model/affine.js";
import { imageOf, restingPoint } from "../encoding/points.js";
import type { Core } from "./core.js";
import { Literals } from "./literals.js";
import type { Guide } from "./propagator.js";
import type { Reasoner } from "./reasoner.js";
import { Restarts } from "./restarts.js";
import { driversOf, shave } from "./shaving.js";

const RESTARTS_PER_DIVIDE = 8;
const STEPS_BETWEEN_CLOCK_READINGS = 50_000;
/** The LP backs off where it does not prune: each prune earns it some calls. */
const CALLS_PER_PRUNE = 4;
const MOST_CREDIT = 200;
/** With no credit it is still tried, at this many times its own cost apart. */
const LP_PAUSE = 40;
/** A leaf of a larger program is completed without the LP where that can be done. */
const MOST_DISJUNCTS_FOR_LP = 20_000;

/**
 * Conflict-driven dives: propagate, then learn from the conflict or make a decision. They keep no
 * open nodes, since the learned clauses say what has been searched.
 */
export class Dives {
  decisions = 0;
  /** Leaves that neither the bounds nor the LP could settle. */
  unsettled = 0;
  /** Whether the LP is asked on the way down, and not only at leaves. */
  consultsLp = false;
  private readonly reasoner: Reasoner;
  private readonly restarts = new Restarts();
  private readonly guide: Guide | undefined;
  /** Views whose rise drives the objective up, where there are only a few. */
  private readonly drivers: number[];
  /** Decided before all else, until one of them fails or the next restart. */
  private readonly assumptions = new Literals();
  private readonly prefersLp: boolean;
  private isTryingProposal = false;
  private cutoff = Infinity;
  private lpCredit = 0;
  private nextLpCall: number;

  constructor(private readonly core: Core) {
    this.reasoner = core.reasoner;
    const { encoding, propagation, trail } = this.reasoner;
    const { guards, program } = encoding;
    this.guide = propagation.propagators.find(({ guide }) => guide)?.guide;
    this.drivers = driversOf(encoding);
    this.prefersLp = trail.isDiscrete.includes(false) && guards.length <= MOST_DISJUNCTS_FOR_LP;
    this.nextLpCall = core.work + LP_PAUSE * (guards.length + program.rows.length);
  }

  /** Takes the trail over from the tree. */
  begin(): void {
    this.reasoner.backtrack(0);
    this.reasoner.trail.leastShare = 0;
  }

  run(untilWork: number, deadline: number): void {
    const { core, reasoner, unsettled } = this;
    const { trail } = reasoner;
    let nextReading = trail.steps + STEPS_BETWEEN_CLOCK_READINGS;
    while (!reasoner.isRefuted && !core.statistics.isUnbounded && core.work < untilWork) {
      if (trail.steps >= nextReading) {
        if (performance.now() >= deadline) return;
        nextReading = trail.steps + STEPS_BETWEEN_CLOCK_READINGS;
      }
      this.step();
      if (this.unsettled > unsettled) return;
    }
  }

  noteCompany(): void {
    this.guide?.noteCompany();
  }

  private step(): void {
    const { core, reasoner, guide } = this;
    reasoner.trail.steps += 20;
    if (!reasoner.propagation.run()) return this.learn();
    if (reasoner.trail.level === 0 && !this.consultsLp)
      core.statistics.rootBound ??= reasoner.bound;
    if (core.settings.incumbent.cutoff < this.cutoff) return this.followIncumbent();
    if (this.restarts.isDue) return this.restart();
    if (this.assumptions.size === 0 && guide?.isDue) return this.consult(guide);
    if (this.assume() || (this.consultsLp && this.isPrunedByLp())) return;
    this.decisions++;
    if (!reasoner.activity.decide()) this.complete();
  }

  private learn(): void {
    this.reasoner.learn();
    this.restarts.noteConflict();
  }

  private followIncumbent(): void {
    const { core, reasoner, drivers } = this;
    const { trail, encoding } = reasoner;
    const { incumbent, tolerance } = core.settings;
    this.cutoff = incumbent.cutoff;
    reasoner.backtrack(0);
    core.followIncumbent();
    if (incumbent.point) reasoner.activity.follow(imageOf(encoding, incumbent.point, tolerance));
    if (this.isTryingProposal) this.guide!.noteSuccess();
    this.isTryingProposal = false;
    this.dropAssumptions();
    for (const view of drivers) if (view !== encoding.objective.view) shave(reasoner, view ^ 1);
    const view = this.aim;
    if (view === undefined) return;
    this.raiseBound();
    const range = -trail.lower[view ^ 1] - trail.lower[view];
    const stride = range < Infinity ? this.restarts.noteSolution(range) : 0;
    if (stride > 0 && !this.guide?.isLeading)
      this.assumptions.add(view ^ 1, trail.lower[view ^ 1] + stride);
  }

  /** The discrete view that says most of the objective. */
  private get aim(): number | undefined {
    const { view, isDiscrete } = this.reasoner.encoding.objective;
    return this.drivers[0] ?? (isDiscrete ? view : undefined);
  }

  private restart(): void {
    const { reasoner, restarts } = this;
    reasoner.backtrack(0);
    this.dropAssumptions();
    restarts.noteRestart();
    reasoner.activity.restart(restarts.count);
    if (reasoner.shared.hasCompany && !this.guide) this.takeSide();
    reasoner.cleanUp();
    this.raiseBound();
  }

  /** Threads that start from opposite sides of one choice repeat less of each other's work. */
  private takeSide(): void {
    const { shared, trail, activity } = this.reasoner;
    const { index } = this.core.settings.worker;
    const isStale =
      trail.isFixed(shared.divide >> 1) || this.restarts.count % RESTARTS_PER_DIVIDE === 0;
    if (index === 0 && isStale) shared.divide = activity.nextGuard();
    if (!trail.isFixed(shared.divide >> 1)) this.assumptions.addGuard(shared.divide ^ (index & 1));
  }

  private raiseBound(): void {
    const { reasoner, aim } = this;
    if (aim !== undefined && this.restarts.isTimeToRaiseBound(reasoner.trail.steps))
      shave(reasoner, aim);
  }

  private consult(guide: Guide): void {
    if (!guide.takeTurn(this.assumptions)) this.reasoner.isRefuted = true;
    if (this.assumptions.size === 0) return;
    this.reasoner.backtrack(0);
    this.isTryingProposal = true;
    this.restarts.noteProposal();
  }

  private dropAssumptions(): void {
    if (this.isTryingProposal) this.guide!.noteFailure();
    this.isTryingProposal = false;
    this.assumptions.size = 0;
  }

  /** What is learned under an assumption holds without it, since it is an ordinary decision. */
  private assume(): boolean {
    const { assumptions } = this;
    const { trail } = this.reasoner;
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

  private isPrunedByLp(): boolean {
    const { core } = this;
    const before = core.work;
    if (this.lpCredit < 1 && before < this.nextLpCall) return false;
    const isPruned = core.solver.visitDive(false) === "pruned";
    this.nextLpCall = core.work + LP_PAUSE * (core.work - before);
    this.lpCredit = Math.min(
      MOST_CREDIT,
      Math.max(0, this.lpCredit - 1) + (isPruned ? CALLS_PER_PRUNE : 0),
    );
    if (isPruned) this.learn();
    return isPruned;
  }

  /** All decisions are made. The other variables rest on their bounds, or else the LP places them. */
  private complete(): void {
    const { core } = this;
    if (!this.prefersLp && this.improvesAtRest()) return;
    const { incumbent } = core.settings;
    const { cutoff } = incumbent;
    const verdict = core.solver.visitDive(true);
    if (verdict === "pruned") this.learn();
    if (verdict !== "stuck" || incumbent.cutoff < cutoff) return;
    this.unsettled++;
    this.restart();
  }

  private improvesAtRest(): boolean {
    const { program, settings } = this.core;
    const { trail, encoding } = this.reasoner;
    const point = this.core.solutionAt(restingPoint(encoding, trail.lower));
    trail.steps += 10 * (encoding.edges.length + program.columns.length);
    const { incumbent } = settings;
    return (
      !!point && valueAt(program.objective, point) < incumbent.cutoff && incumbent.offer(point)
    );
  }
}
