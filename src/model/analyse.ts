import type { Statement } from "../syntax/ast.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { inSourceOrder } from "./build.js";
import { Context } from "./compile/context.js";
import { Files, type Surroundings } from "./compile/files.js";
import type { Definition } from "./compile/scope.js";
import { Budget } from "./ground/budget.js";
import { Ground } from "./ground/ground.js";
import { summariser } from "./summary.js";

/** Past this, statements are only checked for their names, so that typing never stalls. */
const MAX_STEPS = 5_000_000;

export interface SymbolInfo extends Pick<Definition, "name" | "kind" | "span" | "visibleIn"> {
  /** Its shape, bounds and curvature, as far as they are known without data. */
  readonly summary: string;
}

export interface Reference {
  readonly span: Span;
  readonly symbol: SymbolInfo;
}

interface Names {
  readonly symbols: readonly SymbolInfo[];
  /** Each declaration and use of a name, once; `a_i` is two. */
  readonly references: readonly Reference[];
}

/** `overrun` is the statement that used up the budget, and `open` one that may have a fault. */
export type Run = "clean" | "overrun" | "open";

interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  /** How each top-level statement of the source went, if it was run. */
  readonly runs: ReadonlyMap<Statement, Run>;
}

export type Analysis = Findings & Names;
export type AnalysisOptions = Pick<Surroundings, "resolveImport" | "parse" | "needs">;

/** What an editor needs. Missing data is no error here, and what depends on it is not evaluated. */
export function analyseModel(source: SourceFile, options: AnalysisOptions = {}): Analysis {
  const uses: Use[] = [];
  const context = contextFor(source, (span, definition) => uses.push({ span, definition }));
  return { ...runWithoutData(context, source, options), ...namesOf(uses, context.ground) };
}

/** The same without the names, which is quicker. */
export function findFaults(source: SourceFile, options: AnalysisOptions): Findings {
  return runWithoutData(contextFor(source), source, options);
}

function contextFor(source: SourceFile, onName?: Context["onName"]): Context {
  const origin = { span: { source, start: 0, end: 0 } };
  return new Context(new Ground(new Budget(MAX_STEPS), origin), onName);
}

function runWithoutData(context: Context, source: SourceFile, options: AnalysisOptions): Findings {
  const { ground } = context;
  const runs = new Map<Statement, Run>();
  let mayHideFaults = false;
  const onRun = (statement: Statement, reported: readonly Diagnostic[]): void => {
    // Nothing reads the constraints here, and garbage is cheapest while it is young.
    ground.constraints.length = ground.labelled.length = 0;
    if (statement.span.source !== source) return;
    const isClean = !mayHideFaults && reported.every(isTooLarge);
    runs.set(statement, !isClean ? "open" : reported.length > 0 ? "overrun" : "clean");
    // A function warns only at its first call.
    mayHideFaults ||=
      ground.budget.exhausted || reported.some((each) => warnsOutside(each, statement));
  };
  const withoutData = { isDataUnknown: true, onMissingData: () => {} };
  new Files(context, { ...options, ...withoutData, onRun }).run(source);
  const faults = context.diagnostics.filter((each) => !isTooLarge(each));
  return { diagnostics: inSourceOrder(faults), runs };
}

const isTooLarge = ({ code }: Diagnostic): boolean => code === "model-too-large";

function warnsOutside({ severity, span }: Diagnostic, statement: Statement): boolean {
  if (severity === "error" || statement.kind === "import") return false;
  return span?.source !== statement.span.source || span.start < statement.span.start;
}

interface Use {
  readonly span: Span;
  readonly definition: Definition;
}

function namesOf(uses: readonly Use[], { quantities }: Ground): Names {
  const summarise = summariser(quantities);
  const symbols = new Map<Definition, SymbolInfo>();
  const references = new Map<string, Reference>();
  for (const { span, definition } of uses) {
    if (!symbols.has(definition)) {
      const { name, kind, visibleIn } = definition;
      symbols.set(definition, {
        name,
        kind,
        // The copy stays put when an editor moves the tree to the next version of the file.
        span: { ...definition.span },
        visibleIn,
        get summary(): string {
          return summarise(definition);
        },
      });
    }
    references.set(`${span.start} ${span.source.name}`, { span, symbol: symbols.get(definition)! });
  }
  return { symbols: [...symbols.values()], references: [...references.values()] };
}
