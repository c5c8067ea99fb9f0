import { isDecided } from "../campaign/record.js";
import type { InstanceRuns, ReportedMethod, ReportedRun, Results } from "./results.js";
import { groupBy, least, median } from "./statistics.js";

/** Clocks tell shorter times apart no better than chance, and a log scale has no place for zero. */
const LEAST_SECONDS = 1e-5;
const MAX_PANELS = 12;

/** How one method did on one instance, over its repeats. */
export interface Score {
  /** In more than half of the repeats. */
  readonly solved: boolean;
  /** The median. A run that did not solve counts as its limit. */
  readonly seconds: number;
  readonly nodes?: number;
  /** |optimum − root bound| / max(1, |optimum|), where some method proved the optimum. */
  readonly rootGap?: number;
  readonly runs: readonly ReportedRun[];
}

export interface ScoredInstance extends InstanceRuns {
  /** Where some method proved it. */
  readonly optimum?: number;
  /** By the method's name. */
  readonly scores: ReadonlyMap<string, Score>;
}

/** Methods, and the instances that every one of them ran: only these compare fairly. */
export interface Field {
  readonly methods: readonly string[];
  readonly instances: readonly ScoredInstance[];
}

function medianOfKnown(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? median(known) : undefined;
}

function chargedSeconds({ status, seconds = 0, timeLimit }: ReportedRun): number {
  return Math.max(isDecided(status) ? seconds : timeLimit, LEAST_SECONDS);
}

function scoreOf(runs: readonly ReportedRun[], optimum?: number): Score {
  const rootBound = medianOfKnown(runs.map((run) => run.rootBound));
  return {
    solved: 2 * runs.filter(({ status }) => isDecided(status)).length > runs.length,
    seconds: median(runs.map(chargedSeconds)),
    nodes: medianOfKnown(runs.map(({ nodes }) => nodes)),
    rootGap:
      optimum === undefined || rootBound === undefined
        ? undefined
        : Math.abs(optimum - rootBound) / Math.max(1, Math.abs(optimum)),
    runs,
  };
}

function variableCountOf({ runs }: InstanceRuns): number | undefined {
  const counts = runs.flatMap(({ variableCount }) => variableCount ?? []);
  return counts.length > 0 ? least(counts) : undefined;
}

export function scoreInstances({ instances }: Pick<Results, "instances">): ScoredInstance[] {
  return instances.map((instance) => {
    const optimal = instance.runs.filter((run) => run.status === "optimal" && !run.approximate);
    const optimum = medianOfKnown(optimal.map(({ objective }) => objective));
    const byMethod = [...groupBy(instance.runs, ({ method }) => method.name)];
    const scores = new Map(byMethod.map(([name, runs]) => [name, scoreOf(runs, optimum)]));
    return {
      ...instance,
      dimension: instance.dimension ?? variableCountOf(instance),
      optimum,
      scores,
    };
  });
}

export function fieldOf(
  instances: readonly ScoredInstance[],
  allMethods: readonly ReportedMethod[],
): Field {
  const methods = allMethods
    .map(({ name }) => name)
    .filter((name) => instances.some(({ scores }) => scores.has(name)));
  return { methods, instances: instances.filter(({ scores }) => scores.size === methods.length) };
}

/** The instances of each panel of a figure: a family, unless they are too many or too small. */
export function panelGroups(instances: readonly ScoredInstance[]): Map<string, ScoredInstance[]> {
  const families = groupBy(instances, ({ family }) => family);
  const allSingle = families.size > 1 && families.size === instances.length;
  return families.size > MAX_PANELS || allSingle ? groupBy(instances, () => "all") : families;
}

export function scoresOf(instances: readonly ScoredInstance[], method: string): Score[] {
  return instances.flatMap(({ scores }) => scores.get(method) ?? []);
}
