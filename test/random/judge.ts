import fc, { type Arbitrary } from "fast-check";
import type { Model } from "../../src/model/model.js";
import { NATIVE_CHOICES, withNativeDefaults } from "../../src/native/options.js";
import { solveNative } from "../../src/native/solve.js";
import { nodeHost } from "../../src/node/host.js";
import { toResult, type Answer } from "../../src/solve/answer.js";
import { checkOutcome } from "../../src/solve/check.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { prepare } from "../../src/solve/prepare.js";
import { solveModel } from "../../src/solve/solve.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";
import { modelOf } from "../support/model.js";
import { workersInProcess } from "../support/workers.js";
import { textOf, type Tree } from "./tree.js";
import { untruthIn, type Truth } from "./verdict.js";

/** For the methods that need not end. Their `limit` must still be true. */
const PATIENCE_SECONDS = 0.1;
const TIME_LIMIT_SECONDS = 60;

export interface Method extends SolveOptions {
  /** Checks each cut and prune against an optimum that the default search found. */
  readonly debug?: boolean;
  /** On models this small, the tree search would finish before the dives had a turn. */
  readonly diveShare?: number;
}

const nativeParts = fc.record(
  Object.fromEntries(
    Object.entries(NATIVE_CHOICES).map(([part, values]) => [part, fc.constantFrom(...values)]),
  ),
  { requiredKeys: [] },
) as Arbitrary<SolveOptions>;

/** The ways in which one model is solved. */
export const methods: Arbitrary<Method[]> = fc.tuple(
  fc.constant({}),
  fc.constant({ debug: true, threads: 2 }),
  nativeParts.map((parts) => ({ ...parts, debug: true, threads: 1 })),
  nativeParts.map((parts) => ({ ...parts, debug: true, threads: 3 })),
  fc.constant({ method: "convexify" as const }),
  fc.record({ formulation: fc.constantFrom("bigm" as const, "bigm-lp" as const, "hull" as const) }),
  fc.constant({ debug: true, threads: 1, diveShare: 1 }),
);

function mayNotEnd({ branch, cell, method }: Method): boolean {
  return branch === "space" || cell === "simplex" || method === "convexify";
}

function mayRefuse(
  tree: Tree,
  method: Method,
  { diagnostics }: Pick<Answer, "diagnostics">,
): boolean {
  const unbounded = tree.variables.some(({ lower, upper }) => upper - lower === Infinity);
  const needsBounds = method.formulation || method.branch === "double" || mayNotEnd(method);
  return unbounded && !!needsBounds && diagnostics.some(({ message }) => /bound/.test(message));
}

/** The threads share this one, in the smallest slices, so that even a tiny search is split up. */
async function solveWatched(model: Model, method: Method, seconds: number): Promise<Answer> {
  const { program } = prepare(model);
  const settings = { tolerance: 1e-6, gap: 1e-6, threads: method.threads! };
  const controlFor = (limit: number) => ({
    ...settings,
    deadline: performance.now() + limit * 1000,
  });
  const first = await solveNative(program, withNativeDefaults({}), controlFor(TIME_LIMIT_SECONDS));
  const extras = {
    knownSolution: first.point,
    workers: workersInProcess,
    sliceWork: 1,
    shortSearch: 1,
    restarts: true,
    diveShare: method.diveShare,
  };
  const outcome = await solveNative(
    program,
    withNativeDefaults(method),
    controlFor(seconds),
    extras,
  );
  return checkOutcome(model, outcome, settings);
}

/** Throws unless the method gives a true answer, or refuses for a good reason. */
export async function judge(tree: Tree, truth: Truth, method: Method): Promise<void> {
  const model = modelOf(textOf(tree), { margin: tree.margin });
  const timeLimit = mayNotEnd(method) ? PATIENCE_SECONDS : TIME_LIMIT_SECONDS;
  let answer: Answer;
  try {
    answer = await (method.debug
      ? solveWatched(model, method, timeLimit)
      : solveModel(model, { ...method, timeLimit }, nodeHost));
  } catch (failure) {
    if (failure instanceof DiagnosticError && mayRefuse(tree, method, failure)) return;
    throw new Error(`${JSON.stringify(method)} threw ${failure}`, { cause: failure });
  }
  if (answer.status === "error" && mayRefuse(tree, method, answer)) return;
  const isLate = answer.status === "limit" && !mayNotEnd(method);
  const untruth = isLate ? "it did not end" : untruthIn(answer, tree, truth);
  if (!untruth) return;
  const [options, result] = [method, toResult(answer)].map((value) => JSON.stringify(value));
  throw new Error(`${options} gave ${result}, but ${untruth}: the least is ${truth.highest}`);
}
