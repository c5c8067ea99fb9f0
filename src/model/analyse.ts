import type { Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { inSourceOrder, type ImportResolver } from "./build.js";
import { Context } from "./compile/context.js";
import { Files } from "./compile/files.js";
import type { Definition, DefinitionKind } from "./compile/scope.js";
import { Budget } from "./ground/budget.js";
import { Ground } from "./ground/ground.js";
import { summariser } from "./summary.js";

/** Past this, statements are only checked for their names, so that typing never stalls. */
const MAX_STEPS = 3_000_000;

export interface SymbolInfo {
  readonly name: string;
  /** `broken` when its declaration has a syntax error. */
  readonly kind: DefinitionKind | "broken";
  /** Of the name in its declaration. */
  readonly span: Span;
  /** Left out for a name at the top level of a file. */
  readonly visibleIn?: Span;
  /** Its shape, bounds and curvature, as far as they are known without data. */
  readonly summary: string;
}

export interface Analysis {
  readonly diagnostics: readonly Diagnostic[];
  readonly symbols: readonly SymbolInfo[];
  /** Each declaration and use of a name, once; `a_i` is two. */
  readonly references: readonly { readonly span: Span; readonly symbol: SymbolInfo }[];
}

/** What an editor needs. Missing data is no error here, and what depends on it is not evaluated. */
export function analyseModel(
  source: SourceFile,
  { resolveImport }: { readonly resolveImport?: ImportResolver } = {},
): Analysis {
  const ground = new Ground(new Budget(MAX_STEPS), { span: { source, start: 0, end: 0 } });
  const uses = new Map<Definition, Map<string, Span>>();
  const context = new Context(ground, (span, definition) => {
    if (!uses.has(definition)) uses.set(definition, new Map());
    uses.get(definition)!.set(`${span.start} ${span.source.name}`, span);
  });
  new Files(context, { resolveImport, dataFor: () => undefined, onMissingData: () => {} }).run(
    source,
  );

  const summarise = summariser(ground.quantities);
  const symbols: SymbolInfo[] = [];
  const references = [...uses].flatMap(([definition, spans]) => {
    const { name, kind, span, visibleIn } = definition;
    const symbol = {
      name,
      kind,
      span,
      visibleIn,
      get summary(): string {
        return summarise(definition);
      },
    };
    symbols.push(symbol);
    return [...spans.values()].map((each) => ({ span: each, symbol }));
  });
  const faults = context.diagnostics.filter(({ code }) => code !== "model-too-large");
  return { diagnostics: inSourceOrder(faults), symbols, references };
}
