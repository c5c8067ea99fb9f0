// The sets and parameters that a model can take from data, with the key columns of each. This is read
// from the text, since a set may need the tables of parameters that are declared after it.
import type { Binding, Declared, Expression, SetStatement, Statement } from "../syntax/ast.js";
import { Uses, type Role } from "./uses.js";

/** One subscript, and so one key column. */
export interface Part {
  /** What a header may call it. */
  readonly titles: readonly string[];
  /** The sets of single keys that hold it, the smallest first. */
  readonly sets: readonly string[];
  readonly form?: "count" | "range";
}

/** Some of the key columns, which are members of a set that has none of its own. */
export interface Feed {
  readonly set: string;
  readonly from: number;
  readonly width: number;
  /** The set is a dimension, and not only around one. */
  readonly isDirect: boolean;
}

interface Keys {
  readonly parts: readonly Part[];
  readonly feeds: readonly Feed[];
}

export interface Wanted extends Keys {
  readonly name: string;
  readonly kind: "parameter" | "set";
  readonly hasDefault: boolean;
  readonly hasValue: boolean;
}

const NAMELESS: Part = { titles: [], sets: [] };
/** It keeps a chain of sets, each the product of the last with itself, from growing for ever. */
const MOST_PARTS = 100;
const SUBSET_OPERATIONS = new Set(["intersect", "without"]);

function joined(all: readonly Keys[]): Keys {
  const [parts, feeds]: [Part[], Feed[]] = [[], []];
  for (const keys of all) {
    if (parts.length > MOST_PARTS) break;
    feeds.push(...keys.feeds.map((feed) => ({ ...feed, from: feed.from + parts.length })));
    parts.push(...keys.parts);
  }
  return { parts, feeds };
}

const nameless = (count: number): Keys => ({ parts: Array(count).fill(NAMELESS), feeds: [] });

function titled(parts: readonly Part[], titles: readonly string[]): readonly Part[] {
  if (titles.length !== parts.length) return parts;
  return parts.map((part, k) => ({ ...part, titles: [...part.titles, titles[k]] }));
}

export class Schema {
  readonly wanted = new Map<string, Wanted>();
  /** Every set, also those that the model defines. */
  readonly sets = new Map<string, Keys>();
  /** Declared by a statement with a syntax error. */
  readonly broken = new Set<string>();
  private found: Uses | undefined;

  /** `arityInData` gives the length of a set's tuples, if its data shows that. */
  constructor(
    private readonly statements: readonly Statement[],
    private readonly arityInData: (set: string) => number | undefined,
  ) {
    for (const statement of statements) {
      if (statement.kind === "broken")
        for (const { name } of statement.declares) this.broken.add(name);
      if (statement.kind === "set")
        for (const each of statement.declared) this.addSet(each, statement);
      if (statement.kind !== "param") continue;
      for (const {
        name: { name },
        dimensions,
      } of statement.declared) {
        const keys = joined(dimensions?.bindings.map((binding) => this.ofDimension(binding)) ?? []);
        const [hasDefault, hasValue] = [!!statement.fallback, !!statement.value];
        this.wanted.set(name, { name, kind: "parameter", ...keys, hasDefault, hasValue });
      }
    }
  }

  roleOf(name: string): Role | undefined {
    return this.uses.roles.get(name);
  }

  /** The one set that a parameter's values are taken to be members of, if there is one. */
  partnerOf(name: string): string | undefined {
    const outermost = (set: string): string | undefined => {
      const parts = this.sets.get(set)?.parts;
      return parts?.length === 1 ? parts[0].sets.at(-1) : undefined;
    };
    const [partner, other] = new Set([...(this.uses.partners.get(name) ?? [])].map(outermost));
    return other === undefined && this.roleOf(name) === "key" ? partner : undefined;
  }

  private get uses(): Uses {
    return (this.found ??= new Uses(this.statements));
  }

  private addSet({ name: { name }, dimensions }: Declared, { within, value }: SetStatement): void {
    const source = within ?? value;
    const inner = source ? this.ofSet(source) : nameless(this.arityOf(name));
    const { length } = inner.parts;
    const parts =
      length === 1
        ? [
            {
              titles: [name, ...inner.parts[0].titles],
              sets: [name, ...inner.parts[0].sets],
              form: within ? undefined : inner.parts[0].form,
            },
          ]
        : titled(
            inner.parts,
            (this.uses.patterns.get(name) ?? []).map((each) => (each.length > 1 ? each : "")),
          );
    const feeds = within ? inner.feeds.map((feed) => ({ ...feed, isDirect: false })) : inner.feeds;
    if (value || dimensions) return void this.sets.set(name, { parts, feeds });
    this.sets.set(name, {
      parts,
      feeds: [{ set: name, from: 0, width: length, isDirect: true }, ...feeds],
    });
    this.wanted.set(name, { name, kind: "set", parts, feeds, hasDefault: false, hasValue: false });
  }

  private arityOf(set: string): number {
    const { patterns, subscriptCounts } = this.uses;
    const isOver = ({ dimensions }: Declared): boolean => {
      const [first, ...others] = dimensions?.bindings ?? [];
      return others.length === 0 && first?.set.kind === "name" && first.set.name === set;
    };
    const counts = this.statements
      .flatMap((statement) => ("declared" in statement ? statement.declared.filter(isOver) : []))
      .map(({ name }) => subscriptCounts.get(name.name) ?? 1);
    return this.arityInData(set) ?? patterns.get(set)?.length ?? Math.max(1, ...counts);
  }

  private ofDimension({ indices, set }: Binding): Keys {
    const keys = this.ofSet(set);
    const isUnknown = indices.length > 1 && indices.length !== keys.parts.length;
    const { parts, feeds } = isUnknown ? nameless(indices.length) : keys;
    return {
      parts: titled(
        parts,
        indices.map(({ name }) => name),
      ),
      feeds,
    };
  }

  private ofSet(node: Expression): Keys {
    const numbered = (form: Part["form"], end: Expression): Keys => ({
      parts: [{ titles: end.kind === "name" ? [end.name] : [], sets: [], form }],
      feeds: [],
    });
    switch (node.kind) {
      case "name":
        return (
          this.sets.get(node.name) ??
          (this.wanted.has(node.name) ? numbered("count", node) : nameless(1))
        );
      case "range":
        return numbered("range", node.to);
      case "index": {
        const family = node.target.kind === "name" ? this.sets.get(node.target.name) : undefined;
        return family ? { parts: family.parts, feeds: [] } : numbered("count", node);
      }
      case "set":
        return node.entries.length > 0
          ? this.ofMember(node.entries[0], node.binders?.bindings)
          : nameless(1);
      case "call": {
        const { name } = node.callee;
        if (name === "cross") return joined(node.args.map((factor) => this.ofSet(factor)));
        if (name === "len") return numbered("count", node);
        if (node.args.length === 0 || (name !== "union" && !SUBSET_OPERATIONS.has(name)))
          return nameless(1);
        const { parts } = this.ofSet(node.args[0]);
        return name === "union"
          ? nameless(parts.length)
          : { parts: parts.map((part) => ({ ...part, form: undefined })), feeds: [] };
      }
      case "conditional":
        return nameless(this.ofSet(node.consequent).parts.length);
      default:
        return numbered("count", node);
    }
  }

  /** A member that is an index, or a tuple with indices in it, is like those of their sets. */
  private ofMember(member: Expression, bindings: readonly Binding[] = []): Keys {
    if (member.kind === "tuple")
      return joined(member.entries.map((entry) => this.ofMember(entry, bindings)));
    for (const { indices, set } of bindings) {
      const position = indices.findIndex(
        ({ name }) => member.kind === "name" && name === member.name,
      );
      if (position < 0) continue;
      const { parts } = this.ofSet(set);
      const own = indices.length === 1 ? parts : [parts[position] ?? NAMELESS];
      return { parts: own.map((part) => ({ ...part, form: undefined })), feeds: [] };
    }
    return nameless(1);
  }
}
