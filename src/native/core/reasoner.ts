import type { Encoding } from "../encoding/encode.js";
import { objectiveLimit } from "../encoding/objective.js";
import { Activity } from "./activity.js";
import { Analysis } from "./analysis.js";
import { Propagation } from "./propagation.js";
import type { PropagatorFactory } from "./propagator.js";
import type { SearchSettings } from "./settings.js";
import { SharedClauses } from "./shared-clauses.js";
import { admits } from "./tracer.js";
import { NO_SOURCE, Trail } from "./trail.js";

// How many learned clauses are kept: at first, more after each forgetting, and at most.
const FIRST_MEMORY = 2000;
const MEMORY_GROWTH = 100;
const LARGEST_MEMORY = 30_000;
const MOST_LITERALS = 2_000_000;
const STEPS_PER_WORK = 120;

/** `false`: the literal was so already. `conflict`: the trail has one, from which to learn. */
export type Consistency = "holds" | "false" | "conflict";

/** The one trail, with propagation and conflict analysis. The tree and the dives both work on it. */
export class Reasoner {
  readonly trail: Trail;
  readonly propagation: Propagation;
  readonly activity: Activity;
  readonly shared: SharedClauses;
  conflicts = 0;
  /** Set once no point is left below the cutoff. */
  isRefuted: boolean;
  /** The lowest level since this was last set. The levels up to it are as they were then. */
  lowestLevel = 0;
  private readonly analysis: Analysis;
  private memory = FIRST_MEMORY;

  constructor(
    readonly encoding: Encoding,
    factories: readonly PropagatorFactory[],
    private readonly settings: SearchSettings,
  ) {
    const { incumbent, worker, tracer } = settings;
    const trail = (this.trail = new Trail(encoding.system.lower, encoding.system.isDiscrete));
    const propagators = factories.flatMap((build) => {
      const built = build(trail, encoding, worker.index);
      return built.length > 0 && admits(tracer, build) ? built : [];
    });
    tracer?.useEncoding(encoding);
    this.propagation = new Propagation(trail, encoding, propagators, tracer);
    this.activity = new Activity(trail, encoding, worker.index);
    this.analysis = new Analysis(trail, this.propagation.nogoods, this.activity);
    this.shared = new SharedClauses(incumbent, worker.index);
    this.isRefuted = !this.propagation.start();
  }

  get work(): number {
    return this.trail.steps / STEPS_PER_WORK;
  }

  /** No point below the cutoff has an objective below this. */
  get bound(): number {
    const { constant, view, scale } = this.encoding.objective;
    return constant + this.trail.rootLower[view] / scale;
  }

  /** The least value of the objective that a discrete view leaves out for this cutoff. */
  stepFrom(cutoff: number): number {
    const { objective } = this.encoding;
    const step = objective.constant + (objectiveLimit(objective, cutoff) + 1) / objective.scale;
    return objective.isDiscrete && Number.isFinite(step) ? step : cutoff;
  }

  /** Whether `cleanUp` has something to do. */
  get needsCleaning(): boolean {
    const { learnedCount, literalCount } = this.propagation.nogoods;
    return learnedCount > this.memory || literalCount > MOST_LITERALS;
  }

  /** Propagates, and learns from each conflict, until nothing is left to do. False if refuted. */
  settle(): boolean {
    while (!this.isRefuted && !this.propagation.run()) this.learn();
    return !this.isRefuted;
  }

  /** Makes a literal a decision, or at the root a fact, and propagates it. */
  assume(view: number, value: number, isFact: boolean): Consistency {
    const { trail } = this;
    if (trail.lower[view] >= value) return "holds";
    if (trail.lower[view ^ 1] + value > 0) return "false";
    if (isFact) trail.raise(view, value, NO_SOURCE, 0);
    else trail.decide(view, value);
    return this.propagation.run() ? "holds" : "conflict";
  }

  /** Learns a clause from the trail's conflict, and jumps back to where that propagates. */
  learn(): void {
    const { analysis, settings } = this;
    const { nogoods } = this.propagation;
    this.conflicts++;
    if (!analysis.analyse()) return void (this.isRefuted = true);
    const { learned, glue } = analysis;
    settings.tracer?.learned(learned);
    if (settings.worker.count > 1) this.shared.record(learned, glue);
    this.backtrack(analysis.assertionLevel);
    nogoods.assert(learned, glue);
    nogoods.decay();
    this.activity.decay();
  }

  backtrack(level: number): void {
    this.activity.release(level);
    this.propagation.backtrack(level);
    if (level < this.lowestLevel) this.lowestLevel = level;
  }

  /** Goes back to the root, and makes a literal a fact there. It is not propagated yet. */
  addFact(view: number, value: number): void {
    const { trail } = this;
    this.backtrack(0);
    if (value > trail.lower[view] && !trail.raise(view, value, NO_SOURCE, 0)) this.isRefuted = true;
  }

  requireBelow(cutoff: number): void {
    const { objective } = this.encoding;
    this.addFact(objective.view ^ 1, 0 - objectiveLimit(objective, cutoff));
  }

  /** With all propagated: goes back to the root, forgets clauses if it is time, and takes in other threads'. */
  cleanUp(): void {
    const { nogoods } = this.propagation;
    this.backtrack(0);
    if (this.needsCleaning) {
      this.memory = Math.min(LARGEST_MEMORY, this.memory + MEMORY_GROWTH);
      if (!nogoods.forget()) this.isRefuted = true;
    }
    if (!this.isRefuted && !this.shared.deliver(nogoods)) this.isRefuted = true;
  }
}
