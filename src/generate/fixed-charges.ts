import type { Family } from "./family.js";

/** The line's capacity and the plants' supply exceed the demand by this factor. */
const SPARE = 1.5;

const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

export const lotSizing: Family = {
  summary: "lot sizing for n items over m periods, with set-up costs and one shared line",
  otherSizes: () => ({ m: 12 }),
  numberCount: ({ n, m }) => n * (m + 2),
  draw: ({ n, m }, random) => {
    const demand = random.matrix(n, m, 0, 100);
    // The line must keep up with the demand so far in every period, the first included.
    const rates = demand[0].map(
      (_, t) => total(demand.map((row) => total(row.slice(0, t + 1)))) / (t + 1),
    );
    const capacity = Math.ceil(
      rates.reduce((most, rate) => Math.max(most, rate), SPARE * rates[m - 1]),
    );
    return { demand, capacity, setup: random.vector(n, 100, 500), holding: random.vector(n, 1, 3) };
  },
  model: `set Items = 1..len(demand)
set Periods = 1..len(demand[1])

var make[Items, Periods], paid[Items, Periods] in [0, inf]
var stock[Items, 0..len(Periods)] in [0, inf]

forall i in Items: stock[i, 0] = 0
forall i in Items, t in Periods {
  stock[i, t - 1] + make[i, t] = demand[i, t] + stock[i, t]
  make[i, t] = 0 or paid[i, t] >= setup[i]
}
forall t in Periods: sum(make[i, t] for i in Items) <= capacity

minimize sum(paid) + sum(holding[i]*sum(stock[i]) for i in Items)`,
};

export const fixedCharge: Family = {
  summary: "transport from n plants to m markets, with a fixed charge for each route that is used",
  otherSizes: (n) => ({ m: n }),
  numberCount: ({ n, m }) => 2 * n * m + n + m,
  draw: ({ n, m }, random) => {
    const demand = random.vector(m, 10, 50);
    const shares = random.vector(n, 10, 50);
    const scale = (SPARE * total(demand)) / total(shares);
    return {
      supply: shares.map((share) => Math.ceil(scale * share)),
      demand,
      charge: random.matrix(n, m, 100, 400),
      price: random.matrix(n, m, 1, 10),
    };
  },
  model: `set Plants = 1..len(supply)
set Markets = 1..len(demand)

var ship[Plants, Markets], cost[Plants, Markets] in [0, inf]

forall i in Plants: sum(ship[i]) <= supply[i]
forall j in Markets: sum(ship[i, j] for i in Plants) = demand[j]
forall i in Plants, j in Markets:
  ship[i, j] = 0 or cost[i, j] >= charge[i, j] + price[i, j]*ship[i, j]

minimize sum(cost)`,
};
