import type { Origin } from "../model/model.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { positionAt } from "../syntax/source.js";
import type { ConflictEntry, ReportedDiagnostic, Result, Stats } from "./result.js";

export type { ProgramSolver } from "../dnf/outcome.js";

/** A checked `Result` whose places still point into the source, so that lines can be shown. */
export interface Answer extends Omit<Result, "conflict" | "diagnostics"> {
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

export function toReported(diagnostic: Diagnostic): ReportedDiagnostic {
  const { severity, code, message, span, hint } = diagnostic;
  const place = span && { file: span.source.name, ...positionAt(span.source, span.start) };
  return { severity, code, message, ...place, ...(hint === undefined ? {} : { hint }) };
}

function toConflictEntry({ origin, bound }: Culprit): ConflictEntry {
  const { span, label = null, indices = {} } = origin;
  const { line } = positionAt(span.source, span.start);
  return { file: span.source.name, line, label, indices, bound };
}

/** Passes through JSON, so that the API gives exactly what the command prints. */
export function toResult({ conflict, stats, diagnostics, ...rest }: Answer): Result {
  const result = {
    ...rest,
    conflict: conflict?.map(toConflictEntry),
    stats,
    diagnostics: diagnostics.map(toReported),
  };
  const dropInfinite = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? undefined : value;
  return JSON.parse(JSON.stringify(result, dropInfinite));
}
