import type { Name } from "../syntax/ast.js";
import { DiagnosticError, error, hasErrors, type Diagnostic } from "../syntax/diagnostic.js";
import { SHORTER_MODEL_HINT, stepsToRead } from "../syntax/limits.js";
import type { SourceFile } from "../syntax/source.js";
import { Context } from "./compile/context.js";
import { Files, type ImportResolver, type Surroundings } from "./compile/files.js";
import { Budget } from "./ground/budget.js";
import { ALREADY_REPORTED } from "./ground/fault.js";
import { Ground } from "./ground/ground.js";
import type { Model } from "./model.js";
import type { Data } from "./supplier.js";

export type { ImportResolver };

export const DEFAULT_MARGIN = 1e-4;
/** Finding and opening a file. */
const IMPORT_STEPS = 20_000;

export interface BuildOptions {
  readonly data?: Data;
  readonly margin?: number;
  /** Keeps constants exact, as a certificate needs them, and refuses those that cannot be. */
  readonly exact?: boolean;
  /** What reading the data has left. */
  readonly budget?: Budget;
  readonly resolveImport?: ImportResolver;
  /** Texts of further constraints, which see the model's names. */
  readonly with?: readonly string[];
  /** One that keeps its trees lets a model be built again without being parsed again. */
  readonly parse?: Surroundings["parse"];
}

export interface Built {
  /** Left out when there is an error. */
  readonly model?: Model;
  readonly diagnostics: readonly Diagnostic[];
}

/** Reports all the independent faults of a model, and throws for none of them. */
export function buildModel(source: SourceFile, options: BuildOptions = {}): Built {
  const { data, margin = DEFAULT_MARGIN, resolveImport } = options;
  const { budget = new Budget() } = options;
  try {
    budget.read(source, stepsToRead(source.text), SHORTER_MODEL_HINT);
  } catch (thrown) {
    if (thrown instanceof DiagnosticError) return { diagnostics: thrown.diagnostics };
    throw thrown;
  }
  const ground = new Ground(budget, { span: { source, start: 0, end: 0 } }, options.exact);
  const context = new Context(ground);
  const missing: Diagnostic[] = [];
  const isDataWhole = new Files(context, {
    resolveImport: resolveImport && paying(budget, resolveImport),
    parse: options.parse,
    data,
    onMissingData: (name, kind) => missing.push(missingData(name, kind)),
  }).run(source, options.with);
  if (isDataWhole) for (const fault of missing) context.report(fault);

  const diagnostics = inSourceOrder(context.diagnostics);
  if (missing.length > 0 || hasErrors(diagnostics)) return { diagnostics };
  return { model: ground.toModel(margin), diagnostics };
}

function missingData({ name, span }: Name, kind: "parameter" | "set"): Diagnostic {
  const hint =
    kind === "set"
      ? `give a table for a parameter over it, or list them with \`--data ${name}=FILE.csv\` or in JSON`
      : `supply it with \`--data FILE.json\`, \`--data ${name}=FILE.csv\` or \`--param ${name}=VALUE\``;
  return error(
    "missing-data",
    `the ${kind} \`${name}\` has no ${kind === "set" ? "members" : "value"}`,
    span,
    hint,
  );
}

/** A file is read at each import, and parsed at the first. Once one is refused, no more are read. */
function paying(budget: Budget, resolveImport: ImportResolver): ImportResolver {
  const parsed = new Set<string>();
  return (path, importer) => {
    if (budget.exhausted) throw ALREADY_REPORTED;
    budget.spend(IMPORT_STEPS);
    const source = resolveImport(path, importer);
    const steps = parsed.has(source.name) ? source.text.length : stepsToRead(source.text);
    parsed.add(source.name);
    budget.read(source, steps, SHORTER_MODEL_HINT);
    return source;
  };
}

/** File by file, since syntax errors are found before all others. */
export function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const sources = [...new Set(diagnostics.map(({ span }) => span?.source))];
  const rank = ({ span }: Diagnostic): number => sources.indexOf(span?.source);
  return diagnostics.toSorted(
    (first, second) =>
      rank(first) - rank(second) || (first.span?.start ?? 0) - (second.span?.start ?? 0),
  );
}
