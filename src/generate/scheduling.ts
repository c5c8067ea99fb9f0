import type { Family } from "./family.js";

const MAX_DURATION = 99;
const MAX_LENGTH = 10;

export const jobShop: Family = {
  summary: "a job shop of n jobs, each visiting m machines in a random order",
  otherSizes: () => ({ m: 5 }),
  numberCount: ({ n, m }) => 2 * n * m,
  draw: ({ n, m }, random) => ({
    machine: Array.from({ length: n }, () => random.permutation(m)),
    duration: random.matrix(n, m, 1, MAX_DURATION),
  }),
  model: `set Jobs = 1..len(duration)
param steps = len(duration[1])

var start[Jobs, steps], makespan in [0, sum(duration)]

forall j in Jobs, k in 2..steps: start[j, k] >= start[j, k - 1] + duration[j, k - 1]
forall j in Jobs: makespan >= start[j, steps] + duration[j, steps]
forall i in Jobs, j in Jobs, k in 1..steps, l in 1..steps
  where i < j and machine[i, k] = machine[j, l]:
  start[i, k] + duration[i, k] <= start[j, l] or start[j, l] + duration[j, l] <= start[i, k]

minimize makespan`,
};

export const stripPacking: Family = {
  summary: "n rectangles to pack, unturned, into the shortest strip of width m",
  otherSizes: () => ({ m: 10 }),
  numberCount: ({ n }) => 2 * n,
  draw: ({ n, m }, random) => ({
    strip_width: m,
    width: random.vector(n, 1, m),
    length: random.vector(n, 1, MAX_LENGTH),
  }),
  model: `set R = 1..len(width)

var x[R], used in [0, sum(length)]
var y[R] in [0, strip_width]

x + length <= used
y + width <= strip_width
forall i in R, j in R where i < j:
  x_i + length_i <= x_j or x_j + length_j <= x_i
  or y_i + width_i <= y_j or y_j + width_j <= y_i

minimize used`,
};
