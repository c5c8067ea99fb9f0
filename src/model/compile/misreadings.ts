// Habits from other languages that parse, but mean something else here. Their faults show only when
// names are resolved or values are known, and the tree around a fault tells what was meant.
import type { Expression, Statement } from "../../syntax/ast.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import { positionAt, type Span } from "../../syntax/source.js";
import { childrenOf, expressionsOf } from "../../syntax/walk.js";
import { DECLARE_HINT } from "./names.js";

const ARITHMETIC = new Set("number name index call power negation product sum".split(" "));
/** In statements. It keeps the search for a header short in a huge file. */
const LONGEST_BODY = 30;

const holds = (outer: Span, inner: Span): boolean =>
  outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;

/** The fault, with a better hint if it comes from such a habit. */
export function withMisreadingHint(
  fault: Diagnostic,
  statements: readonly Statement[],
): Diagnostic {
  const { code, message, span } = fault;
  const position = span ? statements.findIndex((each) => holds(each.span, span)) : -1;
  if (!span || position < 0) return fault;
  const statement = statements[position];
  if (statement.kind === "forall") return withMisreadingHint(fault, statement.body);
  let hint: string | undefined;
  if (code === "unknown-name") {
    const recent = statements.slice(Math.max(0, position - LONGEST_BODY), position + 1);
    hint = indentedBody(recent, span) ?? assignment(statement, fault);
  } else if (message.startsWith("expected a condition")) {
    hint = labelledObjective(statement) ?? reversedComparison(expressionsOf(statement), span);
  }
  return hint ? { ...fault, hint } : fault;
}

/** The last statement is indented under a `forall …:`, and uses one of its indices. */
function indentedBody(statements: readonly Statement[], use: Span): string | undefined {
  const columnOf = ({ span }: Statement): number => positionAt(span.source, span.start).column;
  const column = columnOf(statements[statements.length - 1]);
  const header = statements.findLast((each) => columnOf(each) < column);
  if (header?.kind !== "constraint" || header.condition.kind !== "quantifier") return undefined;
  const parts = use.source.text.slice(use.start, use.end).normalize().split("_");
  return header.condition.binders.bindings.some(({ indices }) =>
    indices.some(({ name }) => parts.includes(name)),
  )
    ? "one condition follows `:`, whatever the indentation; write several as `forall i in I { … }`"
    : undefined;
}

/** As in `n = 3`, unless the name has a hint of its own, as a mistyped one does. */
function assignment(statement: Statement, { span, hint }: Diagnostic): string | undefined {
  if (statement.kind !== "constraint" || statement.condition.kind !== "comparison")
    return undefined;
  const {
    operands: [left],
    operators,
  } = statement.condition;
  if (left.kind !== "name" || left.span !== span || operators.join() !== "=") return undefined;
  return hint === DECLARE_HINT
    ? `this is an equation; a definition is \`param ${left.name} = …\` or \`let ${left.name} = …\``
    : undefined;
}

/** As in `max: 3*x + y`. */
function labelledObjective(statement: Statement): string | undefined {
  if (statement.kind !== "constraint" || !ARITHMETIC.has(statement.condition.kind))
    return undefined;
  const label = statement.label?.name ?? "";
  if (!/^((min|max)(imi[sz]e)?|obj(ective)?)$/i.test(label)) return undefined;
  const sense = /^max/i.test(label) ? "maximize" : "minimize";
  return `\`${label}:\` is a label; write an objective as \`${sense} E\``;
}

/** As in `y => 3`. */
function reversedComparison(nodes: readonly Expression[], operand: Span): string | undefined {
  const node = nodes.find(({ span }) => holds(span, operand));
  if (!node) return undefined;
  if (node.kind === "logical" && node.operator === "=>") {
    const sides = [edgeOf(node.operands[0], -1), edgeOf(node.operands[1], 0)];
    const isArithmetic = sides.every(({ kind }) => ARITHMETIC.has(kind));
    if (isArithmetic && sides.some(({ span }) => span === operand)) {
      return "`=>` means “implies”, and joins conditions; write `>=` for “at least”";
    }
  }
  return reversedComparison(childrenOf(node), operand);
}

/** The first or last operand, since `=>` binds more loosely than `and` and `or`. */
function edgeOf(node: Expression, end: 0 | -1): Expression {
  return node.kind === "logical" ? edgeOf(node.operands.at(end)!, end) : node;
}
