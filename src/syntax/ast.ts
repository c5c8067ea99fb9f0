import type { Span } from "./source.js";

/**
 * The syntax tree. Expressions, conditions and sets share one node type, since only the model
 * builder can tell them apart. Parentheses leave no node, and a node's span excludes the
 * parentheses around it. Operators have their ASCII spelling, however they were written.
 */
export type Expression =
  | NumberLiteral
  | BooleanLiteral
  | Name
  | ArrayLiteral
  | Comprehension
  | SetLiteral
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
  | Quantifier;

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

/** `{2, 3, 5}` */
export interface SetLiteral extends Located<"set"> {
  readonly entries: readonly Expression[];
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

/** `i in I, j in J where CONDITION` */
export interface Binders {
  readonly bindings: readonly Binding[];
  readonly where?: Expression;
  readonly span: Span;
}

export interface Binding {
  readonly index: Name;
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

/** `param a = E` or `param a, b`; with a value there is exactly one name. */
export interface ParamStatement extends Located<"param"> {
  readonly names: readonly Name[];
  readonly value?: Expression;
}

export interface SetStatement extends Located<"set"> {
  readonly name: Name;
  readonly value: Expression;
}

export interface VarStatement extends Located<"var"> {
  readonly variables: readonly VariableDeclaration[];
  readonly type?: "integer" | "binary";
  readonly set?: Expression;
}

/** `x[n, 1..3]`; a scalar has no dimensions. */
export interface VariableDeclaration {
  readonly name: Name;
  readonly dimensions: readonly Expression[];
  readonly span: Span;
}

export interface LetStatement extends Located<"let"> {
  readonly name: Name;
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

export interface ObjectiveStatement extends Located<"objective"> {
  readonly sense: "minimize" | "maximize";
  readonly value: Expression;
  readonly over?: Binders;
}

/** A statement with a syntax error, which has been reported. Uses of its names are no new errors. */
export interface BrokenStatement extends Located<"broken"> {
  readonly declares: readonly Name[];
}
