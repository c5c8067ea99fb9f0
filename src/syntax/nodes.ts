import type { IToken } from "chevrotain";
import type { Binders, Expression, LogicalOperator, NumberLiteral } from "./ast.js";
import type { Chain } from "./base-parser.js";
import { fail } from "./diagnostic.js";
import type { Span } from "./source.js";
import * as t from "./tokens.js";

/** The ASCII spellings of tokens, which the grammar guarantees to be of the wanted type. */
function labelsOf<Label extends string>(tokens: readonly IToken[]): Label[] {
  return tokens.map((token) => token.tokenType.LABEL as Label);
}

export function numberNode(token: IToken, span: Span): NumberLiteral {
  const value = Number(token.image);
  if (value === Infinity) {
    fail("number-too-large", "this number overflows", span, "write `inf` for no bound");
  }
  return { kind: "number", value, span };
}

/** `[1, 2] [3, 4]` could be read as an index, but is two rows of a table. */
export function indexNode(
  target: Expression,
  indices: readonly Expression[],
  opener: IToken,
  span: Span,
): Expression {
  const { end } = target.span;
  if (
    target.kind === "array" &&
    target.entries.length === indices.length &&
    /\s/.test(span.source.text[opener.startOffset - 1])
  ) {
    fail(
      "syntax-error",
      "expected `,` after this row",
      { ...span, start: end, end },
      "put `,` between the rows",
    );
  }
  return { kind: "index", target, indices, span };
}

export interface BracedEntry {
  readonly key: Expression;
  readonly value?: Expression;
}

export function bracedNode(
  entries: readonly BracedEntry[],
  binders: Binders | undefined,
  span: Span,
): Expression {
  const hasValue = (entry: BracedEntry): entry is Required<BracedEntry> => !!entry.value;
  if (!entries.some(hasValue)) {
    return { kind: "set", entries: entries.map(({ key }) => key), binders, span };
  }
  if (entries.every(hasValue)) return { kind: "keyed", entries, binders, span };
  const { key } = entries.find((entry) => !hasValue(entry))!;
  const hint = 'write each entry as `KEY: VALUE`, as in `{"road": 70, "rail": 110}`';
  return fail("syntax-error", "this key has no value, but others have", key.span, hint);
}

export function sumNode({ operands, operators }: Chain, span: Span): Expression {
  return { kind: "sum", operands, operators: labelsOf(operators), span };
}

export function productNode({ operands, operators }: Chain, span: Span): Expression {
  return { kind: "product", operands, operators: labelsOf(operators), span };
}

export function comparisonNode({ operands, operators }: Chain, span: Span): Expression {
  const unequal = operators.find(({ tokenType }) => tokenType === t.NotEqual);
  if (unequal && operators.length > 1) {
    fail(
      "invalid-chain",
      `\`${unequal.image}\` cannot be part of a chain of comparisons`,
      { ...span, start: unequal.startOffset, end: t.endOf(unequal) },
      "write each comparison by itself, joined by `and`",
    );
  }
  return { kind: "comparison", operands, operators: labelsOf(operators), span };
}

/** Groups from the left; a run of `and` or of `or` becomes one node. */
export function leftToRight({ operands, operators, ends }: Chain, whole: Span): Expression {
  const labels = labelsOf<LogicalOperator>(operators);
  let run = [operands[0]];
  labels.forEach((operator, position) => {
    run.push(operands[position + 1]);
    const flattens = operator === "and" || operator === "or";
    if (flattens && labels[position + 1] === operator) return;
    const span = { ...whole, end: ends[position + 1] };
    run = [{ kind: "logical", operator, operands: run, span }];
  });
  return run[0];
}

export function implicationNode({ operands, starts }: Chain, whole: Span): Expression {
  return operands.reduceRight((conclusion, premise, position) => ({
    kind: "logical",
    operator: "=>",
    operands: [premise, conclusion],
    span: { ...whole, start: starts[position] },
  }));
}

/** Applies prefix operators, the last one first. `end` is where their operand ends. */
export function prefixed(prefixes: readonly IToken[], inner: Expression, end: number): Expression {
  return prefixes.reduceRight((operand: Expression, { tokenType, startOffset }) => {
    if (tokenType === t.Plus) return operand;
    const span = { source: inner.span.source, start: startOffset, end };
    return { kind: tokenType === t.Not ? "not" : "negation", operand, span };
  }, inner);
}
