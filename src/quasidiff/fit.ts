import { inner, lengthOf, zeros, type Vector } from "../convex/vector.js";
import { platformHost } from "#platform/host";
import { loadModelText } from "../load/load-model.js";
import type { Answer } from "../solve/answer.js";
import { solveModel } from "../solve/solve.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import type { QuasidiffOptions } from "./options.js";
import type { Samples } from "./samples.js";

/** Polytopes with f′(x; s) ≈ min over V of s·v + max over W of s·w. */
export interface Quasidifferential {
  /** `optimal`: the error is within the tolerance of the bound. */
  readonly status: "optimal" | "limit" | "failed";
  /** The largest difference between a sampled derivative and that of V and W. */
  readonly error: number;
  /** No pair with its vertices in the box has a smaller error. */
  readonly bound: number;
  readonly V: readonly (readonly number[])[];
  readonly W: readonly (readonly number[])[];
  /** The range of each coordinate of a vertex. */
  readonly box: readonly [number, number];
}

type Pair = Pick<Quasidifferential, "V" | "W">;

const DEFAULT_TOLERANCE = 1e-7;
/** The default radius, in multiples of the steepest sampled slope. */
const RADIUS_IN_SLOPES = 4;
/** A system at one level is solved this much more exactly than levels are told apart. */
const LEVEL_ACCURACY = 0.1;
/** An LP cannot decide a level within about 1e-7 of the least error, so halving stops well before. */
const NARROWEST_BRACKET = 1e-4;

const PAIR = `
import "std/quasidiff"
param directions, derivatives, m, r, radius
var V[m, len(directions[1])], W[r, len(directions[1])] in [-radius, radius]
quasi_normalised(V, W, directions[1])
let error = quasi_error(V, W, directions, derivatives)
`;

export function fitQuasidifferential(
  samples: Samples,
  options: QuasidiffOptions,
): Promise<Quasidifferential> {
  const search = new PairSearch(samples, options);
  return options.method === "bisect" ? search.bisect() : search.direct();
}

/** Holds the best pair so far and the proven bound, between which the least error lies. */
class PairSearch {
  private readonly radius: number;
  private readonly tolerance: number;
  private readonly deadline: number;
  private pair: Pair;
  private bound = 0;

  constructor(
    private readonly samples: Samples,
    private readonly options: QuasidiffOptions,
  ) {
    this.radius = options.radius ?? defaultRadius(samples);
    this.tolerance = options.tolerance ?? DEFAULT_TOLERANCE;
    this.deadline = performance.now() + 1000 * (options.timeLimit ?? Infinity);
    const [V, W] = options.vertices.map((length) =>
      Array.from({ length }, () => zeros(samples.directions[0].length)),
    );
    this.pair = { V, W };
  }

  direct(): Promise<Quasidifferential> {
    return this.minimise("minimize error");
  }

  /**
   * Each step asks whether a disjunctive system, "the error is at most this", has a solution. The
   * first asks for no error at all, which halving would only approach. The last bracket is closed by
   * minimising within it.
   */
  async bisect(): Promise<Quasidifferential> {
    const width = Math.max(this.tolerance, NARROWEST_BRACKET);
    for (let level = 0; !this.isWithin(width); level = (this.bound + this.error) / 2) {
      const { error } = this;
      const { status } = await this.solve(`error <= ${level}`);
      if (status === "infeasible") this.bound = level;
      else if (status === "limit") return this.result(status);
      else if (this.error >= error) break;
    }
    if (this.isWithin(this.tolerance)) return this.result("optimal");
    return this.minimise(
      `var level in [${this.bound}, ${this.error}]; error <= level; minimize level`,
    );
  }

  private async minimise(goal: string): Promise<Quasidifferential> {
    const { status, bound = 0 } = await this.solve(goal);
    if (status !== "infeasible") this.bound = Math.max(this.bound, bound);
    return this.result(status);
  }

  /** Worked out from the vertices, whatever a solver has said. */
  private get error(): number {
    return errorOf(this.pair, this.samples);
  }

  private isWithin(gap: number): boolean {
    return this.error - this.bound <= gap * Math.max(1, this.error);
  }

  private async solve(goal: string): Promise<Answer> {
    const { samples, radius, options } = this;
    const [m, r] = options.vertices;
    const data = { ...samples, m, r, radius };
    const { model, diagnostics } = loadModelText(PAIR + goal, { data });
    if (!model) throw new DiagnosticError(diagnostics);
    const timeLimit = Math.max(0, this.deadline - performance.now()) / 1000;
    const tolerance = LEVEL_ACCURACY * this.tolerance;
    const answer = await solveModel(
      model,
      { timeLimit, tolerance, signal: options.signal },
      platformHost,
    );
    const pair = answer.values as Pair | undefined;
    if (pair && errorOf(pair, samples) < this.error) this.pair = pair;
    return answer;
  }

  private result(lastStatus: Answer["status"]): Quasidifferential {
    const { error, radius, pair } = this;
    const status = this.isWithin(this.tolerance)
      ? "optimal"
      : lastStatus === "limit"
        ? "limit"
        : "failed";
    return {
      status,
      error,
      bound: Math.min(this.bound, error),
      V: pair.V,
      W: pair.W,
      box: [-radius, radius],
    };
  }
}

function errorOf({ V, W }: Pair, { directions, derivatives }: Samples): number {
  const along = (vertices: readonly Vector[], direction: Vector): Vector =>
    vertices.map((vertex) => inner(vertex, direction));
  return directions.reduce((worst, direction, i) => {
    const derivative = Math.min(...along(V, direction)) + Math.max(...along(W, direction));
    return Math.max(worst, Math.abs(derivatives[i] - derivative));
  }, 0);
}

/** Rounded to two digits, since it is shown. */
function defaultRadius({ directions, derivatives }: Samples): number {
  const steepest = directions.reduce(
    (most, direction, i) => Math.max(most, Math.abs(derivatives[i]) / lengthOf(direction)),
    0,
  );
  return Number((RADIUS_IN_SLOPES * steepest).toPrecision(2)) || 1;
}
