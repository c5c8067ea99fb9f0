import { addStats } from "../dnf/stats.js";
import type { Model, Origin } from "../model/model.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { positionAt } from "../syntax/source.js";
import type { ConflictEntry, Plan, ReportedDiagnostic, Result, Solution, Stats } from "./result.js";

export type { ProgramSolver } from "../dnf/outcome.js";

/** The same for a model. `start` is one of its solutions. */
export type ModelSolver = (model: Model, start?: Float64Array) => Promise<Answer>;

/** One number for each of the model's variables, its helpers included. */
interface AtPoint {
  readonly point?: Float64Array;
}

/** A checked `Result` whose places still point into the source, so that lines can be shown. */
export interface Answer extends Omit<Result, "solutions" | "conflict" | "diagnostics">, AtPoint {
  readonly solutions?: readonly ((Solution | Plan) & AtPoint)[];
  readonly conflict?: readonly Culprit[];
  readonly diagnostics: readonly Diagnostic[];
}

/** A member of a conflict. */
export interface Culprit {
  readonly origin: Origin;
  /** When it is a declared bound: which one, as in `x[2] <= 5`. */
  readonly bound?: string;
}

const NO_WORK: Stats = { nodes: 0, seconds: 0 };

export function errorAnswer(diagnostics: readonly Diagnostic[]): Answer {
  return { status: "error", stats: NO_WORK, diagnostics };
}

/** Puts the diagnostics of the phases before an answer in front of its own. */
export function withEarlier(diagnostics: readonly Diagnostic[], answer: Answer): Answer {
  return { ...answer, diagnostics: [...diagnostics, ...answer.diagnostics] };
}

/** An answer with the work and the notes of the solve before it. */
export function withWorkOf(earlier: Answer, answer: Answer): Answer {
  const { rootBound } = earlier.stats;
  const stats = { ...earlier.stats, ...addStats([earlier.stats, answer.stats]), rootBound };
  const said = new Set(earlier.diagnostics.map(({ code }) => code));
  const fresh = answer.diagnostics.filter(({ code }) => !said.has(code));
  return { ...answer, stats, diagnostics: [...earlier.diagnostics, ...fresh] };
}

export function toReported(diagnostic: Diagnostic): ReportedDiagnostic {
  const { severity, code, message, span, hint } = diagnostic;
  const place = span && { file: span.source.name, ...positionAt(span.source, span.start) };
  return { severity, code, message, ...place, ...(hint === undefined ? {} : { hint }) };
}

export function toConflictEntry({ origin, bound }: Culprit): ConflictEntry {
  const { span, label = null, indices = {} } = origin;
  const { line } = positionAt(span.source, span.start);
  return { file: span.source.name, line, label, indices, bound };
}

/** Passes through JSON, so that the API gives exactly what the command prints. */
export function asJson<Value>(value: Value): Value {
  const dropInfinite = (_: string, part: unknown): unknown =>
    typeof part === "number" && !Number.isFinite(part) ? undefined : part;
  return JSON.parse(JSON.stringify(value, dropInfinite));
}

export function toResult({ conflict, stats, diagnostics, ...rest }: Answer): Result {
  return asJson({
    ...rest,
    point: undefined,
    solutions: rest.solutions?.map((each) => ({ ...(each as Solution), point: undefined })),
    conflict: conflict?.map(toConflictEntry),
    stats,
    diagnostics: diagnostics.map(toReported),
  });
}
