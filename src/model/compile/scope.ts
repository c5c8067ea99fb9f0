import type { Binders } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import type { Value } from "../ground/value.js";

/** An expression whose names are resolved. It reads them from their definitions when it is run. */
export type Evaluator<Result = Value> = () => Result;

type DefinitionKind = "param" | "set" | "var" | "let" | "def" | "index" | "argument";

/** A declared name. Nothing is recursive, so even a local name needs only one place for its value. */
export interface Definition {
  readonly name: string;
  /** A statement with a syntax error declares `broken` names. */
  readonly kind: DefinitionKind | "broken";
  readonly span: Span;
  /** Left out for a name at the top level of a file. */
  readonly visibleIn?: Span;
  /** Undefined when the declaration has a fault, or its data is missing. */
  value: Value | undefined;
  readonly definedFunction?: DefinedFunction;
  /** Gives a set its members from the data. That waits for its first use, when more sets are known. */
  pending?: () => void;
  /** For a set, a heading for each part of a member. */
  titles?: readonly string[];
  /** It comes from the standard library, and gives way to a name of the model's own. */
  readonly isStandard?: boolean;
}

export interface DefinedFunction {
  readonly parameters: readonly Definition[];
  readonly body: Evaluator;
  /** How deep the body nests, through the functions that it calls. */
  readonly height: number;
  /** How many calls the body makes, theirs included, with each binder run once. */
  readonly calls: number;
}

/** The `over` clause of the statement that is being compiled. */
export interface OverClause {
  readonly binders: Binders;
  readonly indices: readonly Definition[];
  /** The enclosing calls of `max`, `min` and `sum` that could take the binders. */
  readonly calls: { mentionsIndex: boolean }[];
  isUsed: boolean;
}

export class Scope {
  readonly own = new Map<string, Definition>();

  /** An `over` clause's indices are visible only from scopes that carry the clause. */
  constructor(
    private readonly parent?: Scope,
    readonly over?: OverClause,
    private readonly holdsOverIndices = false,
  ) {}

  child(): Scope {
    return new Scope(this, this.over);
  }

  lookUp(name: string, seesOver = this.over !== undefined): Definition | undefined {
    const found = this.holdsOverIndices && !seesOver ? undefined : this.own.get(name);
    return found ?? this.parent?.lookUp(name, seesOver);
  }

  /** The innermost first. */
  *visibleNames(): Iterable<string> {
    yield* this.own.keys();
    if (this.parent) yield* this.parent.visibleNames();
  }
}
