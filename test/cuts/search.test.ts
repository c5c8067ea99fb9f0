import { expect, test } from "vitest";
import { presolve as tightenBounds } from "../../src/dnf/presolve.js";
import { generate } from "../../src/generate/generate.js";
import { Random } from "../../src/generate/random.js";
import { load, solve } from "../../src/index.js";
import { valueAt } from "../../src/model/affine.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { solveNative } from "../../src/native/solve.js";
import { presolve } from "../../src/presolve/presolve.js";
import { CONTROL } from "../native/support.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";

const PERIODS = 24;
const SETUP = 250;

/** Wagner and Whitin: each lot is made when the stock is out, and meets a run of whole periods. */
function cheapestPlan(demand: number[]): { cost: number; make: number[] } {
  const plans = [{ cost: 0, make: [] as number[] }];
  for (let end = 1; end <= demand.length; end++) {
    const options = plans.map(({ cost, make }, start) => {
      const run = demand.slice(start, end);
      const lot = run.reduce((sum, amount) => sum + amount);
      const holding = run.reduce((sum, amount, wait) => sum + wait * amount, 0);
      return {
        cost: cost + SETUP + holding,
        make: [...make, ...run.map((_, k) => (k === 0 ? lot : 0))],
      };
    });
    plans.push(options.reduce((best, plan) => (plan.cost < best.cost ? plan : best)));
  }
  return plans[demand.length];
}

test.each([1, 2, 3])(
  "cuts close the gap of lot sizing, and keep its optimum (seed %i)",
  async (seed) => {
    const demand = new Random(seed).vector(PERIODS, 10, 100);
    const { cost, make } = cheapestPlan(demand);
    let held = 0;
    const stock = [0, ...make.map((lot, t) => (held += lot - demand[t]))];
    const program = tightenBounds(
      programOf(`param demand = [${demand}]
      var make[${PERIODS}], stock[0..${PERIODS}] in [0, inf]; var on[${PERIODS}] binary
      stock[0] = 0; make <= 3000*on
      forall t in 1..${PERIODS}: stock[t - 1] + make_t = demand_t + stock_t
      minimize ${SETUP}*sum(on) + sum(stock)`),
    );
    const knownSolution = [...make, ...stock, ...make.map((lot) => Number(lot > 0))];
    const { bound, stats } = await solveNative(program, withNativeDefaults({}), CONTROL, {
      knownSolution,
    });
    expect(bound).toBeCloseTo(cost, 1);
    expect(stats.rootBound).toBeGreaterThan(0.98 * cost);
  },
);

test("cuts in the tree keep the optimum of a fixed-charge network", async () => {
  let [cutsAtOnce, cutsAtRoot] = [0, 0];
  for (let seed = 1; seed <= runs(3, 15); seed++) {
    const { text } = generate({ family: "fixed-charge", n: 7, m: 8, seed });
    const { objective } = await solve(await load(text), { target: "milp" });
    const { program } = presolve(tightenBounds(programOf(text)), 1e-6);
    const options = withNativeDefaults({});
    const plain = await solveNative(program, options, CONTROL);
    const extras = { knownSolution: plain.point, shortSearch: 1 };
    const { point, stats } = await solveNative(program, options, CONTROL, extras);
    expect(valueAt(program.objective, point!)).toBeCloseTo(objective!, 2);
    cutsAtOnce += stats.cuts!;
    cutsAtRoot += plain.stats.cuts!;
  }
  expect(cutsAtOnce).toBeGreaterThan(cutsAtRoot);
});
