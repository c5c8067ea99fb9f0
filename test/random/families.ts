import fc, { type Arbitrary } from "fast-check";
import { compare, linear, variableAt } from "./tree.js";
import type { Condition, Expression, Relation, Tree, Variable } from "./tree.js";

const between = (min: number, max: number) => fc.integer({ min, max });
const listOf = <Item>(item: Arbitrary<Item>, minLength: number, maxLength = minLength) =>
  fc.array(item, { minLength, maxLength });
const mostly = <Item>(weight: number, usual: Arbitrary<Item>, ...rare: Arbitrary<Item>[]) =>
  fc.oneof({ weight, arbitrary: usual }, ...rare);

/** The second is near the default, and far enough above the tolerance to decide a model. */
const margin = mostly(3, fc.constant(1 / 8), fc.constant(1 / 1024));
const sense = fc.constantFrom("minimize" as const, "maximize" as const);
const relation = fc.constantFrom<Relation>("<=", ">=", "=", "<=", ">=", "=", "<", ">", "!=");
const coefficient = mostly(12, between(-3, 3), fc.constantFrom(0.5, -1.5, 10));
const constant = mostly(6, between(-6, 6), fc.constantFrom(0.5, -2.5, 1.25));

const ranged = (type: Variable["type"], width: Arbitrary<number>): Arbitrary<Variable> =>
  fc.tuple(between(-6, 1), width).map(([lower, size]) => ({ type, lower, upper: lower + size }));
const real = (lower: number, upper: number): Variable => ({ type: "real", lower, upper });
const boundedReal = mostly(8, ranged("real", between(0, 14)), fc.constant(real(-1000, 1000)));
const openReal = fc.constantFrom(real(-Infinity, Infinity), real(0, Infinity), real(-Infinity, 2));
const integer = mostly(
  2,
  ranged("integer", between(0, 9)),
  fc.constant<Variable>({ type: "binary", lower: 0, upper: 1 }),
);

function linearOver(count: number, entry = coefficient): Arbitrary<Expression> {
  const sparse = fc.oneof(fc.constant(0), entry, entry);
  return fc.tuple(listOf(sparse, count), constant).map(([a, c]) => linear(a, c));
}

function expression(variables: Variable[], depth: number): Arbitrary<Expression> {
  const leaf = linearOver(variables.length);
  if (depth <= 0) return leaf;
  const part = expression(variables, depth - 1);
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 6, arbitrary: leaf },
    {
      weight: 4,
      arbitrary: fc.record({ kind: fc.constantFrom("max", "min"), parts: listOf(part, 2, 3) }),
    },
    { weight: 2, arbitrary: fc.record({ kind: fc.constant("abs"), part }) },
    fc.record({ kind: fc.constant("sum"), parts: listOf(part, 2) }),
    fc.record({ kind: fc.constant("scaled"), factor: fc.constantFrom(-1, 2, -0.5), part }),
    fc.record({
      kind: fc.constant("count"),
      conditions: listOf(condition(variables, depth - 1), 2, 3),
    }),
  ) as Arbitrary<Expression>;
}

function condition(variables: Variable[], depth: number): Arbitrary<Condition> {
  const [left, right] = [expression(variables, depth), expression(variables, depth - 1)];
  const flags = [...variables.keys()]
    .filter((j) => variables[j].type === "binary")
    .map((variable) => fc.constant({ kind: "flag", variable }));
  const values = fc.uniqueArray(between(-4, 4), { minLength: 1, maxLength: 4 });
  const leaf = mostly<unknown>(
    8,
    fc.record({ kind: fc.constant("compare"), left, relation, right }),
    fc.record({ kind: fc.constant("among"), part: right, values }),
    ...flags,
    ...flags,
  ) as Arbitrary<Condition>;
  if (depth <= 0) return leaf;
  const part = condition(variables, depth - 1);
  const connective = fc.constantFrom("xor", "=>", "<=>");
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 4, arbitrary: leaf },
    {
      weight: 4,
      arbitrary: fc.record({ kind: fc.constantFrom("or", "or", "and"), parts: listOf(part, 2, 3) }),
    },
    { weight: 2, arbitrary: fc.record({ kind: connective, left: part, right: part }) },
    fc.record({ kind: fc.constant("not"), part }),
  ) as Arbitrary<Condition>;
}

function objectiveOf(expression: Arbitrary<Expression>): Arbitrary<Tree["objective"]> {
  return fc.option(fc.record({ sense, expression }), { nil: undefined });
}

function nested(variable: Arbitrary<Variable>): Arbitrary<Tree> {
  return listOf(variable, 1, 4).chain((variables) =>
    fc.record({
      variables: fc.constant(variables),
      constraints: listOf(condition(variables, 2), 0, 4),
      objective: objectiveOf(expression(variables, 2)),
      margin,
    }),
  );
}

/** With `planted`, the right-hand sides come from a hidden point, so that a solution exists. */
const maxEquations: Arbitrary<Tree> = between(2, 5).chain((count) =>
  fc
    .record({
      variable: mostly(4, fc.constant(real(-10, 10)), openReal, fc.constant(real(0, 5))),
      systems: listOf(listOf(listOf(between(-9, 9), count), 2, 4), 1, count + 1),
      hidden: listOf(between(0, 2), count),
      shift: mostly(2, fc.constant(0), between(-3, 6)),
      objective: objectiveOf(linearOver(count, between(-9, 9))),
    })
    .map(({ variable, systems, hidden, shift, objective }) => ({
      variables: Array(count).fill(variable),
      constraints: systems.map((rows) => {
        const values = rows.map((row) => row.reduce((sum, a, j) => sum + a * hidden[j], 0));
        const parts = rows.map((row) => linear(row));
        return compare({ kind: "max", parts }, "=", linear([], Math.max(...values) + shift));
      }),
      objective,
      margin: 1 / 8,
    })),
);

/** Tasks that may not overlap on their machine: rows of the form x − y <= c, in cliques. */
const schedules: Arbitrary<Tree> = between(3, 6).chain((count) =>
  fc
    .record({
      type: fc.constantFrom("real" as const, "integer" as const),
      horizon: between(6, 24),
      tasks: listOf(
        fc.record({
          release: mostly(2, fc.constant(0), between(0, 5)),
          duration: mostly(10, between(1, 5), fc.constantFrom(0, 1.5, 2.25)),
          machine: between(0, 1),
          followsPrevious: fc.boolean(),
        }),
        count,
      ),
      weights: fc.option(linearOver(count, between(-1, 3))),
      extra: listOf(fc.tuple(linearOver(count), relation), 0, 1),
    })
    .map(({ type, horizon, tasks, weights, extra }) => {
      const end = (j: number) => variableAt(j, tasks[j].duration);
      const before = (i: number, j: number) => compare(end(i), "<=", variableAt(j));
      const apart = tasks.flatMap(({ machine }, j) =>
        tasks
          .slice(0, j)
          .flatMap((other, i): Condition[] =>
            other.machine === machine ? [{ kind: "or", parts: [before(i, j), before(j, i)] }] : [],
          ),
      );
      const chained = tasks.flatMap((task, j) =>
        j > 0 && task.followsPrevious ? before(j - 1, j) : [],
      );
      const makespan: Expression = { kind: "max", parts: tasks.map((_, j) => end(j)) };
      return {
        variables: tasks.map(({ release }) => ({ type, lower: release, upper: horizon })),
        constraints: [...chained, ...apart, ...extra.map(([a, r]) => compare(a, r, linear([])))],
        objective: { sense: "minimize" as const, expression: weights ?? makespan },
        margin: 1 / 8,
      };
    }),
);

const rectangle = listOf(mostly(8, between(1, 4), fc.constant(1.5)), 2);

/** Rectangles in a strip: each pair has four ways to lie apart. */
const packings: Arbitrary<Tree> = fc
  .record({
    type: fc.constantFrom("real" as const, "integer" as const),
    width: between(4, 7),
    sizes: mostly(9, listOf(rectangle, 2, 3), listOf(rectangle, 4)),
  })
  .map(({ type, width, sizes }) => {
    const end = (i: number, axis: number) => variableAt(2 * i + axis, sizes[i][axis]);
    const sidesOf = (i: number, j: number) =>
      [0, 1].map((axis) => compare(end(i, axis), "<=", variableAt(2 * j + axis)));
    const apart = sizes.flatMap((_, j) =>
      sizes
        .slice(0, j)
        .map((_, i): Condition => ({ kind: "or", parts: [...sidesOf(i, j), ...sidesOf(j, i)] })),
    );
    const height: Expression = { kind: "max", parts: sizes.map((_, i) => end(i, 1)) };
    return {
      variables: sizes.flatMap(() => Array(2).fill({ type, lower: 0, upper: 12 })),
      constraints: [...sizes.map((_, i) => compare(end(i, 0), "<=", linear([], width))), ...apart],
      objective: { sense: "minimize" as const, expression: height },
      margin: 1 / 8,
    };
  });

/** Two inputs, and units that are each the positive part of a form in those before them. */
const networks: Arbitrary<Tree> = between(2, 6).chain((units) =>
  fc
    .record({
      input: ranged("real", between(1, 8)),
      forms: fc.tuple(
        ...Array.from({ length: units }, (_, k) => linearOver(2 + k, between(-2, 2))),
      ),
      demands: listOf(fc.tuple(linearOver(2 + units), relation), 0, 2),
      objective: objectiveOf(linearOver(2 + units)),
    })
    .map(({ input, forms, demands, objective }) => ({
      variables: [input, input, ...Array(units).fill(real(-Infinity, Infinity))],
      constraints: [
        ...forms.map((form, k) =>
          compare(variableAt(2 + k), "=", { kind: "max", parts: [form, linear([])] }),
        ),
        ...demands.map(([form, wanted]) => compare(form, wanted, linear([]))),
      ],
      objective,
      margin: 1 / 8,
    })),
);

/** Each x and its form are non-negative, and one of them is zero. Nothing bounds them from above. */
const complementarities: Arbitrary<Tree> = between(2, 5).chain((count) =>
  fc
    .record({ forms: listOf(linearOver(count), count), objective: objectiveOf(linearOver(count)) })
    .map(({ forms, objective }) => ({
      variables: Array(count).fill(real(-Infinity, Infinity)),
      constraints: forms.map((form, j) =>
        compare({ kind: "min", parts: [variableAt(j), form] }, "=", linear([])),
      ),
      objective,
      margin: 1 / 8,
    })),
);

export const FAMILIES: Record<string, Arbitrary<Tree>> = {
  "bounded reals": nested(boundedReal),
  integers: nested(integer),
  "mixed and free variables": nested(fc.oneof(boundedReal, integer, openReal)),
  "max-equations": maxEquations,
  schedules,
  packings,
  networks,
  complementarities,
  "bounds so wide that an M leaks": nested(fc.oneof(integer, fc.constant(real(-1e7, 1e7)))),
};
