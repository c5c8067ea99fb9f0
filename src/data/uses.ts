// What the text of a model shows about its data, by how the names are used.
import type { Binders, Expression, Statement } from "../syntax/ast.js";
import { childrenOf, expressionsOf, namesDeclaredBy } from "../syntax/walk.js";

/** Arithmetic needs numbers. A key may be a text as well. */
export type Role = "number" | "key";

const ARITHMETIC = "sum max min abs norm sqrt exp log sin cos tan floor ceil mod box hull ball";
/** Of the arguments of built-in functions. */
const ARGUMENT_ROLES = new Map<string, Role>([
  ...ARITHMETIC.split(" ").map((name) => [name, "number"] as const),
  ...["next", "previous", "position"].map((name) => [name, "key"] as const),
]);

const nameOf = (node: Expression): string | undefined =>
  node.kind === "name" ? node.name : undefined;

export class Uses {
  readonly roles = new Map<string, Role>();
  /** For a set, the first tuple that is taken from it or looked for in it; a part may have no name. */
  readonly patterns = new Map<string, readonly string[]>();
  /** For an array, the most subscripts that it is given. */
  readonly subscriptCounts = new Map<string, number>();
  /** For a parameter, the sets whose members it is compared with, or whose arrays it subscripts. */
  readonly partners = new Map<string, Set<string>>();
  /** For an index, the set that it was last bound to, if that has a name. */
  private readonly setsOfIndices = new Map<string, string | undefined>();
  private readonly dimensions = new Map<string, Binders | undefined>();
  private readonly declared: ReadonlySet<string>;

  constructor(statements: readonly Statement[]) {
    this.declared = new Set(statements.flatMap(namesDeclaredBy).map(({ name }) => name));
    for (const statement of statements) this.inStatement(statement);
  }

  private inStatement(statement: Statement): void {
    if ("declared" in statement)
      for (const { name, dimensions } of statement.declared) {
        this.dimensions.set(name.name, dimensions);
        this.inBinders(dimensions);
      }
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
    for (const { indices, set } of binders?.bindings ?? []) {
      this.notePattern(indices, set);
      for (const { name } of indices)
        this.setsOfIndices.set(name, indices.length === 1 ? nameOf(set) : undefined);
    }
  }

  private notePartner(entry: Expression, set: string | undefined): void {
    const written = nameOf(entry.kind === "index" ? entry.target : entry);
    const name = written && this.arrayBehind(written);
    if (name && set)
      this.partners.set(name, (this.partners.get(name) ?? new Set<string>()).add(set));
  }

  private noteSubscripts(name: string, subscripts: readonly Expression[]): void {
    this.subscriptCounts.set(
      name,
      Math.max(subscripts.length, this.subscriptCounts.get(name) ?? 0),
    );
    const bindings = this.dimensions.get(name)?.bindings;
    if (bindings?.length !== subscripts.length) return;
    subscripts.forEach((subscript, k) => this.notePartner(subscript, nameOf(bindings[k].set)));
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
      this.noteSubscripts(node.target.name, node.indices);
    } else if (node.kind === "comparison" && /^!?=$/.test(node.operators.join())) {
      node.operands.forEach((side, k) => {
        this.notePartner(side, this.setsOfIndices.get(nameOf(node.operands[1 - k]) ?? ""));
      });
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
        return position === 0 ? undefined : ARGUMENT_ROLES.get(node.callee.name);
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
