import { DEFAULT_TOLERANCE } from "./options.js";
import type { Result } from "./result.js";

/** What a run claims about a model. */
type Claim = Pick<Result, "status" | "objective" | "bound">;
type Sense = "minimize" | "maximize";

/** Two right answers may differ by their gaps, and by what the tolerance lets each point gain. */
const SLACK_IN_TOLERANCES = 10;

function hasSolution({ status, objective }: Claim): boolean {
  return status === "feasible" || status === "unbounded" || objective !== undefined;
}

/** A point's objective and a bound tell the sense apart as soon as they differ. */
function senseShownBy({ objective, bound }: Claim, slack: number): Sense | undefined {
  if (objective === undefined || bound === undefined) return undefined;
  if (exceeds(objective, bound, slack)) return "minimize";
  return exceeds(bound, objective, slack) ? "maximize" : undefined;
}

function exceeds(larger: number, smaller: number, slack: number): boolean {
  return larger - smaller > slack * Math.max(1, Math.abs(larger), Math.abs(smaller));
}

/** Whether what `finder` found is ruled out by what `prover` proved. */
function refutation(
  finder: Claim,
  prover: Claim,
  sense: Sense | undefined,
  slack: number,
): string | undefined {
  if (prover.status === "infeasible") {
    return hasSolution(finder) ? "one found a solution and the other proved none" : undefined;
  }
  const { objective } = finder;
  const bound = prover.bound ?? (prover.status === "optimal" ? prover.objective : undefined);
  if (bound === undefined) return undefined;
  if (finder.status === "unbounded") return `one is unbounded and the other has the bound ${bound}`;
  if (objective === undefined) return undefined;
  const [below, above] = [exceeds(bound, objective, slack), exceeds(objective, bound, slack)];
  const bothOptimal = finder.status === "optimal" && prover.status === "optimal";
  const beaten = sense
    ? { minimize: below, maximize: above }[sense]
    : bothOptimal && (below || above);
  return beaten ? `one reached ${objective}, past the other's proven bound ${bound}` : undefined;
}

/**
 * Why two answers to one model cannot both be right, if they cannot. A run that stopped early
 * still claims its point and its bound; one that was refused claims nothing.
 */
export function contradiction(
  first: Claim,
  second: Claim,
  sense?: Sense,
  tolerance = DEFAULT_TOLERANCE,
): string | undefined {
  const slack = SLACK_IN_TOLERANCES * tolerance;
  sense ??= senseShownBy(first, slack) ?? senseShownBy(second, slack);
  return refutation(first, second, sense, slack) ?? refutation(second, first, sense, slack);
}

const BORROWED = ["decided-by-presolve", "answer-repaired", "solved-by-branching"];

/** Whether a note says that the answer of a MILP run is that of qlac's presolve or search, and not its solver's. */
export function saysBorrowed({ code }: { readonly code?: unknown }): boolean {
  return BORROWED.some((each) => each === code);
}
