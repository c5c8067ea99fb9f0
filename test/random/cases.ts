// The meaning of a tree, by the book: each max is split into its pieces, and each count into the
// ways that its conditions can fall, until only `and`, `or` and linear inequalities are left.
import { compare, linear, variableAt, type Condition, type Expression } from "./tree.js";

/** `[c, a1, …]` is c + a·x; missing coefficients are zero. */
export type Form = readonly number[];

export type Goal = { nonNegative: Form } | { all: Goal[] } | { any: Goal[] };

/** The value of an expression wherever `where` holds. */
interface Case {
  where: Goal[];
  form: Form;
}

export interface Margins {
  strict: number;
  /** Inside a `count`, where a compiler may leave out a negation that cannot change the count. */
  counted: number;
}

function add(first: Form, factor: number, second: Form): Form {
  const length = Math.max(first.length, second.length);
  return Array.from({ length }, (_, j) => (first[j] ?? 0) + factor * (second[j] ?? 0));
}

/** Each way to pick one case from each list. */
function combinations(lists: Case[][]): { where: Goal[]; forms: Form[] }[] {
  return lists.reduce(
    (picks, list) =>
      picks.flatMap(({ where, forms }) =>
        list.map((next) => ({ where: [...where, ...next.where], forms: [...forms, next.form] })),
      ),
    [{ where: [] as Goal[], forms: [] as Form[] }],
  );
}

function sumOf(lists: Case[][]): Case[] {
  return combinations(lists).map(({ where, forms }) => ({
    where,
    form: forms.reduce((total, form) => add(total, 1, form)),
  }));
}

function scale(factor: number, cases: Case[]): Case[] {
  return cases.map(({ where, form }) => ({ where, form: add([], factor, form) }));
}

function largestOf(lists: Case[][]): Case[] {
  return combinations(lists).flatMap(({ where, forms }) =>
    forms.map((form) => ({
      where: [...where, ...forms.map((other) => ({ nonNegative: add(form, -1, other) }))],
      form,
    })),
  );
}

function casesOf(expression: Expression, margins: Margins): Case[] {
  const of = (part: Expression): Case[] => casesOf(part, margins);
  switch (expression.kind) {
    case "linear":
      return [{ where: [], form: [expression.constant, ...expression.coefficients] }];
    case "sum":
      return sumOf(expression.parts.map(of));
    case "scaled":
      return scale(expression.factor, of(expression.part));
    case "max":
      return largestOf(expression.parts.map(of));
    case "min":
      return scale(-1, largestOf(expression.parts.map((part) => scale(-1, of(part)))));
    case "abs":
      return of(expression.part).flatMap(({ where, form }) =>
        [form, add([], -1, form)].map((signed) => ({
          where: [...where, { nonNegative: signed }],
          form: signed,
        })),
      );
    case "count": {
      const inner = { ...margins, strict: margins.counted };
      return sumOf(
        expression.conditions.map((condition) => [
          { where: [goalOf(condition, true, inner)], form: [1] },
          { where: [goalOf(condition, false, inner)], form: [0] },
        ]),
      );
    }
  }
}

const NEGATED = { "<=": ">", ">=": "<", "=": "!=", "<": ">=", ">": "<=", "!=": "=" } as const;

function signGoal(form: Form, relation: keyof typeof NEGATED, margin: number): Goal {
  const atLeast = (sign: number, least: number): Goal => ({
    nonNegative: add([-least], sign, form),
  });
  return {
    ">=": atLeast(1, 0),
    "<=": atLeast(-1, 0),
    ">": atLeast(1, margin),
    "<": atLeast(-1, margin),
    "=": { all: [atLeast(1, 0), atLeast(-1, 0)] },
    "!=": { any: [atLeast(1, margin), atLeast(-1, margin)] },
  }[relation];
}

/** Where the condition has this truth value. Between integers, a margin below 1 acts as 1. */
export function goalOf(condition: Condition, truth: boolean, margins: Margins): Goal {
  const of = (part: Condition, wanted: boolean): Goal => goalOf(part, wanted, margins);
  switch (condition.kind) {
    case "compare": {
      const { left, right } = condition;
      const relation = truth ? condition.relation : NEGATED[condition.relation];
      const differences = sumOf([casesOf(left, margins), scale(-1, casesOf(right, margins))]);
      return {
        any: differences.map(({ where, form }) => ({
          all: [...where, signGoal(form, relation, margins.strict)],
        })),
      };
    }
    case "and":
    case "or": {
      const parts = condition.parts.map((part) => of(part, truth));
      return (condition.kind === "and") === truth ? { all: parts } : { any: parts };
    }
    case "not":
      return of(condition.part, !truth);
    case "=>":
      return of(
        { kind: "or", parts: [{ kind: "not", part: condition.left }, condition.right] },
        truth,
      );
    case "xor":
    case "<=>": {
      const alike = (condition.kind === "<=>") === truth;
      return {
        any: [true, false].map((side) => ({
          all: [of(condition.left, side), of(condition.right, side === alike)],
        })),
      };
    }
    case "among": {
      const parts = condition.values.map((value) =>
        compare(condition.part, "=", linear([], value)),
      );
      return of({ kind: "or", parts }, truth);
    }
    case "flag":
      return of(compare(variableAt(condition.variable), "=", linear([], truth ? 1 : 0)), true);
  }
}
