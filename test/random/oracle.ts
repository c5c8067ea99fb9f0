// Plain enumeration of disjuncts and integers, over linear programs in exact arithmetic.
import { goalOf, type Form, type Goal } from "./cases.js";
import { minimiseFirst, type ExactRow, type Vertex } from "./exact-lp.js";
import { compare, linear, variableAt, type Condition, type Tree } from "./tree.js";

/** Only a ray reaches below this. */
const UNBOUNDED = -1e35;

/** The oracle's first coordinate is the objective, which comes last in a tree's own forms. */
function exactRow(form: Form, variableCount: number): ExactRow {
  const order = [0, variableCount + 1, ...Array.from({ length: variableCount }, (_, j) => j + 1)];
  let row = order.map((j) => form[j] ?? 0);
  while (!row.every(Number.isInteger)) row = row.map((value) => 2 * value);
  return row.map(BigInt);
}

export class TooHard extends Error {}

function quotient(top: bigint, bottom: bigint): number {
  return Number((top << 128n) / bottom) / 2 ** 128;
}

function boundsOf({ variables }: Tree): Condition[] {
  return variables.flatMap(({ lower, upper }, j) => [
    ...(lower > -Infinity ? [compare(variableAt(j), ">=", linear([], lower))] : []),
    ...(upper < Infinity ? [compare(variableAt(j), "<=", linear([], upper))] : []),
  ]);
}

function objectiveBound({ variables, objective }: Tree): Condition {
  const factor = objective?.sense === "maximize" ? -1 : 1;
  const part = objective?.expression ?? linear([]);
  return compare(variableAt(variables.length), ">=", { kind: "scaled", factor, part });
}

/**
 * The least value of the objective, negated for `maximize` and zero for a system. It is Infinity
 * for an infeasible model and −Infinity for an unbounded one.
 */
export function leastValue(tree: Tree, countedMargin = tree.margin, mostNodes = Infinity): number {
  const count = tree.variables.length;
  const exact = new Map<Form, ExactRow>();
  const rowOf = (form: Form): ExactRow =>
    exact.get(form) ?? exact.set(form, exactRow(form, count)).get(form)!;
  let best = Infinity;
  let nodes = 0;

  function holds(goal: Goal, vertex: Vertex): boolean {
    if ("all" in goal) return goal.all.every((part) => holds(part, vertex));
    if ("any" in goal) return goal.any.some((part) => holds(part, vertex));
    const [constant, ...a] = rowOf(goal.nonNegative);
    const { numerators, denominator } = vertex;
    return a.reduce((sum, v, j) => sum + v * numerators[j], constant * denominator) >= 0n;
  }

  function roundings({ numerators, denominator }: Vertex): Goal | undefined {
    const j = tree.variables.findIndex(
      ({ type }, j) => type !== "real" && numerators[j + 1] % denominator !== 0n,
    );
    if (j < 0) return undefined;
    const numerator = numerators[j + 1];
    const floor = Number(numerator / denominator) - (numerator < 0n ? 1 : 0);
    const zeros = Array(j).fill(0);
    return {
      any: [{ nonNegative: [floor, ...zeros, -1] }, { nonNegative: [-floor - 1, ...zeros, 1] }],
    };
  }

  function search(earlierRows: ExactRow[], goals: Goal[]): void {
    const [rows, choices] = [[...earlierRows], [] as { any: Goal[] }[]];
    for (const goal of goals) {
      if ("nonNegative" in goal) rows.push(rowOf(goal.nonNegative));
      else if ("all" in goal) goals.push(...goal.all);
      else if (goal.any.length === 1) goals.push(goal.any[0]);
      else choices.push(goal);
    }
    if (++nodes > mostNodes) throw new TooHard("the oracle gave up");
    const vertex = minimiseFirst(count + 1, rows);
    if (!vertex) return;
    const value = quotient(vertex.numerators[0], vertex.denominator);
    if (value >= best) return;
    const open = choices.find((choice) => !holds(choice, vertex)) ?? roundings(vertex);
    if (!open || !("any" in open)) return void (best = value < UNBOUNDED ? -Infinity : value);
    const others = choices.filter((choice) => choice !== open);
    for (const alternative of open.any) search(rows, [alternative, ...others]);
  }

  const margins = { strict: tree.margin, counted: countedMargin };
  const conditions = [...boundsOf(tree), ...tree.constraints, objectiveBound(tree)];
  search(
    [],
    conditions.map((condition) => goalOf(condition, true, margins)),
  );
  return best;
}
