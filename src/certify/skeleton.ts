// The core's tracer for a certificate. It turns each leaf, closed subtree, tightening and learned clause
// into a claim about the statement's literals, with the multipliers of the LP behind it. The core works
// in doubles, so a claim is only advice until it has been filled in.
import type { FormTable } from "../dnf/forms.js";
import type { LpStatus, Simplex } from "../lp/simplex.js";
import { guardValue, type Literals } from "../native/core/literals.js";
import type { Change, Node } from "../native/core/node.js";
import type { Technique, Tracer } from "../native/core/tracer.js";
import type { Encoding } from "../native/encoding/encode.js";
import type { Literal } from "../verify/atoms.js";
import type { Claim, Hint, Step } from "./claims.js";
import type { Combination } from "./multipliers.js";
import type { Prover } from "./prover.js";
import type { Restatement } from "./restatement.js";

/** A literal by which one side of a variable of the core's LP, its negative or itself, is at most `limit`. */
interface Source {
  readonly literal: Literal;
  readonly limit: number;
  readonly unit: number;
}

/** The way to a node, and once it is split, its multipliers and how many of its children are open. */
interface Seen {
  steps: readonly Step[];
  hints: readonly Hint[];
  open: number;
}

export class Skeleton implements Tracer {
  /** In order, until they are taken. */
  readonly claims: Claim[] = [];
  /** By disjunct. */
  private guards: readonly number[] = [];
  /** For the guards that are no columns. */
  private readonly byGuard = new Map<number, Literal>();
  /** By side, numbered as a column's are, and the tightest first. */
  private sources: Source[][] = [];
  private readonly nodes = new WeakMap<Node, Seen>();
  /** The nodes that are split and not yet closed, parents first. */
  private readonly inner = new Set<Seen>();
  private multipliers = new Float64Array(0);
  private hints: readonly Hint[] = [];

  constructor(
    private readonly prover: Prover,
    private readonly restatement: Restatement,
    readonly admits: (technique: Technique) => boolean,
  ) {}

  /** Of two private disjuncts, each has one value of a variable. Any other guard is false if its way is. */
  useEncoding({ guards, isPrivate, meanings }: Encoding): void {
    const { ways } = this.restatement;
    this.guards = guards;
    guards.forEach((guard, k) => {
      if (!meanings.has(guard >> 1) || (guard % 2 === 1 && !isPrivate[k])) return;
      this.byGuard.set(guard, ways[k]);
      if (!this.byGuard.has(guard ^ 1)) this.byGuard.set(guard ^ 1, -ways[k]);
    });
  }

  /** With them the core starts a new tree. */
  useForms(table: FormTable): void {
    this.inner.clear();
    const { rows, disjunctions } = this.restatement.program;
    const disjuncts = disjunctions.flatMap((each) => each.disjuncts);
    const negatable = new Set(disjuncts.filter(({ length }) => length === 1).flat());
    const sources = (this.sources = Array.from(
      { length: 2 * table.lower.length },
      (): Source[] => [],
    ));
    for (const row of [...rows, ...disjuncts.flat()]) {
      const { literal, unit } = row;
      const { variable, lower, upper } = table.boundOf(row);
      const [side, limit] = upper < Infinity ? [2 * variable + 1, upper] : [2 * variable, -lower];
      while (sources.length <= (side | 1)) sources.push([]);
      sources[side].push({ literal, limit, unit });
      if (negatable.has(row)) sources[side ^ 1].push({ literal: -literal, limit: -limit, unit });
    }
    for (const each of sources) each.sort((first, second) => first.limit - second.limit);
  }

  relaxed(lp: Simplex, status: LpStatus, isTrial: boolean): void {
    this.prover.techniques.used.add("lp");
    const isRefuted = status === "infeasible" || status === "cutoff";
    if (!isTrial) this.hints = [];
    if (isRefuted || (!isTrial && status === "optimal"))
      this.hints = [...this.hints, this.hintFrom(lp, status === "infeasible")];
  }

  learned({ views, values, size }: Literals): void {
    const steps: Step[] = [];
    this.prover.techniques.used.add("learning");
    // The literal that the clause asserts comes first there, and is best decided last.
    for (let k = size - 1; k >= 0; k--) {
      const literal = this.literalOf(views[k], values[k]);
      if (!literal) return;
      steps.push({ literal });
    }
    this.claim("clause", steps);
  }

  narrowed(node: Node, ways: readonly (readonly Change[])[]): void {
    const own = this.recordOf(node);
    if (ways.length > 1) {
      [own.hints, own.open] = [this.hints.slice(0, 1), ways.length];
      this.inner.add(own);
    }
    if (ways.length === 0) this.close(node);
    if (ways.length !== 1) return;
    for (const literal of this.literalsOf(ways[0])) {
      this.claim("tightening", [...own.steps, { literal: -literal }]);
      own.steps = [...own.steps, { literal, reason: this.hints[0] }];
    }
  }

  /** Those that close the tree as it stands, under a cutoff no higher than the bound of any open node. */
  get lastClaims(): Claim[] {
    const closing = Array.from(this.inner, ({ steps, hints }): Claim => ({
      kind: "node",
      steps,
      hints,
    }));
    return [...this.claims, ...closing.reverse()];
  }

  private hintFrom(lp: Simplex, isEmpty: boolean): Hint {
    const { prover, sources, restatement } = this;
    if (this.multipliers.length !== lp.rowCount) this.multipliers = new Float64Array(lp.rowCount);
    const { multipliers } = this;
    lp.readMultipliers(multipliers);
    const pairs: number[] = [];
    for (let r = 0; r < multipliers.length; r++) {
      const multiplier = multipliers[r];
      if (multiplier !== 0)
        pairs.push(2 * (lp.columnCount + r) + Number(multiplier < 0), Math.abs(multiplier));
    }
    return (): Combination => {
      const [rows, weights] =
        isEmpty || !prover.cutoff ? [[], []] : [[prover.cutoff], [restatement.costUnit]];
      for (let k = 0; k < pairs.length; k += 2) {
        const source = sources[pairs[k]]?.find(({ literal }) => prover.trail.valueOf(literal) > 0);
        if (!source) continue;
        rows.push(prover.proof.atoms.inequality(source.literal));
        weights.push(pairs[k + 1] * source.unit);
      }
      return { rows, weights };
    };
  }

  private claim(kind: Claim["kind"], steps: readonly Step[]): void {
    this.claims.push({ kind, steps, hints: this.hints });
  }

  /** A parent follows from its children by propagation, unless a lemma about one is weaker than hoped. */
  private close(node: Node): void {
    this.claim("node", this.recordOf(node).steps);
    for (let above = node.parent; above; above = above.parent) {
      const record = this.recordOf(above);
      if (--record.open > 0) return;
      this.inner.delete(record);
      this.claim("node", record.steps);
    }
  }

  /** A node is first seen before it has any changes but those of its split. */
  private recordOf(node: Node): Seen {
    let record = this.nodes.get(node);
    if (!record) {
      const own = this.literalsOf(node.changes).map((literal) => ({ literal }));
      record = {
        steps: node.parent ? [...this.recordOf(node.parent).steps, ...own] : [],
        hints: [],
        open: 1,
      };
      this.nodes.set(node, record);
    }
    return record;
  }

  /** That a view of the core's trail is at least this value. */
  private literalOf(view: number, value: number): Literal | undefined {
    return this.byGuard.get(view) ?? this.boundLiteral(view - 2, -value);
  }

  private literalsOf(changes: readonly Change[]): Literal[] {
    return changes.flatMap((change) => {
      if (change.kind === "row" || change.kind === "slot") return [];
      if (change.kind !== "bound") {
        const guard = this.guards[change.disjunct] ^ Number(change.kind === "drop");
        return this.literalOf(guard, guardValue(guard)) ?? [];
      }
      const { variable, lower, upper } = change;
      return [-lower, upper].flatMap(
        (limit, end) => this.limiting(2 * variable + end, limit) ?? [],
      );
    });
  }

  /** The bound of an integer; or the negation of a way, by which a later sibling leaves that out. */
  private limiting(side: number, limit: number): Literal | undefined {
    if (limit === Infinity) return undefined;
    const literal =
      this.boundLiteral(side, limit) ??
      this.sources[side]?.find((source) => source.limit === limit)?.literal;
    if (literal) this.prover.heed(literal);
    return literal;
  }

  /** Of an integer or a selector of the program. */
  private boundLiteral(side: number, limit: number): Literal | undefined {
    const { free, selected } = this.restatement;
    const or = selected[(side >> 1) - free.length];
    if (or && side % 2 === 0) return limit < 0 ? or : undefined;
    if (or) return limit < 1 ? -or : undefined;
    const column = free[side >> 1];
    if (!this.prover.statement.isInteger[column] || !Number.isSafeInteger(limit)) return undefined;
    return this.prover.propagation.boundLiteral(2 * column + (side & 1), limit + 0);
  }
}
