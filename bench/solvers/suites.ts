import type { MethodEntry } from "../../src/campaign/campaign-file.js";
import { firstPresent, generated, shared, type Source } from "./instances.js";
import { DEFAULTS, LONG_SEARCH, ONE_THREAD, SHORT_SEARCH, TWO_THREADS } from "./methods.js";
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

export interface Stage {
  /** Each goes through all the instances before the next starts. */
  readonly methods: readonly MethodEntry[];
  readonly jobs: 1 | 2;
  /** Which instances, given how long a method took to solve one (Infinity if it did not). */
  readonly where?: (family: string, secondsOf: (method: MethodEntry) => number) => boolean;
}

export interface Suite {
  readonly title: string;
  readonly sources: readonly Source[];
  readonly timeLimit: number;
  /** A peer is stopped once it has run a little longer than the fastest peer so far. */
  readonly race?: boolean;
  /**
   * In a race, the peer that is likely to win goes first. Optional peers go last, so that the race
   * among the others is the same with them and without.
   */
  readonly stages: readonly Stage[];
}

const inPairs = (...methods: MethodEntry[]): Stage => ({ methods, jobs: 2 });

/** For threads, and for WebAssembly, which is optimised on a second core. */
const alone = (...methods: MethodEntry[]): Stage => ({ methods, jobs: 1 });

export const LONG_SOLVE_SECONDS = 5;

function among(...families: string[]): Stage["where"] {
  return (family) => families.includes(family);
}

const isLongSolve: Stage["where"] = (_, secondsOf) =>
  secondsOf(ONE_THREAD) > LONG_SOLVE_SECONDS && secondsOf(ONE_THREAD) < Infinity;

const SCHEDULING_STAGES = [
  alone(ONE_THREAD, TWO_THREADS, CP_SAT_OR, CP_SAT_GLOBAL),
  inPairs(Z3_INTEGER, Z3_REAL, HIGHS, CBC),
  alone(...CP_SAT_PROGRAMS, HIGHS_PROGRAM),
];

export const SUITES = {
  small: {
    title: "Dense max-equations, small",
    sources: [
      generated(2, "planted", 14, 16, 5),
      generated(1, "planted", 16, 18, 5),
      generated(2, "shifted", 14, 17, 5),
      generated(1, "shifted", 16, 19, 5),
      generated(2, "cost", 20, 15, 5),
      generated(2, "cost", 24, 18, 5),
    ],
    timeLimit: 120,
    stages: [alone(ONE_THREAD, TWO_THREADS), inPairs(HIGHS, CBC, HIGHS_PROGRAM)],
  },
  medium: {
    title: "Dense max-equations, medium",
    sources: [
      generated(2, "planted", 20, 22, 5),
      generated(2, "shifted", 19, 22, 5),
      generated(1, "shifted", 20, 24, 5),
      generated(2, "cost", 36, 26, 6),
      generated(1, "cost", 44, 30, 6),
    ],
    timeLimit: 120,
    race: true,
    stages: [
      alone(ONE_THREAD, TWO_THREADS),
      { ...inPairs(CBC), where: among("planted", "shifted") },
      alone(SCIP, HIGHS),
      inPairs(CBC),
      alone(SCIP_PROGRAM, HIGHS_PROGRAM),
    ],
  },
  large: {
    title: "Dense max-equations, large",
    sources: [
      generated(1, "planted", 28, 30, 5),
      generated(2, "shifted", 24, 28, 5),
      generated(2, "cost", 60, 40, 8),
      generated(1, "cost", 70, 48, 8),
    ],
    timeLimit: 120,
    stages: [alone(DEFAULTS, TWO_THREADS), inPairs(ONE_THREAD, PLAIN)],
  },
  "job-shop": {
    title: "Job shop",
    sources: [
      firstPresent(
        shared("speed/job-shop", "jobshop", "la01", "la04", "la16", "ft10"),
        generated(3, "job-shop", 10, 5),
      ),
    ],
    timeLimit: 60,
    race: true,
    stages: SCHEDULING_STAGES,
  },
  "strip-packing": {
    title: "Strip packing",
    sources: [
      firstPresent(
        shared("speed/strip-packing", "strip-packing", "pyomo_12", "ngcut01"),
        generated(2, "strip-packing", 10, 10),
      ),
    ],
    timeLimit: 60,
    race: true,
    stages: [inPairs(Z3_INTEGER), ...SCHEDULING_STAGES],
  },
  relu: {
    title: "ReLU networks",
    sources: ["sat_median", "sat_hard", "unsat_median", "unsat_hard"].map((name) =>
      shared("speed/relu-network", "relu", `collision_${name}`),
    ),
    timeLimit: 60,
    race: true,
    stages: [alone(ONE_THREAD, TWO_THREADS, CBC, HIGHS, HIGHS_PROGRAM)],
  },
  threads: {
    title: "Long solves, on one thread and on two",
    // One ratio can be off by a factor of two, by the luck of finding a good solution early.
    sources: [
      generated(10, "shifted", 44, 47, 5),
      generated(10, "cost", 125, 86, 8),
      generated(10, "job-shop", 16, 15),
    ],
    timeLimit: 60,
    stages: [alone(ONE_THREAD), { ...alone(TWO_THREADS), where: isLongSolve }],
  },
  "fixed-dense": {
    title: "Dense max-equations, fixed instances",
    sources: [
      shared("speed/dense", "dense", "planted-20-22-5-1", "planted-20-22-5-2", "planted-28-30-5-2"),
      shared("speed/dense", "dense", "shifted-19-22-5-1", "shifted-19-22-5-2", "shifted-20-24-5-1"),
      shared("speed/dense", "dense", "shifted-24-28-5-1", "shifted-24-28-5-2"),
      shared("speed/dense-cost", "dense", "cost-36-26-6-1", "cost-36-26-6-2", "cost-44-30-6-1"),
      shared("speed/dense-cost", "dense", "cost-60-40-8-1", "cost-60-40-8-2", "cost-70-48-8-2"),
    ],
    timeLimit: 60,
    stages: [alone(DEFAULTS)],
  },
  memory: {
    title: "Searches that do not end, stopped early and late",
    sources: [generated(1, "cost", 160, 110, 8), generated(1, "job-shop", 20, 20)],
    timeLimit: 30,
    stages: [inPairs(SHORT_SEARCH, LONG_SEARCH)],
  },
  stretch: {
    title: "Stretch",
    sources: [
      shared("stretch/dense", "dense", "planted-28-30-5-1"),
      shared("stretch/dense-cost", "dense", "cost-70-48-8-1"),
      shared("stretch/job-shop", "jobshop", "ft10"),
      shared("stretch/acas-xu", "relu", "acasxu_1_7_prop3", "acasxu_1_6_prop3", "acasxu_2_9_prop3"),
    ],
    timeLimit: 30,
    stages: [alone(DEFAULTS)],
  },
  smoke: {
    title: "Tiny instances, to see that every peer works",
    sources: [
      generated(1, "planted", 5),
      generated(1, "shifted", 5),
      generated(1, "cost", 6),
      generated(1, "job-shop", 4, 3),
      generated(1, "strip-packing", 5),
    ],
    timeLimit: 60,
    stages: [
      inPairs(ONE_THREAD, TWO_THREADS, HIGHS, CBC, Z3_REAL, SCIP, HIGHS_PROGRAM, SCIP_PROGRAM),
      { ...inPairs(PLAIN), where: among("planted", "shifted", "cost") },
      {
        ...inPairs(CP_SAT_OR, CP_SAT_GLOBAL, Z3_INTEGER, ...CP_SAT_PROGRAMS),
        where: among("job-shop", "strip-packing"),
      },
    ],
  },
} satisfies Record<string, Suite>;

export type SuiteName = keyof typeof SUITES;

export function methodsOf({ stages }: Suite): MethodEntry[] {
  return [...new Set(stages.flatMap(({ methods }) => methods))];
}
