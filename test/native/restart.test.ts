import { expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../src/generate/random.js";
import { dot } from "../../src/model/affine.js";
import { Search } from "../../src/native/core/search.js";
import { runs } from "../support/effort.js";
import { workersInProcess } from "../support/workers.js";
import { search } from "./support.js";

const ITEMS = 24;

/** By depth-first enumeration, with no bound but the prices that are left. */
function bestLoad(weights: number[][], room: number[], prices: number[]) {
  let best = { price: -1, take: [] as number[] };
  const visit = (take: number[], left: number[], price: number): void => {
    const item = take.length;
    if (price + prices.slice(item).reduce((sum, each) => sum + each, 0) <= best.price) return;
    if (item === ITEMS) return void (best = { price, take });
    const after = left.map((each, i) => each - weights[i][item]);
    if (after.every((each) => each >= 0)) visit([...take, 1], after, price + prices[item]);
    visit([...take, 0], left, price);
  };
  visit([], room, 0);
  return best;
}

test.each([1, 2])("a restart keeps the optimum, on %i threads", async (threads) => {
  const rangesForRestart = vi.spyOn(Search.prototype, "rangesForRestart");
  onTestFinished(() => rangesForRestart.mockRestore());
  for (let seed = 1; seed <= runs(6, 30); seed++) {
    const random = new Random(seed);
    const weights = random.matrix(4, ITEMS, 1, 99);
    const room = weights.map((row) => Math.floor(row.reduce((sum, each) => sum + each) / 5));
    // Two items in three are priced by weight, which is hard. Reduced costs rule out the others.
    const prices = random
      .vector(ITEMS, 1, 20)
      .map((noise, j) => (j % 3 ? weights.reduce((sum, row) => sum + row[j], noise) : noise));
    const { price, take } = bestLoad(weights, room, prices);
    const { status, point, bound } = await search(
      `var x[${ITEMS}] binary; ${JSON.stringify(weights)}*x <= [${room}]; maximize [${prices}]·x`,
      {
        control: { threads },
        workers: workersInProcess,
        knownSolution: take,
        restarts: true,
        shortSearch: 1,
        diveShare: 0,
        sliceWork: 1,
      },
    );
    expect(status).toBe("optimal");
    expect(dot({ indices: [...prices.keys()], coefficients: prices }, point!)).toBe(price);
    expect(-bound).toBeCloseTo(price, 2);
  }
  expect(rangesForRestart).toHaveReturnedWith(expect.any(Array));
});
