// One awkward model from a seed, solved in several ways and held to its exact answer.
import fc from "fast-check";
import { Random } from "../../src/generate/random.js";
import { NATIVE_CHOICES } from "../../src/native/options.js";
import { nodeHost } from "../../src/node/host.js";
import type { Answer } from "../../src/solve/answer.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { modelOf } from "../support/model.js";
import { workersInProcess } from "../support/workers.js";
import { AWKWARD, pick } from "./awkward.js";
import { disguise, type Disguised } from "./disguise.js";
import { FAMILIES } from "./families.js";
import { leastValue } from "./oracle.js";
import { nameOf, textOf, type Condition, type Expression, type Tree } from "./tree.js";
import { truthOf, untruthIn, type Truth } from "./verdict.js";

const TOLERANCE = 1e-6;
const ROUNDING = 16 * Number.EPSILON;
/** A rare model would take hours to enumerate. */
const MOST_ORACLE_NODES = 2000;
const SECONDS = 5;
const HOST = { ...nodeHost, workers: workersInProcess };

export const KINDS = [...Object.keys(AWKWARD), "scaled", "shifted"];

export interface Finding {
  readonly method: SolveOptions;
  /** `open` is `failed`, a time limit or a refusal: no answer, and no untruth. */
  readonly verdict: "right" | "open" | "wrong";
  readonly reason?: string;
}

/** An expression's value, its largest term, and its largest coefficient of a real variable. */
function read(part: Expression, tree: Tree, point: number[]): number[] {
  if (part.kind === "linear") {
    const terms = [part.constant, ...part.coefficients.map((entry, j) => entry * point[j])];
    const reals = part.coefficients.filter((_, j) => tree.variables[j].type === "real");
    const largest = (list: number[]): number => Math.max(0, ...list.map(Math.abs));
    return [terms.reduce((sum, term) => sum + term), largest(terms), largest(reals)];
  }
  if (part.kind === "abs") return read(part.part, tree, point).map(Math.abs);
  if (part.kind === "scaled") return read(part.part, tree, point).map((each) => part.factor * each);
  if (part.kind !== "sum") throw new Error(`awkward models have no ${part.kind}`);
  const parts = part.parts.map((each) => read(each, tree, point));
  return parts.reduce((sum, each) => sum.map((entry, k) => entry + each[k]));
}

function holds(part: Condition, tree: Tree, point: number[]): boolean {
  if (part.kind === "and") return part.parts.every((each) => holds(each, tree, point));
  if (part.kind === "or") return part.parts.some((each) => holds(each, tree, point));
  if (part.kind !== "compare") throw new Error(`awkward models have no ${part.kind}`);
  const [value, size, weight] = read(part.left, tree, point);
  const excess = value - read(part.right, tree, point)[0];
  const allowed = TOLERANCE * (weight || TOLERANCE) + ROUNDING * Math.max(size, Math.abs(value));
  return (
    (part.relation === ">=" || excess <= allowed) && (part.relation === "<=" || excess >= -allowed)
  );
}

/** A point within the tolerance may be better than the exact optimum, but never worse. */
function untruthAbout(
  tree: Tree,
  least: number,
  answer: Answer,
  point?: number[],
): string | undefined {
  const { status, objective = 0, bound = -Infinity } = answer;
  if (status === "infeasible") return least === Infinity ? undefined : "a solution exists";
  if (status === "unbounded") return Number.isFinite(least) ? "it is not unbounded" : undefined;
  const [value, size] =
    point && tree.objective ? read(tree.objective.expression, tree, point) : [0, 0];
  const slack = 2 * TOLERANCE * Math.max(1, Math.abs(value)) + ROUNDING * size;
  if (point && bound > least + slack) return "the bound cuts off the optimum";
  if (!point) return status === "optimal" || status === "feasible" ? "it has no point" : undefined;
  const isInside = tree.variables.every(({ type, lower, upper }, j) => {
    const excess = Math.max(lower - point[j], point[j] - upper) - ROUNDING * Math.abs(point[j]);
    return excess <= TOLERANCE && (type === "real" || Number.isInteger(point[j]));
  });
  if (!isInside || !tree.constraints.every((each) => holds(each, tree, point)))
    return "its point is no solution";
  if (Math.abs(value - objective) > slack) return "that is not its point's objective";
  return status === "optimal" && value > least + slack ? "a better solution exists" : undefined;
}

/** One of the other engines, targets and thread counts. */
function otherMethod(random: Random, milpOneIn: number): SolveOptions {
  if (random.integer(1, milpOneIn) === 1) {
    return { target: "milp", formulation: pick(random, ...(["bigm", "bigm-lp", "hull"] as const)) };
  }
  const parts = Object.entries(NATIVE_CHOICES)
    .filter(() => random.integer(0, 1) === 0)
    .map(([part, values]) => [part, pick<unknown>(random, ...values)])
    .filter(([, value]) => value !== "space" && value !== "simplex");
  return pick<SolveOptions>(
    random,
    { threads: random.integer(2, 3) },
    { threads: 1, presolve: false },
    { threads: 1, ...Object.fromEntries(parts) },
  );
}

/** A model with its exact answer, which holds for each of its guises. */
export class Original {
  readonly tree: Tree;
  readonly truth: Truth;

  constructor(
    readonly kind: string,
    seed: number,
  ) {
    const random = new Random(seed);
    if (kind in AWKWARD) {
      this.tree = AWKWARD[kind as keyof typeof AWKWARD](random);
      const least = leastValue(this.tree);
      this.truth = { lowest: least, highest: least };
    } else {
      [this.tree] = fc.sample(pick(random, ...Object.values(FAMILIES)), { seed, numRuns: 1 });
      this.truth = truthOf(this.tree, MOST_ORACLE_NODES);
    }
  }
}

/** An original in one guise. An awkward one is shown as it is when the seed divides by four. */
export class Trial {
  readonly text: string;
  readonly methods: SolveOptions[];
  private readonly shown: Disguised;

  constructor(
    private readonly original: Original,
    seed: number,
    milpOneIn = 4,
  ) {
    const { kind, tree } = original;
    const random = new Random(~seed);
    if (!(kind in AWKWARD))
      this.shown = disguise(tree, random, { base: 10, shifts: kind === "shifted" });
    else if (seed % 4 === 0) this.shown = { tree, back: (point) => point };
    else this.shown = disguise(tree, random, { base: 2, shifts: false, shrinksOpen: true });
    this.text = textOf(this.shown.tree);
    this.methods = [{ threads: 1 }, otherMethod(random, milpOneIn)];
  }

  get margin(): number {
    return this.shown.tree.margin;
  }

  async judge(method: SolveOptions): Promise<Finding> {
    const { tree } = this.shown;
    const model = modelOf(this.text, { margin: tree.margin });
    const answer = await solveModel(model, { ...method, timeLimit: SECONDS }, HOST);
    const { status, objective, values, diagnostics } = answer;
    const point = values && tree.variables.map((_, j) => values[nameOf(j)] as number);
    const untruth = status === "error" ? undefined : this.untruth(answer, point);
    if (untruth)
      return {
        method,
        verdict: "wrong",
        reason: `${status} ${objective}, but ${untruth}: the least is ${this.original.truth.highest}`,
      };
    if (!["failed", "limit", "error"].includes(status)) return { method, verdict: "right" };
    return { method, verdict: "open", reason: `${status}: ${diagnostics.at(-1)?.message}` };
  }

  private untruth(answer: Answer, point?: number[]): string | undefined {
    const { kind, tree, truth } = this.original;
    if (kind in AWKWARD) return untruthAbout(this.shown.tree, truth.highest, answer, point);
    const plain = point && this.shown.back(point).map((value, j) => [nameOf(j), value]);
    const status = answer.status === "failed" ? "limit" : answer.status;
    return untruthIn(
      { ...answer, status, values: plain && Object.fromEntries(plain) },
      tree,
      truth,
    );
  }
}
