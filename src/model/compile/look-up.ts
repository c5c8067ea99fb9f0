// Answers a `where` from an index of the set, and not by a scan: `(i, j) in Arcs where i = n`,
// `a in Arcs where tail[a] = n`, and `j in Nodes where (n, j) in Arcs`. A look-up only leaves out
// members that would fail. The rest come in their order, and still have to pass the whole `where`.
import type { Expression, Membership } from "../../syntax/ast.js";
import { DiagnosticError } from "../../syntax/diagnostic.js";
import { childrenOf } from "../../syntax/walk.js";
import {
  arityOf,
  hasExactKeys,
  KEY_STEPS,
  memberAt,
  positionIn,
  sizeOf,
} from "../ground/finite-sets.js";
import { componentsOf, isAtom, isSet, type FiniteSet, type Value } from "../ground/value.js";
import { isExact, KeyIndex, type Atom } from "../keys.js";
import { bind } from "./binders.js";
import type { Context } from "./context.js";
import { compile } from "./expressions.js";
import { watching } from "./remembering.js";
import type { Definition, Evaluator, Scope } from "./scope.js";

/** The positions of the members that may pass, or undefined for all. */
type LookUp = (set: FiniteSet) => readonly number[] | undefined;

/** A smaller set is scanned sooner than it is indexed. */
const LEAST_SIZE = 8;

interface Operand {
  readonly node: Expression;
  readonly evaluate: Evaluator;
  readonly reads: ReadonlySet<Definition>;
  /** The first and the last of the bindings whose indices it reads; −1 if there is none. */
  readonly first: number;
  readonly last: number;
}

function conjunctsOf(node: Expression): readonly Expression[] {
  return node.kind === "logical" && node.operator === "and"
    ? node.operands.flatMap(conjunctsOf)
    : [node];
}

/** An operand is compiled a second time, which under nested binders would add up. */
function hasBinders(node: Expression): boolean {
  return ("binders" in node && !!node.binders) || childrenOf(node).some(hasBinders);
}

/** For each binding, its look-up if it has one. `levels` has the indices of each. */
export function compileLookUps(
  context: Context,
  scope: Scope,
  where: Expression,
  levels: readonly (readonly Definition[])[],
): (LookUp | undefined)[] {
  const operandOf = (node: Expression): Operand => {
    const [evaluate, reads] = context.recording(() => compile(context, scope, node));
    const isRead = (indices: readonly Definition[]): boolean =>
      indices.some((index) => reads.has(index));
    return {
      node,
      evaluate,
      reads,
      first: levels.findIndex(isRead),
      last: levels.findLastIndex(isRead),
    };
  };
  const equations: Operand[][] = [];
  const memberships: { parts: Operand[]; set: Operand }[] = [];
  const partsOf = ({ element }: Membership): readonly Expression[] =>
    element.kind === "tuple" ? element.entries : [element];
  for (const node of conjunctsOf(where)) {
    if (hasBinders(node)) continue;
    if (node.kind === "comparison" && node.operators.join() === "=") {
      const sides = node.operands.map(operandOf);
      equations.push(sides, sides.toReversed());
    } else if (node.kind === "membership") {
      memberships.push({ parts: partsOf(node).map(operandOf), set: operandOf(node.set) });
    }
  }

  return levels.map((own, level) => {
    const isKnown = ({ last }: Operand): boolean => last < level;
    const usable = equations.filter(
      ([key, wanted]) => key.first === level && key.last === level && isKnown(wanted),
    );
    if (usable.length > 0) {
      return byEquations(
        context,
        own,
        usable.map(([key]) => key),
        usable.map(([, wanted]) => wanted),
      );
    }
    for (const { parts, set } of memberships) {
      const places = own.map((index) =>
        parts.findIndex(
          ({ node, reads }) => node.kind === "name" && node.name === index.name && reads.has(index),
        ),
      );
      const isUsable =
        !places.includes(-1) && parts.every((part, k) => places.includes(k) || isKnown(part));
      if (isUsable && isKnown(set)) return byMembership(context, parts, places, set);
    }
    return undefined;
  });
}

/** The atoms of the values, unless one is no exact key. An earlier test may guard against a fault. */
function exactAtoms(
  { ground }: Context,
  operands: readonly Operand[],
): readonly Atom[] | undefined {
  const values = attempt(ground.budget, () =>
    componentsOf(operands.map(({ evaluate }) => evaluate())),
  );
  return values?.every((value): value is Atom => isAtom(value) && isExact(value))
    ? values
    : undefined;
}

function attempt<Result>(budget: { exhausted: boolean }, run: () => Result): Result | undefined {
  try {
    return run();
  } catch (thrown) {
    if (thrown instanceof DiagnosticError && !budget.exhausted) return undefined;
    throw thrown;
  }
}

/** The positions in a set, grouped by a key. */
class Groups {
  private readonly index = new KeyIndex();
  private readonly positions: number[][] = [];

  /** Gives nothing if some position has no key. */
  static of(
    { ground }: Context,
    set: FiniteSet,
    keyOf: (member: Value) => readonly Atom[] | undefined,
  ): Groups | undefined {
    const groups = new Groups();
    const { index, positions } = groups;
    ground.budget.spend(2 * KEY_STEPS * sizeOf(set));
    for (let position = 0; position < sizeOf(set); position++) {
      const key = keyOf(memberAt(set, position));
      if (!key || (position > 0 && key.length !== index.arity)) return undefined;
      (positions[index.add(key)] ??= []).push(position);
    }
    return groups;
  }

  find(key: readonly Atom[] | undefined): readonly number[] | undefined {
    if (key?.length !== this.index.arity) return undefined;
    return this.positions[this.index.positionOf(key)] ?? [];
  }
}

function isSameSet(one: FiniteSet | undefined, other: FiniteSet): boolean {
  if (one?.kind !== "range" || other.kind !== "range") return one === other;
  return one.from === other.from && one.to === other.to;
}

/** Groups are made when a set comes a second time in a row, since they cost as much as one scan. */
function groupsOnReuse(
  isUnchanged: () => boolean,
  group: (set: FiniteSet) => Groups | undefined,
): (set: FiniteSet) => Groups | undefined {
  let latest: FiniteSet | undefined;
  let made: { groups: Groups | undefined } | undefined;
  return (set) => {
    const isReused = isUnchanged() && isSameSet(latest, set);
    latest = set;
    made = isReused ? (made ?? { groups: group(set) }) : undefined;
    return made?.groups;
  };
}

function byEquations(
  context: Context,
  own: readonly Definition[],
  keys: readonly Operand[],
  wanted: readonly Operand[],
): LookUp {
  const inputs = keys.flatMap(({ reads }) => [...reads].filter((each) => !own.includes(each)));
  const groupsOf = groupsOnReuse(watching(inputs), (set) =>
    Groups.of(context, set, (member) => {
      bind(own, member);
      return exactAtoms(context, keys);
    }),
  );
  return (set) =>
    sizeOf(set) < LEAST_SIZE ? undefined : groupsOf(set)?.find(exactAtoms(context, wanted));
}

/** `places` says which part of the tuple each index is. */
function byMembership(
  context: Context,
  parts: readonly Operand[],
  places: readonly number[],
  relation: Operand,
): LookUp {
  const { budget } = context.ground;
  const known = parts.filter((_, k) => !places.includes(k));
  const groupsOf = groupsOnReuse(
    () => true,
    (tuples) =>
      Groups.of(context, tuples, (member) =>
        (componentsOf([member]) as Atom[]).filter((_, k) => !places.includes(k)),
      ),
  );
  return (set) => {
    if (sizeOf(set) < LEAST_SIZE || !hasExactKeys(set) || arityOf(set) !== places.length)
      return undefined;
    const tuples = attempt(budget, relation.evaluate);
    if (tuples === undefined || !isSet(tuples) || tuples.kind !== "listed") return undefined;
    if (!hasExactKeys(tuples) || arityOf(tuples) !== parts.length) return undefined;
    if (known.length === 0 && sizeOf(tuples) >= sizeOf(set)) return undefined;
    const found =
      known.length === 0
        ? [...tuples.members.keys()]
        : groupsOf(tuples)?.find(exactAtoms(context, known));
    budget.spend(KEY_STEPS * (found?.length ?? 0));
    return found
      ?.map((position) => {
        const atoms = componentsOf([tuples.members[position]]);
        return positionIn(
          set,
          places.map((place) => atoms[place]),
        );
      })
      .filter((position) => position >= 0)
      .sort((one, other) => one - other);
  };
}
