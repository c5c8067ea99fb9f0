// Conditions as atoms: inequalities, and `and`s and `or`s of them. What says the same thing in another
// order, nesting or scale is the same atom, so a certificate can name one by what it says.
import type { Affine } from "../model/affine.js";
import { ofDecimal, ONE } from "../model/fraction.js";
import type { Comparison, Condition } from "../model/model.js";
import { fail } from "../syntax/diagnostic.js";
import { constantForm, keyOf, less, negationOf, NOTHING, rowOf } from "./row.js";
import type { Form, Row } from "./row.js";

/** n says that atom n holds, and −n that it does not. Atoms count from 1. */
export type Literal = number;

/** At least one of the literals is true. */
export type Clause = readonly Literal[];

export interface Connective {
  readonly kind: "and" | "or";
  readonly parts: readonly Literal[];
}

export type Atom = Row | Connective;

/** Those that the atom with this number brings with it. */
export function clausesOf(atom: Atom, number: number): Clause[] {
  if (atom.kind === "row") return [];
  return atom.kind === "or" ? [[-number, ...atom.parts]] : atom.parts.map((p) => [-number, p]);
}

function keyOfAtom(atom: Atom): string {
  return atom.kind === "row" ? keyOf(atom) : `${atom.kind} ${atom.parts.toSorted()}`;
}

/** A condition or its negation, with what has been made of it. */
interface Signed {
  readonly condition: Condition;
  readonly holds: boolean;
  parts?: (Literal | Signed)[];
  literal?: Literal;
}

/** An equation is an `and` of two inequalities. One inequality is an `and` and an `or` alike. */
function isOfKind({ condition, holds }: Signed, kind: Connective["kind"]): boolean {
  if (condition.kind === "not") return true;
  if (condition.kind === "comparison" && condition.relation === "<=") return true;
  return ((condition.kind === "or") === holds) === (kind === "or");
}

/** Conditions that share their parts can open into far more than they are. */
const MOST_OPENED = 20_000_000;

export class AtomTable {
  /** Atom n is at n − 1, after its parts. */
  readonly atoms: Atom[] = [];
  usesMargin = false;
  private readonly byKey = new Map<string, Literal>();
  private readonly signed = [new Map<Condition, Signed>(), new Map<Condition, Signed>()];
  private openedCount = 0;

  constructor(
    private readonly formOf: (affine: Affine) => Form,
    private readonly isInteger: readonly boolean[],
    private readonly margin: number,
  ) {}

  find(atom: Atom): Literal | undefined {
    return this.byKey.get(keyOfAtom(atom));
  }

  atLeast(greater: Form, smaller: Form): Literal {
    return this.add(rowOf(less(greater, smaller), this.isInteger));
  }

  connect(kind: Connective["kind"], literals: readonly Literal[]): Literal {
    const parts = [...new Set(literals)];
    return parts.length === 1 ? parts[0] : this.add({ kind, parts });
  }

  /** The literals that all hold where the condition does. None is an `and` of the source. */
  conjunctsOf(condition: Condition): Literal[] {
    return this.opened(this.signedOf(condition, true), "and").map((part) =>
      typeof part === "number" ? part : this.literalOf(part.condition, part.holds),
    );
  }

  /** Works from a stack of its own, since a long `xor` chain nests deeper than calls can. */
  literalOf(condition: Condition, holds: boolean): Literal {
    const root = this.signedOf(condition, holds);
    for (const stack = [root]; root.literal === undefined;) {
      const top = stack.pop()!;
      if (top.literal !== undefined) continue;
      const kind = isOfKind(top, "and") ? "and" : "or";
      const parts = (top.parts ??= this.opened(top, kind));
      const literals = parts.map((part) => (typeof part === "number" ? part : part.literal));
      if (literals.every((each) => each !== undefined)) top.literal = this.connect(kind, literals);
      else stack.push(top);
      for (let k = parts.length - 1; k >= 0; k--) if (!literals[k]) stack.push(parts[k] as Signed);
    }
    return root.literal;
  }

  private signedOf(condition: Condition, holds: boolean): Signed {
    const known = this.signed[Number(holds)];
    if (!known.has(condition)) known.set(condition, { condition, holds });
    return known.get(condition)!;
  }

  /** The inequalities, and the connectives of the other kind, that negations and this kind lead to. */
  private opened(root: Signed, kind: Connective["kind"]): (Literal | Signed)[] {
    const found: (Literal | Signed)[] = [];
    const seen = new Set<Signed>();
    for (const stack = [root]; stack.length > 0;) {
      const top = stack.pop()!;
      const { condition, holds } = top;
      if (++this.openedCount > MOST_OPENED)
        fail("not-certifiable", "a certificate cannot cover conditions that share so many parts");
      if (seen.has(top)) continue;
      seen.add(top);
      if (!isOfKind(top, kind)) found.push(top);
      else if (condition.kind === "comparison")
        found.push(...(top.parts ??= this.inequalities(condition, holds)));
      else if (condition.kind === "not") stack.push(this.signedOf(condition.part, !holds));
      else for (const part of condition.parts.toReversed()) stack.push(this.signedOf(part, holds));
    }
    return found;
  }

  /** A comparison fails by 1 if both sides are integers, and otherwise by the margin. */
  private inequalities({ difference, relation, integral }: Comparison, holds: boolean): Literal[] {
    const above = this.formOf(difference);
    const sides = relation === "=" ? [above, less(NOTHING, above)] : [above];
    if (holds) return sides.map((side) => this.atLeast(NOTHING, side));
    this.usesMargin ||= !integral;
    const gap = constantForm(integral ? ONE : ofDecimal(String(this.margin)));
    return sides.map((side) => this.atLeast(side, gap));
  }

  /** One that is there already, or is the negation of an inequality in integers, gets no other. */
  private add(atom: Atom): Literal {
    const key = keyOfAtom(atom);
    if (!this.byKey.has(key)) {
      const number = this.atoms.push(atom);
      this.byKey.set(key, number);
      if (atom.kind === "row" && atom.isIntegral) this.byKey.set(keyOf(negationOf(atom)), -number);
    }
    return this.byKey.get(key)!;
  }
}
