import { describe, expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import type { SolveOptions } from "../../src/solve/options.js";
import type { Solution } from "../../src/solve/result.js";
import { modelOf } from "../support/model.js";
import { codesOf, solve } from "./support.js";

async function piecesOf(text: string, options: SolveOptions = {}): Promise<readonly Solution[]> {
  const { status, solutions } = await solve(text, { all: true, ...options });
  expect(["feasible", "optimal", "infeasible"], text).toContain(status);
  return solutions!;
}

function conditionOf({ values, inequalities }: Solution): string {
  const parts = inequalities ?? Object.entries(values).map(([name, value]) => `${name} = ${value}`);
  return parts.join(" and ") || "true";
}

const conditionsOf = async (text: string, options?: SolveOptions) =>
  (await piecesOf(text, options)).map(conditionOf).sort();

describe("pieces", () => {
  test.each<SolveOptions>([{}, { target: "milp" }])(
    "a square is its four sides (%j)",
    async (options) => {
      expect(await conditionsOf("var x, y in [-5, 5]; max(x, -x, y, -y) = 1", options)).toEqual([
        "x = -1 and y >= -1 and y <= 1",
        "x = 1 and y >= -1 and y <= 1",
        "y = -1 and x >= -1 and x <= 1",
        "y = 1 and x >= -1 and x <= 1",
      ]);
    },
  );

  test("a point on two pieces of a max is listed once", async () => {
    expect(await conditionsOf("var x, y; max(x, y, -x - y) = 2; x = y")).toEqual([
      "x = -1 and y = -1",
      "x = 2 and y = 2",
    ]);
  });

  test.each([
    "x = 1 or x in [0, 2] or x in [-1, 3]",
    "x in [-1, 3] or x in [0, 2] or x = 1",
    "x in [0, 2] or x in [-1, 3] or x in [-1, 3]",
  ])("what lies inside another piece goes: %s", async (condition) => {
    expect(await conditionsOf(`var x; ${condition}`)).toEqual(["x >= -1 and x <= 3"]);
  });

  test("a piece that lies in two others together, but in neither alone, stays", async () => {
    expect(await conditionsOf("var x; x <= 0 or x >= 0 or x in [-1, 1]")).toHaveLength(3);
  });

  test("helper columns are projected away", async () => {
    const [piece, ...others] = await piecesOf("var x, y; abs(x) + abs(y) <= 1");
    expect(others).toEqual([]);
    expect(piece.inequalities!.toSorted()).toEqual([
      "-x + y <= 1",
      "x + y <= 1",
      "x + y >= -1",
      "x - y <= 1",
    ]);
  });

  test("a point stays isolated though its helper columns can move", async () => {
    expect(await piecesOf("var x[1] in hull([[0], [1], [2]]); x_1 = 1")).toEqual([
      { values: { x: [expect.closeTo(1)] }, isolated: true },
    ]);
  });

  test("a projection with too many faces says so", async () => {
    const result = await solve("var x[9]; sum(abs(x)) <= 1", { all: true });
    expect(result.solutions).toHaveLength(1);
    expect(codesOf(result)).toEqual(["piece-not-projected"]);
  });

  test("a piece may be unbounded", async () => {
    expect(await conditionsOf("var x; abs(x) >= 1")).toEqual(["x <= -1", "x >= 1"]);
    expect(await piecesOf("var x")).toMatchObject([{ isolated: false, inequalities: [] }]);
  });

  test("a count has a piece for each smallest way to meet it", async () => {
    expect(await piecesOf("var x[12] in [0, 5]; count(x_i >= 1 for i in 1..12) >= 1")).toHaveLength(
      12,
    );
  });

  test.each([0, -9])(
    "a point at which both sides of 40 choices hold is not searched 2^40 times (from %i)",
    async (least) => {
      const text = `var x[40], w[40] in [${least}, 9]; x = w; forall i in 1..40: x_i = 0 or w_i = 0`;
      expect(await piecesOf(text, { timeLimit: 60 })).toMatchObject([{ isolated: true }]);
    },
  );

  test("an infeasible model has none", async () => {
    expect(await piecesOf("var x in [0, 1]; abs(x) = 2")).toEqual([]);
  });
});

describe("integers", () => {
  test("six queens can stand in four ways", async () => {
    const text = `var q[6] in 1..6
      forall i in 1..6, j in 1..6 where i < j: q_i != q_j and abs(q_i - q_j) != j - i`;
    const boards = (await piecesOf(text)).map(({ values }) => String(values.q));
    expect(boards.sort()).toEqual(["2,4,6,1,3,5", "3,6,2,5,1,4", "4,1,5,2,6,3", "5,3,1,6,4,2"]);
  });

  test("each value is a piece of its own", async () => {
    expect(await piecesOf("var n in 0..2; var x; 0 <= x <= n")).toMatchObject([
      { isolated: true },
      { isolated: false, values: { n: 1 } },
      { isolated: false, values: { n: 2 } },
    ]);
  });
});

describe("with an objective", () => {
  test("only the optimal set is listed", async () => {
    const text = "var x, y in [-5, 5]; max(x, -x, y, -y) = 1";
    expect(await conditionsOf(`${text}; maximize x`)).toEqual(["x = 1 and y >= -1 and y <= 1"]);
    expect(await conditionsOf(`${text}; maximize x + y`)).toEqual(["x = 1 and y = 1"]);
    expect(await piecesOf(`${text}; maximize abs(x) + abs(y)`)).toHaveLength(4);
  });

  test("a point that is only within the gap is not", async () => {
    const text = "var x; x = 10000000.5 or x = 10000000 or x = 10000001; minimize x";
    const result = await solve(text, { all: true });
    expect(result.solutions).toMatchObject([{ values: { x: 1e7 } }]);
    expect(result.objective).toBe(1e7);
  });

  test("an unbounded model stays so", async () => {
    expect((await solve("var x; abs(x) >= 1; minimize x", { all: true })).status).toBe("unbounded");
  });
});

describe("limits", () => {
  const ORTHANTS = "var x[3]; abs(x) = 1";

  test("--max-solutions says when it cut the list short", async () => {
    const result = await solve(ORTHANTS, { maxSolutions: 5 });
    expect([result.status, result.solutions!.length]).toEqual(["limit", 5]);
    expect(codesOf(result)).toEqual(["max-solutions"]);
    expect((await solve(ORTHANTS, { maxSolutions: 8 })).status).toBe("feasible");
  });

  test("it ends a list without end", async () => {
    const { solutions } = await solve("var n, m integer; n = 2*m", { maxSolutions: 20 });
    expect(new Set(solutions!.map(({ values }) => values.n)).size).toBe(20);
  });

  test("a time limit is a limit", async () => {
    const result = await solve("var x[60]; abs(x) = 1", { all: true, timeLimit: 0.5 });
    expect(result.status).toBe("limit");
  });
});

describe("on random models in the plane", () => {
  const GRID = Array.from({ length: 13 * 13 }, (_, k) => [
    (k % 13) / 2 - 3,
    Math.floor(k / 13) / 2 - 3,
  ]);

  function randomModel(random: Random): string {
    const form = () =>
      `(${random.integer(-2, 2)}*x + ${random.integer(-2, 2)}*y + ${random.integer(-2, 2)})`;
    const conditions = [
      () => `max(${form()}, ${form()}, ${form()}) = ${random.integer(0, 4)}`,
      () => `abs${form()} + abs${form()} <= 4`,
      () => `abs${form()} - abs${form()} >= ${form()}`,
      () => `(${form()} = 0 or ${form()} <= 0 or ${form()} = 0)`,
      () => `count(${form()} <= 0, ${form()} <= 0, ${form()} = 0) >= 2`,
    ];
    const condition = () => conditions[random.integer(0, conditions.length - 1)]();
    const type = random.integer(0, 3) === 0 ? "integer" : "";
    return `var x ${type} in [-3, 3]; var y in [-3, 3]; ${condition()} ${random.integer(0, 2) ? "and" : "or"} ${condition()}`;
  }

  test("the pieces make up the solution set, and none lies inside another", async () => {
    const random = new Random(1);
    for (let draw = 0; draw < 30; draw++) {
      const text = randomModel(random);
      const conditions = await conditionsOf(text);
      const [model, union] = [
        modelOf(text),
        modelOf(`var x, y; ${[...conditions, "false"].join(" or ")}`),
      ];
      const members = (of: typeof model) =>
        GRID.filter((point) => evaluatePoint(of, point).feasible);
      expect(members(union), text).toEqual(members(model));
      for (const [k, condition] of conditions.entries()) {
        for (const other of conditions.toSpliced(k, 1)) {
          const outside = await solve(`var x, y; ${condition}; not (${other})`, {
            branch: "index",
          });
          expect(outside.status, `${text}: ${condition} in ${other}`).toBe("feasible");
        }
      }
    }
  });
});
