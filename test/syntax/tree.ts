import type { Binders, Expression, Statement } from "../../src/syntax/ast.js";
import { parse } from "../../src/syntax/parse.js";

export const parseText = (text: string) => parse({ name: "test.qla", text });

const list = (nodes: readonly Expression[]) => nodes.map(bracket).join(", ");

function bracketBinders({ bindings, where }: Binders): string {
  const indices = bindings
    .map(({ indices, set }) => `${list(indices)} in ${bracket(set)}`)
    .join(", ");
  return where ? `${indices} where ${bracket(where)}` : indices;
}

const rounds = (binders?: Binders) => (binders ? ` for ${bracketBinders(binders)}` : "");

/** The expression in ASCII, with parentheses around every operation. */
export function bracket(node: Expression): string {
  switch (node.kind) {
    case "number":
    case "boolean":
      return String(node.value);
    case "name":
      return node.name;
    case "array":
      return `[${list(node.entries)}]`;
    case "set":
      return `{${list(node.entries)}${rounds(node.binders)}}`;
    case "keyed": {
      const entries = node.entries.map(({ key, value }) => `${bracket(key)}: ${bracket(value)}`);
      return `{${entries.join(", ")}${rounds(node.binders)}}`;
    }
    case "text":
      return JSON.stringify(node.value);
    case "tuple":
      return `<${list(node.entries)}>`;
    case "conditional":
      return `(IF ${bracket(node.condition)} THEN ${bracket(node.consequent)} ELSE ${bracket(node.alternative)})`;
    case "comprehension":
      return `[${bracket(node.body)} for ${bracketBinders(node.binders)}]`;
    case "index":
      return `${bracket(node.target)}[${list(node.indices)}]`;
    case "call":
      return `${node.callee.name}(${list(node.args)})`;
    case "power":
      return `(${bracket(node.base)} ^ ${bracket(node.exponent)})`;
    case "negation":
      return `(-${bracket(node.operand)})`;
    case "not":
      return `(not ${bracket(node.operand)})`;
    case "range":
      return `(${bracket(node.from)} .. ${bracket(node.to)})`;
    case "membership":
      return `(${bracket(node.element)} in ${bracket(node.set)})`;
    case "logical":
      return `(${node.operands.map(bracket).join(` ${node.operator} `)})`;
    case "quantifier":
      return `(${node.quantifier} ${bracketBinders(node.binders)}: ${bracket(node.body)})`;
    default: {
      const [first, ...others] = node.operands.map(bracket);
      return `(${first}${others.map((other, k) => ` ${node.operators[k]} ${other}`).join("")})`;
    }
  }
}

/** The trees as plain data, without their places in the text. */
export function withoutSpans(statements: readonly Statement[]): unknown {
  return JSON.parse(
    JSON.stringify(statements, (key, value) => (/span$/i.test(key) ? undefined : value)),
  );
}
