// Small models in the numbers that users really have. Each is made of linear rows, `and` and `or`.
import type { Random } from "../../src/generate/random.js";
import { compare, linear } from "./tree.js";
import type { Condition, Expression, Relation, Tree, Variable } from "./tree.js";

export const pick = <Item>(random: Random, ...items: Item[]): Item =>
  items[random.integer(0, items.length - 1)];
const times = <Item>(count: number, make: (k: number) => Item): Item[] =>
  Array.from({ length: count }, (_, k) => make(k));
const unrounded = (random: Random, most: number): number =>
  (most * random.integer(1, 2 ** 30)) / (2 ** 30 + 3);
const dot = (a: number[], x: number[]): number => a.reduce((sum, v, j) => sum + v * x[j], 0);

const real = (lower: number, upper: number): Variable => ({ type: "real", lower, upper });
const integer = (lower: number, upper: number): Variable => ({ type: "integer", lower, upper });
const BINARY: Variable = { type: "binary", lower: 0, upper: 1 };
const row = (a: number[], relation: Relation, side: number): Condition =>
  compare(linear(a), relation, linear([], side));
const or = (...parts: Condition[]): Condition => ({ kind: "or", parts });
const and = (...parts: Condition[]): Condition => ({ kind: "and", parts });

/** The coefficients of `count` variables, from pairs of a variable and its coefficient. */
function terms(count: number, ...pairs: [number, number][]): number[] {
  return times(count, (j) => pairs.find(([variable]) => variable === j)?.[1] ?? 0);
}

function model(variables: Variable[], constraints: Condition[], expression?: Expression): Tree {
  const objective = expression && { sense: "minimize" as const, expression };
  return { variables, constraints, objective, margin: 1 / 1024 };
}

/** Demands met from cheap sources that differ a little, or else by slack at up to 1e10 a unit. */
function penalties(random: Random): Tree {
  const [sources, demands] = [random.integer(2, 4), random.integer(1, 2)];
  const count = sources + demands;
  const size = pick(random, 1, 100, 1e4, 1e5);
  const isWhole = size > 1 && random.integer(0, 3) === 0;
  const amount = (most: number): number =>
    random.integer(1, most) * size + (isWhole ? 0 : pick(random, 0, 0, 0.1, 0.3));
  const variables = [
    ...times(sources, () => (isWhole ? integer : real)(0, amount(9))),
    ...times(demands, () => real(0, pick(random, Infinity, 100 * size))),
  ];
  const constraints = times(demands, (d) => {
    const uses = times(sources, () => (isWhole ? 1 : pick(random, 0, 1, 1, 1, 0.5, 2)));
    return row([...uses, ...terms(demands, [d, 1])], pick(random, ">=", ">=", "="), amount(12));
  });
  for (let k = random.integer(0, 3); k > 0; k--) {
    const [first, second] = random.permutation(sources).map((j) => terms(count, [j - 1, 1]));
    constraints.push(
      or(
        row(first, "<=", 0),
        pick(random, row(first, ">=", amount(5)), row(second, "<=", amount(3))),
      ),
    );
  }
  const costs = times(count, (j) =>
    j < sources ? random.integer(100, 110) / 1e4 : 10 ** random.integer(4, 10),
  );
  return model(variables, constraints, linear(costs));
}

/** Jobs on one machine, on a clock that starts at up to 2e9, with a deadline that may just fit. */
function timestamps(random: Random): Tree {
  const jobs = random.integer(2, 4);
  const origin = pick(random, 1.7e9, 2e9, 86_400_000, random.integer(1e9, 2e9));
  const lengths = times(jobs, () =>
    pick(random, unrounded(random, 600), random.integer(1, 6000) / 10),
  );
  const total = lengths.reduce((sum, length) => sum + length);
  const end = origin + total + pick(random, 86_400, 300, 50, 1e-3, -1e-3, 0, -1);
  const hasBox = random.integer(0, 2) > 0;
  const releases = lengths.map(() => origin + pick(random, 0, 0, unrounded(random, 100)));
  const variables = times(jobs + 1, () =>
    hasBox ? real(origin, origin + 1e5) : pick(random, real(0, 4e9), real(0, Infinity)),
  );
  const before = (i: number, j: number) => row(terms(jobs + 1, [i, 1], [j, -1]), "<=", -lengths[i]);
  const constraints = [row(terms(jobs + 1, [jobs, 1]), "<=", end)];
  for (let i = 0; i < jobs; i++) {
    constraints.push(row(terms(jobs + 1, [i, 1]), ">=", releases[i]), before(i, jobs));
    for (let j = 0; j < i; j++) constraints.push(or(before(i, j), before(j, i)));
  }
  const weights = pick(random, terms(jobs + 1, [jobs, 1]), random.vector(jobs + 1, 0, 5));
  const start = -origin * weights.reduce((sum, weight) => sum + weight);
  return model(
    variables,
    constraints,
    pick(random, linear(weights, start), linear(weights, start), linear(weights), undefined),
  );
}

/** Ten-digit amounts, and limits that some choice meets or misses by one. */
function largeIntegers(random: Random): Tree {
  const count = random.integer(2, 6);
  const variables = times(count, () => pick(random, BINARY, BINARY, integer(0, 3)));
  const limit = (): Condition => {
    const common = pick(random, 0, random.integer(1e9, 9e9));
    const sizes = times(count, () =>
      common ? common + random.integer(0, 5) : random.integer(1e9, 9e9),
    );
    const reached = dot(
      sizes,
      variables.map(({ upper }) => random.integer(0, upper)),
    );
    return row(sizes, pick(random, "<=", "<=", ">=", "="), reached + random.integer(-1, 1));
  };
  const constraints = times(random.integer(1, 2), () =>
    pick(random, limit(), limit(), or(limit(), limit())),
  );
  return model(variables, constraints, linear(random.vector(count, -9, 3)));
}

/** Ordinary rows in boxes of up to 1e12, some switched by a hand-written big-M. */
function wideBoxes(random: Random): Tree {
  const count = random.integer(2, 4);
  const reach = 10 ** random.integer(6, 12);
  const variables = [...times(count, () => real(pick(random, 0, -reach), reach)), BINARY];
  const form = (): number[] => times(count, () => random.integer(-30, 30) / pick(random, 1, 10));
  const limit = (): Condition =>
    row(form(), pick(random, "<=", ">=", ">=", "="), random.integer(-50, 50));
  const switched = (): Condition => row([...form(), -reach], "<=", random.integer(-9, 9));
  const constraints = times(random.integer(2, 5), () =>
    pick(random, limit(), or(limit(), and(limit(), limit())), switched()),
  );
  const distance: Expression = { kind: "abs", part: linear(form(), random.integer(-9, 9)) };
  const cost = linear([
    ...times(count, (j) => (variables[j].lower === 0 ? random.integer(0, 9) : 0)),
    20,
  ]);
  return model(
    variables,
    constraints,
    pick<Expression>(random, linear([...form(), 5]), cost, {
      kind: "sum",
      parts: [cost, distance],
    }),
  );
}

/** Rows, and often the cost, that differ from one direction by 1e-11 to 1e-6. */
function nearlyParallel(random: Random): Tree {
  const count = random.integer(2, 3);
  const reach = pick(random, 100, 1e6, 1e9, Infinity);
  const direction = times(count, () => random.integer(1, 5) * pick(random, 1, -1));
  const tilt = 2 ** -random.integer(20, 36);
  // Without a box, two tilted columns would give rays that hang on the square of the tilt.
  const tilted = reach === Infinity ? 1 : count;
  const form = (): number[] =>
    direction.map((entry, j) => entry + (j < tilted ? tilt * random.integer(-3, 3) : 0));
  const limit = (): Condition => row(form(), pick(random, "<=", ">="), random.integer(-2, 2));
  const constraints = times(random.integer(2, 4), () =>
    pick(random, limit(), limit(), or(limit(), limit())),
  );
  const variables = times(count, () => real(pick(random, 0, -reach), reach));
  return model(
    variables,
    constraints,
    pick(random, linear(form()), linear(random.vector(count, -3, 3)), undefined),
  );
}

/** Rows that pass a planted point, or miss it, by about the tolerance. */
function hairlines(random: Random): Tree {
  const count = random.integer(2, 4);
  const variables = times(count, () => pick(random, real(0, 10), real(-5, 5), integer(0, 5)));
  const point = random.vector(count, 0, 5);
  const limit = (): Condition => {
    const form = random.vector(count, -4, 4);
    const hair = pick(random, 0, 1, -1, 3, -3) * 10 ** -random.integer(5, 9);
    return row(form, pick(random, "<=", ">=", "="), dot(form, point) + hair);
  };
  const constraints = times(random.integer(3, 6), () =>
    pick(random, limit(), or(limit(), limit())),
  );
  return model(
    variables,
    constraints,
    pick(random, linear(random.vector(count, -5, 5)), undefined),
  );
}

export const AWKWARD = {
  penalties,
  timestamps,
  largeIntegers,
  wideBoxes,
  nearlyParallel,
  hairlines,
};
