import type { Literal } from "../verify/atoms.js";
import type { Statement } from "../verify/statement.js";
import { slotOf, valueAt, type Atoms, type Inequality } from "./atoms.js";

/** How far a literal of the statement is from holding at some point. */
export type Miss = (literal: Literal) => number;

/** Walks over the statement's `and`s and `or`s. Their literals are never negative. */
export class Formula {
  /** The inequalities that the statement has, with the signs that it has them in. */
  readonly rows: readonly Inequality[];
  private readonly connectives: Literal[] = [];
  private readonly misses: Float64Array;
  private readonly ways = new Map<Literal, readonly Literal[]>();
  private readonly visited: Int32Array;
  private visit = 0;

  constructor(
    private readonly statement: Statement,
    private readonly atoms: Atoms,
  ) {
    const used = new Set(statement.demands);
    statement.atoms.forEach((atom, k) => {
      if (atom.kind === "row") return;
      this.connectives.push(k + 1);
      for (const part of atom.parts) used.add(part);
    });
    this.rows = [...used]
      .filter((each) => this.kindOf(each) === "row")
      .map((each) => atoms.inequality(each));
    this.misses = new Float64Array(2 * statement.atoms.length + 2);
    this.visited = new Int32Array(this.misses.length);
  }

  kindOf(literal: Literal): "row" | "and" | "or" {
    return this.atoms.at(literal).kind;
  }

  get ors(): Literal[] {
    return this.connectives.filter((literal) => this.kindOf(literal) === "or");
  }

  /** The parts of an `and` or an `or`, with those of its own kind opened. */
  partsOf(literal: Literal): readonly Literal[] {
    let parts = this.ways.get(literal);
    if (!parts) {
      const kind = this.kindOf(literal);
      const found = new Set([literal]);
      for (const each of found) {
        const atom = this.atoms.at(each);
        if (atom.kind === kind && atom.kind !== "row")
          for (const part of atom.parts) found.add(part);
      }
      parts = [...found].filter((each) => kind === "row" || this.kindOf(each) !== kind);
      this.ways.set(literal, parts);
    }
    return parts;
  }

  /** Valid until the next call. Rows that `isGiven` count as met, and are not read. */
  missesAt(point: ArrayLike<number>, isGiven: (literal: Literal) => boolean = () => false): Miss {
    const { misses } = this;
    for (const row of this.rows) {
      misses[slotOf(row.literal)] = isGiven(row.literal) ? 0 : Math.max(0, -valueAt(row, point));
    }
    for (const literal of this.connectives) {
      const atom = this.atoms.at(literal);
      if (atom.kind === "row") continue;
      let miss = atom.kind === "and" ? 0 : Infinity;
      for (const part of atom.parts) {
        const own = misses[slotOf(part)];
        if (atom.kind === "and" ? own > miss : own < miss) miss = own;
      }
      misses[slotOf(literal)] = miss;
    }
    return (literal) => misses[slotOf(literal)];
  }

  /** From the demands, into each part of an `and`, and into the way that `choose` gives for an `or`. */
  walk(choose: (or: Literal) => Literal | undefined, onRow?: (row: Literal) => void): void {
    const { visited } = this;
    const visit = ++this.visit;
    const stack = [...this.statement.demands];
    for (let literal; (literal = stack.pop());) {
      if (visited[slotOf(literal)] === visit) continue;
      visited[slotOf(literal)] = visit;
      const atom = this.atoms.at(literal);
      if (atom.kind === "row") onRow?.(literal);
      else if (atom.kind === "and") for (const part of atom.parts) stack.push(part);
      else {
        const way = choose(literal);
        if (way) stack.push(way);
      }
    }
  }
}
