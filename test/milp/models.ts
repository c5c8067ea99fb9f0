/** Small models whose answers can be worked out on paper. */
export const MODELS: Record<string, { text: string; answer: number | "infeasible" }> = {
  "a gap in a range": {
    text: "var x in [0, 10]; x <= 2 or x >= 6; minimize abs(x - 4.5)",
    answer: 1.5,
  },
  "a maximum with a constant": { text: "var x in [0, 4]; maximize 2*x + 7", answer: 15 },
  "the faces of a max-equation": {
    // On the first face the sum is 2; on the second it is at least 5 − 2·3.
    text: `var x[3] in [-3, 3]
      max(x_1 + x_2 + x_3 + 3, x_1 - x_2 + x_3, x_2 - 2*x_1 + x_3 - 20) = 5
      minimize sum(x)`,
    answer: -1,
  },
  "faces on both sides of one form": {
    text: "var x[3] in [0, 3]; abs(x_1 + x_2 - x_3) = 2; minimize x_1 + x_2 + 0.5*x_3",
    answer: 1,
  },
  "negative and one-sided bounds": {
    text: `var x in [-inf, -4]; var n integer in [-inf, 6]; var k integer in [0, inf]; var z
      x + k >= -2; 2*n - z >= -7; z = 0.5*x; 2*k + x <= 6; k + z <= 2.5
      minimize x + n`,
    // k <= 2.5 − x/2 and k >= −2 − x allow x = −9 at k = 7, and then 2n >= −11.5.
    answer: -14,
  },
  "an integer far from zero and without bounds": {
    text: "var n, m integer; n + m >= 7.5; n - m >= -130.5; minimize 2*n",
    // n >= −61.5, and n = −61 has m = 69.
    answer: -122,
  },
  "a finite domain": { text: "var s in {1.5, 4, 7.25}; minimize abs(s - 4.7)", answer: 0.7 },
  "the model's own binaries": {
    text: `var a, b binary; var x in [0, 9]
      a and b => x <= 1; a => x <= 6; a or b
      maximize x + 4*a + 2*b`,
    answer: 11,
  },
  "a rectifier": {
    text: "var x in [-4, 3]; let r = max(2*x + 1, 0); maximize r - 1.5*x + max(r - 6, 0)",
    answer: 6,
  },
  "bounds that only two rows imply together": {
    text: `var x, y; -4 <= x + y <= 4; -4 <= x - y <= 4
      x <= -3 or x >= 3.5; maximize y`,
    answer: 1,
  },
  "free variables whose difference the disjuncts bound": {
    text: "var x, y; x - y = 1 or x - y = 5; y >= 2; minimize 2*y + abs(x - y - 4)",
    answer: 5,
  },
  "names that files dislike": {
    text: `var end, e1, E2, inflow, nanny, free, st, RHS, BOUND, NAME, objective, цена in [0, 1]
      var x[-1..0], x_1_ in [0, 1]
      bounds: end + e1 + E2 + inflow + nanny + free + st + RHS + BOUND + NAME <= 9.5
      maximize end + e1 + E2 + inflow + nanny + free + st + RHS + BOUND + NAME + objective + цена +
        sum(x) + x_1_`,
    answer: 14.5,
  },
  "no variables": { text: "minimize 3", answer: 3 },
  "no objective": { text: "var x, unused in [0, 5]; x <= 1 or x >= 4", answer: 0 },
  "a row without variables": { text: "var x in [0, 9]; x - x >= 1", answer: "infeasible" },
  "an empty range of integers": { text: "var n integer in [0.2, 0.8]", answer: "infeasible" },
  "an infeasible LP": {
    text: "var x, y, z; x - y >= 1; y - z >= 1; z - x >= 1; minimize x",
    answer: "infeasible",
  },
  "infeasible, with a feasible relaxation": {
    text: "var x, y in [-1, 1]; abs(x) = 1; abs(y) = 1; abs(x + y) <= 0.5; abs(x - y) <= 1",
    answer: "infeasible",
  },
};

export const AWKWARD: Record<string, { text: string; answer: number }> = {
  "costs below the dual tolerance": {
    // Too large for a routine audit. Every other variable is at its bound.
    text: `var x[12000] in [0, 1e6]; forall i in 1..11999: x[i] + x[i+1] <= 1e6
      maximize 5e-8*sum(x)`,
    answer: 300,
  },
  "a penalty beside small costs": {
    text: "var x, y, s in [0, 1e6]; x + y + s >= 1e6; minimize 0.01*y + 0.0105*x + 1e10*s",
    answer: 10000,
  },
  "huge coefficients": {
    text: "var x, y in [0, 10]; 1e15*x + 2e15*y <= 7e15; maximize x + 3*y",
    answer: 10.5,
  },
  timestamps: {
    text: `var s, t in [1700000000, 1700086400]; s + 100.1234567 <= t or t + 100 <= s
      minimize max(s, t) - 1700000000`,
    answer: 100,
  },
  "a limit that is missed by one": {
    text: "var a, b binary; 3000000001*a + 3000000002*b <= 6000000002; maximize a + b",
    answer: 1,
  },
};

function denseRows(): number[][] {
  let state = 1;
  const draw = (): number => (state = (state * 48271) % 2147483647) % 100;
  return Array.from({ length: 6 }, () => Array.from({ length: 48 }, draw));
}

/** Too large for an audit, and no solver's first point is its optimum. */
export function knapsacks(): string {
  let state = 7;
  const draw = (count: number): number => (state = (state * 48271) % 2147483647) % count;
  const weights = Array.from({ length: 10 }, () =>
    Array.from({ length: 150 }, () => 1 + draw(1000)),
  );
  const values = weights[0].map((_, j) => weights.reduce((sum, row) => sum + row[j], draw(5000)));
  return `var x[150] binary; ${JSON.stringify(weights)}*x <= 18000; maximize ${JSON.stringify(values)}·x`;
}

/** Market split: dense 0-1 equations, on which LP-based solvers need hours. */
export function marketSplit(): string {
  return `param a = ${JSON.stringify(denseRows())}
    var x[48] binary
    minimize sum(abs(a_i·x - floor(sum(a_i) / 2)) for i in 1..6)`;
}

/** The same with a known solution, and with a choice. */
export function plantedSplit(): { text: string; solution: number[] } {
  const x = Array.from({ length: 48 }, (_, j) => Number((j * j) % 7 < 2));
  const text = `param a = ${JSON.stringify(denseRows())}
    var x[48] binary; var y in [0, 9]
    a*x = a*${JSON.stringify(x)}
    y <= 1 or y = 4 or y >= 7`;
  return { text, solution: [...x, 4] };
}
