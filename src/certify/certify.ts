// A solver's point is only a hint here, and its verdict is not asked for. The status is the proof's.
import type { Control } from "../dnf/outcome.js";
import { unitForm } from "../model/affine.js";
import { Readings } from "../model/evaluate.js";
import { fraction, nearest } from "../model/fraction.js";
import type { Model } from "../model/model.js";
import { nextTurn } from "../native/threads/messages.js";
import type { Statement } from "../verify/statement.js";
import { Proof } from "./proof.js";
import { Prover } from "./prover.js";
import { Refutation } from "./search.js";
import { Techniques } from "./techniques.js";

export interface Certified {
  readonly status: "optimal" | "feasible" | "infeasible" | "unbounded" | "limit";
  /** The model's variables, each rounded from its fraction. */
  readonly point?: Float64Array;
  /** Of the minimised objective. */
  readonly objective?: number;
  readonly bound?: number;
  readonly stats: {
    nodes: number;
    cuts: number;
    lps: number;
    conflicts: number;
    bytes: number;
    techniques: string[];
    leftOut: string[];
  };
}

/** What an ordinary search has found: the model's variables, and whether it holds that none are better. */
export interface FirstAnswer {
  readonly point?: Float64Array;
  readonly isBest?: boolean;
}

/** In milliseconds: how often signals and progress get their turn. */
const BREATHING_INTERVAL = 50;
/** In milliseconds: what a run that has met its limit may still spend on its point, and on its bound. */
const GRACE = 1000;

/** A value for each of the statement's columns. */
function columnsAt(
  model: Model,
  statement: Statement,
  point: Float64Array,
  tolerance: number,
): Float64Array {
  const readings = new Readings(model, point, tolerance);
  const read = statement.columns.map(({ quantity }) => readings.of(unitForm(quantity)));
  const values = Float64Array.from(read, ({ low }) => low);
  for (const { column, holds } of statement.indicators) {
    if (!holds) values[column] = read[column].high;
  }
  return values.map((value) => (Number.isFinite(value) ? value : 0));
}

/** Writes a certificate for a model with exact constants, in pieces. */
export async function certify(
  model: Model,
  statement: Statement,
  { point: hint, isBest }: FirstAnswer,
  control: Control,
  write: (text: string) => void,
): Promise<Certified> {
  const proof = new Proof(model, statement, write);
  const prover = new Prover(proof, control.gap, control.deadline, new Techniques(!isBest));
  const { solutions, counts } = prover;
  if (hint) {
    const deadline = Math.max(control.deadline, performance.now() + GRACE);
    if (solutions.tryNear(columnsAt(model, statement, hint, control.tolerance), deadline))
      prover.demandBetter();
  }
  const refutation = new Refutation(prover);
  const steps = refutation.run();
  let nextBreath = performance.now() + BREATHING_INTERVAL;
  while (!prover.isLate && !control.signal?.aborted && !steps.next().done) {
    if (performance.now() < nextBreath) continue;
    const best = solutions.value ? nearest(solutions.value) : Infinity;
    control.onProgress?.({ nodes: counts.nodes, best, bound: -Infinity });
    await nextTurn();
    nextBreath = performance.now() + BREATHING_INTERVAL;
  }
  const isCutShort = !prover.isDone;
  if (isCutShort) refutation.proveBoundSoFar(GRACE);
  const { point, value, ray } = solutions;
  const solved = model.objective ? "optimal" : "feasible";
  const status = ray ? "unbounded" : isCutShort ? "limit" : point ? solved : "infeasible";
  proof.end(status, point, ray);
  const stats = {
    ...counts,
    conflicts: prover.learning.conflicts,
    bytes: proof.length,
    techniques: [...prover.techniques.used],
    leftOut: [...prover.techniques.leftOut],
  };
  const bound = proof.isRefuted && prover.bound ? nearest(prover.bound) : undefined;
  if (!point || ray) return { status, bound, stats };
  const kinds = statement.columns.map(({ quantity }) => model.quantities[quantity].kind);
  const values = point.values.filter((_, j) => kinds[j] === "variable");
  const rounded = Float64Array.from(values, (top) => nearest(fraction(top, point.denominator)));
  return { status, point: rounded, objective: nearest(value!), bound, stats };
}
