import type { Outcome } from "../../src/dnf/outcome.js";
import { Random } from "../../src/generate/random.js";
import { nodeHost } from "../../src/node/host.js";
import { toResult } from "../../src/solve/answer.js";
import type { SolveOptions } from "../../src/solve/options.js";
import type { Result } from "../../src/solve/result.js";
import { solveModel } from "../../src/solve/solve.js";
import { loadTarget } from "../../src/solve/target.js";
import { verdictOfHighs, type Verdict } from "../lp/oracle.js";
import { modelOf, programOf } from "../support/model.js";

export async function solve(text: string, options: SolveOptions = {}): Promise<Result> {
  return toResult(await solveModel(modelOf(text), { threads: 1, ...options }, nodeHost));
}

/** Presolve alone settles the small models on which theory says what a part must do. */
export async function unpresolved(text: string, options: SolveOptions): Promise<Outcome> {
  const solver = await loadTarget(options, nodeHost);
  return solver(programOf(text), { deadline: Infinity, tolerance: 1e-6, gap: 1e-6, threads: 1 });
}

export function codesOf({ diagnostics }: Result): string[] {
  return diagnostics.map(({ code }) => code);
}

/** Three max-equations of three pieces, and what HiGHS makes of the 27 choices of active pieces. */
export function randomEquations(seed: number, reach: number): { text: string; verdict: Verdict } {
  const random = new Random(seed);
  const size = 4;
  const a = [0, 1, 2].map(() => random.matrix(3, size, -9, 9));
  const b = random.vector(3, -9, 9);
  const cost = random.vector(size, -9, 9);
  const verdicts = Array.from({ length: 27 }, (_, choice) => {
    const rows = a.flatMap((pieces, j) =>
      pieces.map((coefficients, i) => {
        const isActive = Math.floor(choice / 3 ** j) % 3 === i;
        return {
          indices: [0, 1, 2, 3],
          coefficients,
          lower: isActive ? b[j] : -Infinity,
          upper: b[j],
        };
      }),
    );
    return verdictOfHighs({
      cost,
      lower: cost.map(() => -reach),
      upper: cost.map(() => reach),
      rows,
    });
  });
  const least = Math.min(...verdicts.filter((verdict) => typeof verdict === "number"));
  const text = `param a = ${JSON.stringify(a)}
    param b = ${JSON.stringify(b)}
    var x[${size}] ${reach < Infinity ? `in [-${reach}, ${reach}]` : ""}
    forall j in 1..3: max(a_j*x) = b_j
    minimize ${JSON.stringify(cost)}*x`;
  if (verdicts.includes("unbounded")) return { text, verdict: "unbounded" };
  return { text, verdict: least < Infinity ? least : "infeasible" };
}
