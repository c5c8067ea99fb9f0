import type { Expression, Name } from "../../syntax/ast.js";
import { DiagnosticError, error, type Diagnostic } from "../../syntax/diagnostic.js";
import { positionAt, type Span } from "../../syntax/source.js";
import { ALREADY_REPORTED } from "../ground/fault.js";
import type { Ground } from "../ground/ground.js";
import { indicesText, type Key } from "../keys.js";
import type { Definition, Evaluator, Scope } from "./scope.js";

const MAX_ERRORS = 100;

/** Stands for an expression with a fault that has been reported. */
export const FAULTY: Evaluator<never> = () => {
  throw ALREADY_REPORTED;
};

/** What all the files of one model share while they are compiled. */
export class Context {
  readonly diagnostics: Diagnostic[] = [];
  /** Set once an import has failed, since any unknown name may have been declared there. */
  namesAreMissing = false;
  /** The top-level names of the current file, those still to come included. */
  namesInFile: ReadonlyMap<string, Name> = new Map();
  /** The nesting of the expression that is being compiled, and the most that it has reached. */
  depth = 0;
  height = 0;
  /** The calls of defined functions in the body that is being compiled. */
  calls = 0;
  /** Whether the file that is being compiled belongs to the standard library. */
  isInStandardFile = false;
  /** Gathers the local names that are read, while `recording` asks for them. */
  localsRead: Set<Definition> | undefined;
  /** The comparisons that a constraint states outright, or joins by `and`. */
  readonly rows = new WeakSet<Expression>();
  /** Checks that need all the rounds of the current top-level statement. */
  readonly lastChecks: (() => void)[] = [];
  private errorCount = 0;
  private readonly reported = new Set<string>();

  /** `onName` hears of each declaration and use of a name, some of them more than once. */
  constructor(
    readonly ground: Ground,
    readonly onName?: (span: Span, definition: Definition) => void,
  ) {}

  get hasEnoughErrors(): boolean {
    return this.errorCount > MAX_ERRORS;
  }

  report(diagnostic: Diagnostic): void {
    const { severity, message, span } = diagnostic;
    const key = `${span?.source.name} ${span?.start} ${message}`;
    if (this.hasEnoughErrors || this.reported.has(key)) return;
    this.reported.add(key);
    if (severity === "error") this.errorCount++;
    const enough = `stopped after ${MAX_ERRORS} errors`;
    this.diagnostics.push(
      this.hasEnoughErrors ? error("too-many-errors", enough, span) : diagnostic,
    );
  }

  endStatement(): void {
    for (const check of this.lastChecks.splice(0)) check();
  }

  reject(code: string, message: string, span: Span, hint?: string): Evaluator<never> {
    this.report(error(code, message, span, hint));
    return FAULTY;
  }

  reportThrown(thrown: unknown): void {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    for (const diagnostic of thrown.diagnostics) this.report(diagnostic);
  }

  /** Compiles something that will run this many levels further down the call stack. */
  deeper<Result>(levels: number, compile: () => Result): Result {
    this.depth += levels;
    const result = compile();
    this.depth -= levels;
    return result;
  }

  /** Also gives the local names that the result reads. All other names keep their values. */
  recording<Result>(compile: () => Result): [Result, ReadonlySet<Definition>] {
    const [outer, read] = [this.localsRead, new Set<Definition>()];
    this.localsRead = read;
    const result = compile();
    for (const definition of read) outer?.add(definition);
    this.localsRead = outer;
    return [result, read];
  }

  /** Only indices and arguments may shadow a name from outside their own scope. */
  declare(scope: Scope, definition: Definition, at: Span = definition.span): Definition {
    const { name, kind } = definition;
    const earlier =
      kind === "index" || kind === "argument" ? scope.own.get(name) : scope.lookUp(name);
    if (earlier && definition.isStandard && !earlier.isStandard) return definition;
    const clashes = earlier && earlier !== definition && !earlier.isStandard;
    if (clashes && earlier.kind !== "broken" && kind !== "broken") {
      const hint = `it is first declared ${placeText(earlier.span, at)}`;
      this.reject("duplicate-name", `\`${name}\` is declared twice`, at, hint);
      // Later uses could mean either one.
      scope.own.set(name, { ...definition, kind: "broken", value: undefined });
    } else scope.own.set(name, definition);
    this.onName?.(definition.span, definition);
    return definition;
  }
}

export function define(
  { name, span }: Name,
  kind: Definition["kind"],
  visibleIn?: Span,
): Definition {
  return { name, kind, span, visibleIn, value: undefined };
}

/** "on line 3", with the file's name if that is not the one the reader is in. */
export function placeText({ source, start }: Span, seenFrom: Span): string {
  const line = `on line ${positionAt(source, start).line}`;
  return source === seenFrom.source ? line : `${line} of ${source.name}`;
}

/** Adds to the messages of a fault. A limit that is passed belongs to no single round or call. */
export function amended(thrown: unknown, amend: (fault: Diagnostic) => Diagnostic): unknown {
  if (!(thrown instanceof DiagnosticError) || thrown === ALREADY_REPORTED) return thrown;
  return new DiagnosticError(
    thrown.diagnostics.map((fault) => (fault.code === "model-too-large" ? fault : amend(fault))),
  );
}

export function withIndices(thrown: unknown, indices: Readonly<Record<string, Key>>): unknown {
  const values = indicesText(indices);
  if (values.length === 0) return thrown;
  return amended(thrown, (fault) => ({
    ...fault,
    message: `${fault.message} (${values})`,
  }));
}
