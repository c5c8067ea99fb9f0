import { presolve } from "../../src/dnf/presolve.js";
import { Random } from "../../src/generate/random.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { solveNative } from "../../src/native/solve.js";
import { programOf } from "../support/model.js";

export const CONTROL = { deadline: Infinity, tolerance: 1e-6, gap: 1e-6, threads: 1 };

export function search(text, { options = {}, control = {}, ...extras } = {}) {
  const program = presolve(programOf(text));
  return solveNative(program, withNativeDefaults(options), { ...CONTROL, ...control }, extras);
}

/** The greatest output of a ReLU network with two hidden layers, over a cube. */
export function network(seed, width) {
  const random = new Random(seed);
  const layer = (rows, columns) => JSON.stringify(random.matrix(rows, columns, -9, 9));
  const vector = () => JSON.stringify(random.vector(width, -9, 9));
  return `var x[5] in [-1, 1]
    let first = max(${layer(width, 5)}*x + ${vector()}, 0)
    let second = max((${layer(width, width)}*first + ${vector()}) / 8, 0)
    maximize ${vector()}·second`;
}

/** Knapsacks with a real slack each, which leaves them to the LP search. */
export function knapsacks(seed, items) {
  const random = new Random(seed);
  return `param w = ${JSON.stringify(random.matrix(3, items, 10, 99))}
    var take[${items}] in 0..2
    var extra[3] in [0, 20]
    forall i in 1..3: w_i·take <= sum(w_i) / 2 + sum(extra) / i
    maximize ${JSON.stringify(random.vector(items, 40, 99))}·take - 2.5*sum(extra)`;
}
