// The values that each option takes, for the command and the API alike.
import { BACK_END_NAMES, FILE_FORMATS, FORMULATIONS, isAsl } from "../milp/options.js";
import { NATIVE_CHOICES } from "../native/options.js";
import {
  COMPILE_TARGETS,
  METHODS,
  SOLVE_TARGETS,
  type CompareOptions,
  type CompileOptions,
  type RunOptions,
  type SolveOptions,
} from "./options.js";

export interface Rule {
  readonly accepts: (value: unknown) => boolean;
  /** Completes "Give …". */
  readonly expected: string;
}

export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

/** Each thread holds a copy of the program, so a slip of the finger could exhaust the memory. */
const MOST_THREADS = 256;
/** Double precision cannot deliver more accuracy than this. */
const SMALLEST_TOLERANCE = 1e-12;

function numberRule(expected: string, accepts: (value: number) => boolean): Rule {
  return { expected, accepts: (value) => typeof value === "number" && accepts(value) };
}

export const NUMBER_RULES = {
  positiveNumber: numberRule("a number above 0", (value) => value > 0 && value < Infinity),
  positiveInteger: numberRule(
    "a whole number above 0",
    (value) => value > 0 && Number.isSafeInteger(value),
  ),
  fraction: numberRule(
    `a number from ${SMALLEST_TOLERANCE} to below 1`,
    (value) => value >= SMALLEST_TOLERANCE && value < 1,
  ),
  seconds: numberRule("a number of seconds, 0 or more", (value) => value >= 0),
  threadCount: numberRule(
    `a whole number from 1 to ${MOST_THREADS}`,
    (value) => Number.isInteger(value) && value >= 1 && value <= MOST_THREADS,
  ),
};

export function oneOf(values: readonly unknown[]): Rule {
  return { expected: `one of ${values.join(", ")}`, accepts: (value) => values.includes(value) };
}

function listOf({ expected, accepts }: Rule): Rule {
  return {
    expected: `a list that is not empty, each entry ${expected}`,
    accepts: (value) => Array.isArray(value) && value.length > 0 && value.every(accepts),
  };
}

export const TEXTS: Rule = {
  expected: "a list of strings",
  accepts: (value) => Array.isArray(value) && value.every((each) => typeof each === "string"),
};

export const SWITCH = oneOf([true, false]);
export const SIGNAL: Rule = {
  expected: "an AbortSignal",
  accepts: (value) => value instanceof AbortSignal,
};
const FUNCTION: Rule = { expected: "a function", accepts: (value) => typeof value === "function" };

export const SOLVER: Rule = {
  expected: `one of ${BACK_END_NAMES.join(", ")}, or asl:PROGRAM`,
  accepts: (value) =>
    typeof value === "string" && (isAsl(value) || oneOf(BACK_END_NAMES).accepts(value)),
};

/** They are written into a file of options, or become the words of a command. */
export const SOLVER_OPTIONS: Rule = {
  expected: "options as NAME=VALUE, each value on one line",
  accepts: (value) =>
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    Object.entries(value).every(
      ([name, each]) =>
        /^\w[\w./:-]*$/.test(name) &&
        ["string", "number", "boolean"].includes(typeof each) &&
        /^\P{Cc}+$/u.test(String(each)),
    ),
};

const NATIVE_RULES = {
  branch: oneOf(NATIVE_CHOICES.branch),
  indexSplit: oneOf(NATIVE_CHOICES.indexSplit),
  cell: oneOf(NATIVE_CHOICES.cell),
  relax: oneOf(NATIVE_CHOICES.relax),
  select: oneOf(NATIVE_CHOICES.select),
};

const RUN_RULES: Rules<RunOptions> = {
  ...NATIVE_RULES,
  method: oneOf(METHODS),
  segments: NUMBER_RULES.positiveInteger,
  timeLimit: NUMBER_RULES.seconds,
  threads: NUMBER_RULES.threadCount,
  tolerance: NUMBER_RULES.fraction,
  gap: NUMBER_RULES.fraction,
  presolve: SWITCH,
  parts: NUMBER_RULES.positiveInteger,
  solverOptions: SOLVER_OPTIONS,
  signal: SIGNAL,
  onProgress: FUNCTION,
};

export const SOLVE_RULES: Rules<SolveOptions> = {
  ...RUN_RULES,
  onPoint: FUNCTION,
  target: oneOf(SOLVE_TARGETS),
  solver: SOLVER,
  formulation: oneOf(FORMULATIONS),
  explainM: SWITCH,
  all: SWITCH,
  maxSolutions: NUMBER_RULES.positiveInteger,
  explain: SWITCH,
  show: TEXTS,
  duals: SWITCH,
  certificate: SWITCH,
  with: TEXTS,
  start: {
    expected: "a result or its values",
    accepts: (value) => typeof value === "object" && value !== null && !Array.isArray(value),
  },
  best: NUMBER_RULES.positiveInteger,
};

export const COMPARE_RULES: Rules<CompareOptions> = {
  ...RUN_RULES,
  onRun: FUNCTION,
  solvers: listOf(SOLVER),
  formulations: listOf(oneOf(FORMULATIONS)),
};

export const COMPILE_RULES: Rules<CompileOptions> = {
  ...NATIVE_RULES,
  target: oneOf(COMPILE_TARGETS),
  formulation: oneOf(FORMULATIONS),
  parts: NUMBER_RULES.positiveInteger,
  presolve: SWITCH,
  format: oneOf(FILE_FORMATS),
  explainM: SWITCH,
  segments: NUMBER_RULES.positiveInteger,
};
