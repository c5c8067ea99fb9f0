import type { MethodEntry } from "../../src/campaign/campaign-file.js";
import { formatRoughly } from "../../src/results/numbers.js";
import { isDecided, isFault } from "../../src/campaign/record.js";
import type { ReportedRun } from "../../src/report/results.js";
import type { ScoredInstance } from "../../src/report/scores.js";
import { geometricMean, greatest, least } from "../../src/report/statistics.js";
import {
  CBC,
  CP_SAT_GLOBAL,
  CP_SAT_OR,
  CP_SAT_PROGRAMS,
  HIGHS,
  HIGHS_PROGRAM,
  PLAIN,
  SCIP,
  SCIP_PROGRAM,
  Z3_INTEGER,
  Z3_REAL,
} from "./methods.js";
import { DEFAULTS, isQlac, LONG_SEARCH, ONE_THREAD, SHORT_SEARCH, TWO_THREADS } from "./methods.js";
import { LONG_SOLVE_SECONDS, type SuiteName } from "./suites.js";

const MAX_MEGABYTES = 500;
/** Memory counts as flat if a search six times as long needs no more than this much of it. */
const FLAT_GROWTH = 1.2;

export type Measured = ReadonlyMap<SuiteName, readonly ScoredInstance[]>;

export interface Verdict {
  readonly subject: string;
  readonly target: string;
  readonly measured: string;
  /** Missing when there is nothing to judge. */
  readonly met?: boolean;
}

const times = (ratio: number): string => `${formatRoughly(ratio)}×`;

/** A time-out counts as its limit, or as less if the solver gave up sooner. */
export function secondsOf({ status, seconds = Infinity, timeLimit }: ReportedRun): number {
  return isDecided(status) ? seconds : Math.min(seconds, timeLimit);
}

/** A peer that crashed or is not installed has no time: to charge it its limit would flatter us. */
function peerSeconds({ scores }: ScoredInstance, { name }: MethodEntry): number | undefined {
  const run = scores.get(name)?.runs[0];
  return run && !isFault(run.status) ? secondsOf(run) : undefined;
}

/** The time of the fastest of the peers over ours; nothing unless each of them has one. */
export function speedUp(
  instance: ScoredInstance,
  ours: MethodEntry,
  peers: readonly MethodEntry[],
): number | undefined {
  const own = instance.scores.get(ours.name);
  const theirs = peers.flatMap((peer) => peerSeconds(instance, peer) ?? []);
  return own && theirs.length === peers.length ? least(theirs) / own.seconds : undefined;
}

type Figure = Pick<Verdict, "measured" | "met">;

/** Judges the speed-ups on the instances, provided that none is missing. */
function judged(
  instances: readonly ScoredInstance[],
  [ours, ...peers]: readonly MethodEntry[],
  judge: (ratios: number[]) => Figure,
): Figure {
  const ratios = instances.flatMap((instance) => speedUp(instance, ours, peers) ?? []);
  if (ratios.length === 0 || ratios.length < instances.length) return { measured: "runs missing" };
  const { measured, met } = judge(ratios);
  const unsolved = instances.filter(({ scores }) => !scores.get(ours.name)?.solved).length;
  return unsolved > 0
    ? { measured: `${measured}; ${unsolved} unsolved`, met: false }
    : { measured, met };
}

function meanOf(
  measured: Measured,
  suite: SuiteName,
  goal: number,
  methods: MethodEntry[],
): Verdict[] {
  const instances = measured.get(suite);
  if (!instances) return [];
  const peers = methods.slice(1).map(({ name }) => name);
  const rival = peers.length > 1 ? `the fastest of ${peers.join(", ")}` : peers[0];
  const figure = judged(instances, methods, (ratios) => ({
    measured: times(geometricMean(ratios)),
    met: geometricMean(ratios) >= goal,
  }));
  const subject = `Dense, ${suite} (${methods[0].name})`;
  return [{ subject, target: `Geometric mean ${goal}× ${rival}`, ...figure }];
}

function onEach(
  measured: Measured,
  suite: SuiteName,
  subject: string,
  peers: MethodEntry[],
): Verdict[] {
  const instances = measured.get(suite);
  if (!instances) return [];
  const figure = judged(instances, [ONE_THREAD, ...peers], (ratios) => ({
    measured: ratios.map((ratio, at) => `${instances[at].name} ${times(ratio)}`).join(", "),
    met: least(ratios) > 1,
  }));
  const names = new Set(peers.map(({ name }) => name.split(/[ ,]/)[0]));
  const target = `Faster than ${[...names].join(", ")} on each`;
  return [{ subject: `${subject} (${ONE_THREAD.name})`, target, ...figure }];
}

function threadVerdict(measured: Measured): Verdict[] {
  const long = measured.get("threads")?.filter(({ scores }) => scores.has(TWO_THREADS.name));
  if (!long) return [];
  const figure = judged(long, [TWO_THREADS, ONE_THREAD], (ratios) => {
    const byFamily = [...new Set(long.map(({ family }) => family))].map((family) => {
      const own = ratios.filter((_, k) => long[k].family === family);
      return `${family} ${times(geometricMean(own))} on ${own.length}`;
    });
    const mean = geometricMean(ratios);
    return { measured: `${times(mean)} (${byFamily.join(", ")})`, met: mean >= 1.6 };
  });
  const subject = `Two threads, on solves over ${LONG_SOLVE_SECONDS} s`;
  return [{ subject, target: "Geometric mean 1.6× one thread", ...figure }];
}

function peakMemoryVerdict(measured: Measured): Verdict[] {
  const peaks = [...measured]
    .filter(([suite]) => suite !== "stretch" && suite !== "memory")
    .flatMap(([, instances]) => instances.flatMap(({ runs }) => runs))
    .flatMap(({ method, peakMegabytes }) => (isQlac(method) && peakMegabytes) || []);
  if (peaks.length === 0) return [];
  const peak = greatest(peaks);
  const figure = { measured: `${Math.round(peak)} MB at most`, met: peak < MAX_MEGABYTES };
  return [
    { subject: "Memory of qlac, on the above", target: `Under ${MAX_MEGABYTES} MB`, ...figure },
  ];
}

function flatMemoryVerdicts(measured: Measured): Verdict[] {
  return (measured.get("memory") ?? []).map(({ name, scores }) => {
    const [early, late] = [SHORT_SEARCH, LONG_SEARCH].map((method) =>
      Math.round(scores.get(method.name)?.runs[0].peakMegabytes ?? NaN),
    );
    return {
      subject: `Memory over a long search, ${name}`,
      target: `Flat: at most ${times(FLAT_GROWTH)}`,
      measured: `${early} MB in ${SHORT_SEARCH.timeLimit} s, ${late} MB in ${LONG_SEARCH.timeLimit} s`,
      met: scores.get(LONG_SEARCH.name)?.solved ? undefined : late <= FLAT_GROWTH * early,
    };
  });
}

function stretchVerdict(measured: Measured): Verdict[] {
  const instances = measured.get("stretch");
  if (!instances) return [];
  const solved = instances.filter(({ scores }) => scores.get(DEFAULTS.name)?.solved);
  const count = `${solved.length} of ${instances.length} solved`;
  return [{ subject: `Stretch (${DEFAULTS.name})`, target: "None", measured: count }];
}

/** A second verdict on the same instances, if native builds of the WebAssembly peers have run. */
function withNativeBuilds(
  instances: readonly ScoredInstance[] = [],
  judge: (nativeBuilds: MethodEntry[]) => Verdict[],
): Verdict[] {
  const entered = [HIGHS_PROGRAM, SCIP_PROGRAM, ...CP_SAT_PROGRAMS].filter(({ name }) =>
    instances.some(({ scores }) => scores.has(name)),
  );
  const again = entered.length > 0 ? judge(entered) : [];
  return [
    ...judge([]),
    ...again.map((verdict) => ({ ...verdict, target: "The same, with the native builds too" })),
  ];
}

export function verdictsOn(measured: Measured): Verdict[] {
  const mean = (suite: SuiteName, goal: number, ...peers: MethodEntry[]): Verdict[] =>
    withNativeBuilds(measured.get(suite), (more) =>
      meanOf(measured, suite, goal, [ONE_THREAD, ...peers, ...more]),
    );
  const each = (suite: SuiteName, subject: string, ...peers: MethodEntry[]): Verdict[] =>
    withNativeBuilds(measured.get(suite), (more) =>
      onEach(measured, suite, subject, [...peers, ...more]),
    );
  const schedulers = [CP_SAT_OR, CP_SAT_GLOBAL, Z3_INTEGER, Z3_REAL, HIGHS, CBC];
  return [
    ...mean("small", 30, HIGHS),
    ...meanOf(measured, "small", 10, [ONE_THREAD, CBC]),
    ...mean("medium", 500, HIGHS, CBC, SCIP),
    ...meanOf(measured, "large", 5, [DEFAULTS, PLAIN]),
    ...each("job-shop", "Job shop", ...schedulers),
    ...each("strip-packing", "Strip packing", ...schedulers),
    ...each("relu", "ReLU networks", HIGHS, CBC),
    ...threadVerdict(measured),
    ...peakMemoryVerdict(measured),
    ...flatMemoryVerdicts(measured),
    ...stretchVerdict(measured),
  ];
}
