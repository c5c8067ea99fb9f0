// What the text of a model shows about its data, by how the names are used.
import type { Binders, Expression, Statement } from "../syntax/ast.js";
import { childrenOf, expressionsOf, namesDeclaredBy } from "../syntax/walk.js";

/** Arithmetic needs numbers. A key may be a text as well. */
export type Role = "number" | "key";

const ON_NUMBERS = new Set(
  "sum max min abs norm sqrt exp log sin cos tan floor ceil mod box hull polytope ball ellipsoid".split(
    " ",
  ),
);
const ON_KEYS = new Set(["next", "previous", "position"]);

export class Uses {
  readonly roles = new Map<string, Role>();
  /** For a set, the first tuple that is taken from it or looked for in it; a part may have no name. */
  readonly patterns = new Map<string, readonly string[]>();
  /** For an array, the most subscripts that it is given. */
  readonly subscriptCounts = new Map<string, number>();
  private readonly declared: ReadonlySet<string>;

  constructor(statements: readonly Statement[]) {
    this.declared = new Set(statements.flatMap(namesDeclaredBy).map(({ name }) => name));
    for (const statement of statements) this.inStatement(statement);
  }

  private inStatement(statement: Statement): void {
    if ("declared" in statement)
      for (const each of statement.declared) this.inBinders(each.dimensions);
    if (statement.kind === "constraint") this.inBinders(statement.over);
    if (statement.kind === "objective")
      for (const { over } of statement.goals) this.inBinders(over);
    if (statement.kind === "forall") {
      this.inBinders(statement.binders);
      for (const inner of statement.body) this.inStatement(inner);
    }
    const role = statement.kind === "var" || statement.kind === "objective" ? "number" : undefined;
    for (const node of expressionsOf(statement)) this.visit(node, role);
  }

  private inBinders(binders: Binders | undefined): void {
    for (const { indices, set } of binders?.bindings ?? []) this.notePattern(indices, set);
  }

  private notePattern(parts: readonly Expression[], set: Expression): void {
    if (parts.length < 2 || set.kind !== "name" || this.patterns.has(set.name)) return;
    this.patterns.set(
      set.name,
      parts.map((part) => (part.kind === "name" ? part.name : "")),
    );
  }

  /** `a_i` stands for `a`. */
  private arrayBehind(name: string): string | undefined {
    for (let end = name.length; end > 0; end = name.lastIndexOf("_", end - 1)) {
      if (this.declared.has(name.slice(0, end))) return name.slice(0, end);
    }
    return undefined;
  }

  private visit(node: Expression, role: Role | undefined): void {
    if ("binders" in node) this.inBinders(node.binders);
    if (node.kind === "membership" && node.element.kind === "tuple") {
      this.notePattern(node.element.entries, node.set);
    } else if (node.kind === "index" && node.target.kind === "name") {
      const { name } = node.target;
      this.subscriptCounts.set(
        name,
        Math.max(node.indices.length, this.subscriptCounts.get(name) ?? 0),
      );
    } else if (node.kind === "name" && role) {
      const name = this.arrayBehind(node.name);
      if (name !== undefined && this.roles.get(name) !== "number") this.roles.set(name, role);
    }
    childrenOf(node).forEach((child, position) =>
      this.visit(child, this.roleIn(node, position, role)),
    );
  }

  /** Of the child at this position, in a node that has the role `outer`. */
  private roleIn(node: Expression, position: number, outer: Role | undefined): Role | undefined {
    switch (node.kind) {
      case "sum":
      case "product":
      case "power":
      case "negation":
      case "range":
        return "number";
      case "set":
      case "tuple":
        return "key";
      case "index":
        return position === 0 ? outer : "key";
      case "keyed":
        return position % 2 === 0 ? "key" : outer;
      case "array":
      case "comprehension":
      case "conditional":
        return outer;
      case "membership":
        return node.set.kind === "array" ? "number" : "key";
      case "call":
        if (position === 0) return undefined;
        return ON_NUMBERS.has(node.callee.name)
          ? "number"
          : ON_KEYS.has(node.callee.name)
            ? "key"
            : undefined;
      case "comparison": {
        if (node.operators.some((operator) => operator !== "=" && operator !== "!="))
          return "number";
        const isKey = (side: Expression): boolean =>
          side.kind === "text" ||
          (side.kind === "name" && this.arrayBehind(side.name) === undefined);
        return node.operands.some(isKey) ? "key" : undefined;
      }
      default:
        return undefined;
    }
  }
}
