import { flagValues, numericFlag } from "../campaign/flags.js";
import { contradiction } from "../solve/agreement.js";
import { DEFAULT_TOLERANCE } from "../solve/options.js";
import type { InstanceRuns, ReportedRun } from "./results.js";
import { groupBy } from "./statistics.js";

/** Methods that differ in these flags solve different models. */
const MODEL_FLAGS = ["--data", "--param", "--with", "--margin"];
/** A bound this far from the objective, relatively, is on its side by more than rounding. */
const CLEAR_GAP = 1e-3;

export interface Disagreement {
  readonly instance: string;
  readonly runs: readonly [ReportedRun, ReportedRun];
  readonly reason: string;
}

type Claimant = ReportedRun & Parameters<typeof contradiction>[0];

function claims(run: ReportedRun): run is Claimant {
  return !run.approximate && !["memory", "crashed", "error", "failed"].includes(run.status);
}

function extremes(runs: readonly Claimant[], key: "objective" | "bound"): Claimant[] {
  const known = runs.filter((run) => run[key] !== undefined);
  const sorted = known.sort((first, second) => (first[key] ?? 0) - (second[key] ?? 0));
  return [...sorted.slice(0, 1), ...sorted.slice(-1)];
}

/** If any two runs contradict each other, two of these do: so not every pair need be tried. */
function witnessesAmong(runs: readonly Claimant[]): Claimant[] {
  const byStatus = [...groupBy(runs, ({ status }) => status).values()];
  const witnesses = byStatus.flatMap((group) => [
    group[0],
    ...extremes(group, "objective"),
    ...extremes(group, "bound"),
  ]);
  return [...new Set(witnesses)];
}

/** A record does not say whether its model minimises, but any bound that is not tight does. */
function senseOf(runs: readonly Claimant[]): "minimize" | "maximize" | undefined {
  for (const { objective, rootBound, bound } of runs) {
    if (objective === undefined) continue;
    const gap = (objective - (rootBound ?? bound ?? objective)) / Math.max(1, Math.abs(objective));
    if (Math.abs(gap) > CLEAR_GAP) return gap > 0 ? "minimize" : "maximize";
  }
  return undefined;
}

function toleranceOf({ method }: ReportedRun): number {
  const asked = ["--tolerance", "--gap"].map((flag) => numericFlag(method.flags, flag) ?? 0);
  return Math.max(DEFAULT_TOLERANCE, ...asked);
}

function firstContradiction(runs: Claimant[]): Omit<Disagreement, "instance"> | undefined {
  const sense = senseOf(runs);
  const witnesses = [...groupBy(runs, toleranceOf).values()].flatMap(witnessesAmong);
  for (const [index, first] of witnesses.entries()) {
    for (const second of witnesses.slice(index + 1)) {
      const tolerance = Math.max(toleranceOf(first), toleranceOf(second));
      const reason = contradiction(first, second, sense, tolerance);
      if (reason) return { runs: [first, second], reason };
    }
  }
  return undefined;
}

/** For each instance, a pair of runs that cannot both be right, if there is one. */
export function findDisagreements(instances: readonly InstanceRuns[]): Disagreement[] {
  const modelOf = ({ method }: ReportedRun): string =>
    JSON.stringify(MODEL_FLAGS.map((flag) => flagValues(method.flags, flag)));
  return instances.flatMap(({ name, runs }) =>
    [...groupBy(runs.filter(claims), modelOf).values()].flatMap((group) => {
      const found = firstContradiction(group);
      return found ? { instance: name, ...found } : [];
    }),
  );
}

export function describeClaim({ method, status, objective, bound }: ReportedRun): string {
  const value = objective === undefined ? "" : ` ${objective}`;
  const proven = bound === undefined || status === "optimal" ? "" : `, bound ${bound}`;
  return `${method.name}: ${status}${value}${proven}`;
}
