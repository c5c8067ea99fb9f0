import type { Binders, Declared, Expression, Name, Statement } from "./ast.js";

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
    case "text":
    case "name":
      return [];
    case "array":
    case "tuple":
      return node.entries;
    case "set":
      return node.binders ? [...node.entries, ...insideBinders(node.binders)] : node.entries;
    case "keyed":
      return [
        ...node.entries.flatMap(({ key, value }) => [key, value]),
        ...insideBinders(node.binders),
      ];
    case "conditional":
      return [node.condition, node.consequent, node.alternative];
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

function declaring(
  declared: readonly Declared[],
  ...others: (Expression | undefined)[]
): Expression[] {
  const dimensions = declared.flatMap((each) => insideBinders(each.dimensions));
  return [...dimensions, ...others.filter((each) => each !== undefined)];
}

export function namesDeclaredBy(statement: Statement): readonly Name[] {
  if ("declared" in statement) return statement.declared.map(({ name }) => name);
  if (statement.kind === "broken") return statement.declares;
  return statement.kind === "def" ? [statement.name] : [];
}

/** The expressions directly inside a statement; for a block, those of its binders. */
export function expressionsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "param":
      return declaring(statement.declared, statement.fallback, statement.value);
    case "set":
      return declaring(statement.declared, statement.within, statement.value);
    case "let":
      return declaring(statement.declared, statement.value);
    case "var":
      return declaring(statement.declared, statement.set, statement.lower, statement.upper);
    case "def":
      return [statement.body];
    case "constraint":
      return [statement.condition, ...insideBinders(statement.over)];
    case "objective":
      return statement.goals.flatMap(({ value, over }) => [value, ...insideBinders(over)]);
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
