import type { Span } from "./source.js";

/**
 * The syntax tree. Expressions, conditions and sets share one node type, since only the model
 * builder can tell them apart. Parentheses leave no node, and a node's span excludes the
 * parentheses around it. Operators have their ASCII spelling, however they were written.
 */
export type Expression =
  | NumberLiteral
  | BooleanLiteral
  | TextLiteral
  | Name
  | Tuple
  | ArrayLiteral
  | Comprehension
  | SetLiteral
  | Keyed
  | Index
  | Call
  | Power
  | Negation
  | Product
  | Sum
  | Range
  | Comparison
  | Membership
  | Not
  | Logical
  | Quantifier
  | Conditional;

interface Located<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface NumberLiteral extends Located<"number"> {
  readonly value: number;
}

export interface BooleanLiteral extends Located<"boolean"> {
  readonly value: boolean;
}

/** `"Oslo"`. Two quotation marks inside it stand for one. */
export interface TextLiteral extends Located<"text"> {
  readonly value: string;
}

/** `(i, j)`, with two or more entries. Its span includes its parentheses. */
export interface Tuple extends Located<"tuple"> {
  readonly entries: readonly Expression[];
}

/** Subscripts are not split here: `a_i` is one name. `inf` and `pi` are names too. */
export interface Name extends Located<"name"> {
  readonly name: string;
}

/** `[1, 2]`; where a set is expected, two entries are an interval. */
export interface ArrayLiteral extends Located<"array"> {
  readonly entries: readonly Expression[];
}

/** `[E for BINDERS]`, and the only argument of a call `f(E for BINDERS)`. */
export interface Comprehension extends Located<"comprehension"> {
  readonly body: Expression;
  readonly binders: Binders;
}

/** `{2, 3, 5}`, or `{E for BINDERS}`, which has one entry. */
export interface SetLiteral extends Located<"set"> {
  readonly entries: readonly Expression[];
  readonly binders?: Binders;
}

/** `{"road": 70, "rail": 110}`, or `{K: E for BINDERS}`, which has one entry. */
export interface Keyed extends Located<"keyed"> {
  readonly entries: readonly { readonly key: Expression; readonly value: Expression }[];
  readonly binders?: Binders;
}

/** `A[i, j]`; `A[i][j]` is an index of an index. */
export interface Index extends Located<"index"> {
  readonly target: Expression;
  readonly indices: readonly Expression[];
}

export interface Call extends Located<"call"> {
  readonly callee: Name;
  readonly args: readonly Expression[];
}

export interface Power extends Located<"power"> {
  readonly base: Expression;
  readonly exponent: Expression;
}

/** `-E`. A unary plus leaves no node. */
export interface Negation extends Located<"negation"> {
  readonly operand: Expression;
}

/** Two or more operands, left to right; `operators[k]` stands after `operands[k]`. */
interface Chain<Kind extends string, Operator extends string> extends Located<Kind> {
  readonly operands: readonly Expression[];
  readonly operators: readonly Operator[];
}

export type Product = Chain<"product", "*" | "/">;
export type Sum = Chain<"sum", "+" | "-">;

export type ComparisonOperator = "=" | "<=" | ">=" | "<" | ">" | "!=";
/** `0 <= x <= 1`. The parser lets `!=` through only between exactly two operands. */
export type Comparison = Chain<"comparison", ComparisonOperator>;

/** `from..to` */
export interface Range extends Located<"range"> {
  readonly from: Expression;
  readonly to: Expression;
}

/** `element in set` */
export interface Membership extends Located<"membership"> {
  readonly element: Expression;
  readonly set: Expression;
}

export interface Not extends Located<"not"> {
  readonly operand: Expression;
}

export type LogicalOperator = "and" | "or" | "xor" | "=>" | "<=>";

/**
 * `and` and `or` have two or more operands; `xor`, `=>` and `<=>` have exactly two, and chains of
 * them are nested nodes.
 */
export interface Logical extends Located<"logical"> {
  readonly operator: LogicalOperator;
  readonly operands: readonly Expression[];
}

/** `forall BINDERS: body` or `exists BINDERS: body` */
export interface Quantifier extends Located<"quantifier"> {
  readonly quantifier: "forall" | "exists";
  readonly binders: Binders;
  readonly body: Expression;
}

/** `if condition then consequent else alternative` */
export interface Conditional extends Located<"conditional"> {
  readonly condition: Expression;
  readonly consequent: Expression;
  readonly alternative: Expression;
}

/** `i in I, j in J where CONDITION` */
export interface Binders {
  readonly bindings: readonly Binding[];
  readonly where?: Expression;
  readonly span: Span;
}

export interface Binding {
  /** Two or more unpack a tuple. A dimension that binds no index has none. */
  readonly indices: readonly Name[];
  readonly set: Expression;
}

export type Statement =
  | ParamStatement
  | SetStatement
  | VarStatement
  | LetStatement
  | DefStatement
  | ImportStatement
  | ConstraintStatement
  | ForallStatement
  | ObjectiveStatement
  | BrokenStatement;

/** `x`, or `x[n, p in P]`. */
export interface Declared {
  readonly name: Name;
  readonly dimensions?: Binders;
  readonly span: Span;
}

/** `param a = E` or `param a, b`; with a value there is exactly one name. */
export interface ParamStatement extends Located<"param"> {
  readonly declared: readonly Declared[];
  /** What follows `default`. */
  readonly fallback?: Expression;
  readonly value?: Expression;
}

/** `set S = E`, or `set S, T` with members from data. `in within` says what they may be. */
export interface SetStatement extends Located<"set"> {
  readonly declared: readonly Declared[];
  readonly within?: Expression;
  readonly value?: Expression;
}

/** It has a set, or bounds, or neither. */
export interface VarStatement extends Located<"var"> {
  readonly declared: readonly Declared[];
  readonly type?: "integer" | "binary";
  readonly set?: Expression;
  readonly lower?: Expression;
  readonly upper?: Expression;
}

export interface LetStatement extends Located<"let"> {
  readonly declared: readonly [Declared];
  readonly value: Expression;
}

export interface DefStatement extends Located<"def"> {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Expression;
}

export interface ImportStatement extends Located<"import"> {
  readonly path: string;
  readonly pathSpan: Span;
}

export interface ConstraintStatement extends Located<"constraint"> {
  readonly label?: Name;
  readonly condition: Expression;
  readonly over?: Binders;
}

/** `[label:] forall BINDERS { statements }`. The parser lets any statement into the body. */
export interface ForallStatement extends Located<"forall"> {
  readonly label?: Name;
  readonly binders: Binders;
  readonly body: readonly Statement[];
}

/** One goal, or several with `then` between them. */
export interface ObjectiveStatement extends Located<"objective"> {
  readonly goals: readonly Goal[];
}

export interface Goal {
  readonly sense: "minimize" | "maximize";
  readonly value: Expression;
  readonly over?: Binders;
  readonly span: Span;
}

/** A statement with a syntax error, which has been reported. Uses of its names are no new errors. */
export interface BrokenStatement extends Located<"broken"> {
  readonly declares: readonly Name[];
}
