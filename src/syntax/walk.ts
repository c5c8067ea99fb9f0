import type { Binders, Expression, Statement } from "./ast.js";

function insideBinders(binders: Binders | undefined): Expression[] {
  if (!binders) return [];
  const sets = binders.bindings.map(({ set }) => set);
  return binders.where ? [...sets, binders.where] : sets;
}

/** The expressions directly inside one, in source order, without the indices that it binds. */
export function childrenOf(node: Expression): readonly Expression[] {
  switch (node.kind) {
    case "number":
    case "boolean":
    case "name":
      return [];
    case "array":
    case "set":
      return node.entries;
    case "comprehension":
      return [node.body, ...insideBinders(node.binders)];
    case "quantifier":
      return [...insideBinders(node.binders), node.body];
    case "index":
      return [node.target, ...node.indices];
    case "call":
      return [node.callee, ...node.args];
    case "power":
      return [node.base, node.exponent];
    case "negation":
    case "not":
      return [node.operand];
    case "range":
      return [node.from, node.to];
    case "membership":
      return [node.element, node.set];
    case "product":
    case "sum":
    case "comparison":
    case "logical":
      return node.operands;
  }
}

/** The expressions directly inside a statement; for a block, those of its binders. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "param":
    case "set":
    case "let":
      return statement.value ? [statement.value] : [];
    case "var": {
      const dimensions = statement.variables.flatMap((variable) => variable.dimensions);
      return statement.set ? [...dimensions, statement.set] : dimensions;
    }
    case "def":
      return [statement.body];
    case "constraint":
      return [statement.condition, ...insideBinders(statement.over)];
    case "objective":
      return [statement.value, ...insideBinders(statement.over)];
    case "forall":
      return insideBinders(statement.binders);
    case "import":
    case "broken":
      return [];
  }
}

/** A node more than `levels` levels down from the given ones, if there is one. */
export function findBelow(nodes: readonly Expression[], levels: number): Expression | undefined {
  if (levels === 0) return nodes[0];
  for (const node of nodes) {
    const found = findBelow(childrenOf(node), levels - 1);
    if (found) return found;
  }
  return undefined;
}
