import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { check, compare, compile, load, QlacError, resultFile, solve } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";
import { ENDLESS_SEARCH, SLOW_TO_LOAD } from "../support/slow-models.js";

const GAP = "param b\nvar x in [0, 10]\nx <= 2 or x >= 8\nminimize abs(x - b)";

/** Timers fire in order however busy the machine is, so this does not depend on its speed. */
async function settlesWithin100Milliseconds(call: Promise<unknown>): Promise<boolean> {
  const settled = call.then(
    () => true,
    () => true,
  );
  return Promise.race([settled, sleep(100, false)]);
}

describe.each([{ worker: false }, { worker: true }])("with %o", ({ worker }) => {
  test("every function gives its answer", async () => {
    const model = await load(GAP, { data: { b: 6 }, worker });
    const result = await solve(model);
    expect(result).toMatchObject({ status: "optimal", objective: 2, values: { x: 8 } });
    expect(new TextDecoder().decode(await resultFile(result, "csv"))).toMatch(/x,.*8/);
    expect(await check(model, { x: 5 })).toMatchObject({ satisfied: false });
    expect((await compile(model)).text).toContain("Minimize");
    expect(await solve(model, { with: ["x <= 7"] })).toMatchObject({ objective: 4 });
    expect(await solve(await load(model, { data: { b: 3 } }))).toMatchObject({ objective: 1 });

    const counts: number[] = [];
    const comparison = await compare(model, { onRun: ({ runs }) => counts.push(runs.length) });
    expect(comparison.runs.map(({ objective }) => objective)).toEqual([2, 2]);
    expect(counts).toEqual([1, 2]);
  });

  test("imports and data can be files in memory", async () => {
    const files = {
      "m/lib.qla": "param c = 2",
      "m/a.csv": "3,5",
      "b.json": new TextEncoder().encode('{"b": 1}'),
    };
    const text = 'import "./lib.qla"\nparam a, b\nvar x\nx = c*sum(a) + b';
    const model = await load(text, {
      file: "m/main.qla",
      files,
      dataFiles: ["a=m/a.csv", "b.json"],
      worker,
    });
    expect((await solve(model)).values).toEqual({ x: 17 });
  });

  test("a fault is a QlacError with its place", async () => {
    const failure = await load("var speed\nsped <= 3", { worker }).catch((thrown) => thrown);
    expect(failure).toBeInstanceOf(QlacError);
    expect(failure.diagnostics).toMatchObject([{ code: "unknown-name", line: 2 }]);
  });

  test("the time limit ends loading", async () => {
    await expect(load(SLOW_TO_LOAD, { timeLimit: 0.01, worker })).rejects.toMatchObject({
      diagnostics: [{ code: "time-limit" }],
    });
  });

  test.each(["native", "milp"] as const)(
    "each point of the %s target is better, and the last is the answer",
    async (target) => {
      const [weights, worths] = [
        [12, 7, 11, 8, 9],
        [24, 13, 23, 15, 16],
      ];
      const text = `var x[5] binary\n[${weights}]·x <= 26\nmaximize [${worths}]·x`;
      const seen: number[] = [];
      await solve(await load(text, { worker }), {
        target,
        onPoint({ objective, values }) {
          const total = (row: number[]) =>
            row.reduce((sum, entry, k) => sum + entry * values.x[k], 0);
          expect([total(weights) <= 26, total(worths)]).toEqual([true, objective]);
          seen.push(objective);
        },
      });
      expect(seen).toEqual([...new Set(seen)].sort((a, b) => a - b));
      expect(seen.at(-1)).toBe(51);
    },
  );

  test("a callback's exception rejects the call", async () => {
    const onPoint = () => {
      throw new RangeError("mine");
    };
    const model = await load(GAP, { data: { b: 6 }, worker });
    await expect(solve(model, { onPoint })).rejects.toThrow("mine");
  });
});

describe("an abort takes effect within 100 ms", () => {
  test("while a model loads", async () => {
    const stopper = new AbortController();
    const loading = load(SLOW_TO_LOAD, { worker: true, signal: stopper.signal });
    await sleep(200);
    stopper.abort();
    expect(await settlesWithin100Milliseconds(loading)).toBe(true);
    await expect(loading).rejects.toMatchObject({ name: "AbortError" });
  });

  test("in a search, which leaves other calls alone", async () => {
    const model = await load(ENDLESS_SEARCH, { worker: true });
    const stopper = new AbortController();
    let solving: ReturnType<typeof solve>;
    await new Promise(
      (onProgress) => (solving = solve(model, { signal: stopper.signal, threads: 1, onProgress })),
    );
    const compiling = compile(model, { target: "dnf" });
    stopper.abort();
    expect(await settlesWithin100Milliseconds(solving)).toBe(true);
    expect((await solving).status).toBe("limit");
    expect((await compiling).text).toContain("# Columns");
  });
});

test("a model stays as it was loaded, in whichever worker it is loaded again", async () => {
  const folder = scratchFolder({ "lib.qla": "param a = 1" });
  const data = { b: [10] };
  const text = 'import "./lib.qla"\nparam b\nvar x\nx = a + b_1';
  const model = await load(text, { file: join(folder, "main.qla"), data, worker: true });
  writeFileSync(join(folder, "lib.qla"), "param a = 2");
  data.b[0] = 20;
  const results = await Promise.all([solve(model), solve(model)]);
  expect(results.map(({ values }) => values)).toEqual([{ x: 11 }, { x: 11 }]);
});

test("the time limit cuts maximisations short, in loading and in the check of a start", async () => {
  // The function is constant, which intervals cannot see, so each maximum takes all its effort.
  const flat = "(sin(k*t_1*t_2)^2 + cos(k*t_1*t_3)^2 + sin(k*t_1*t_3)^2 + cos(k*t_1*t_2)^2)";
  const cube = "t in box([-2, -2, -2], [2, 2, 2])";
  await expect(
    load(`param k = 9\nparam c = max(${flat} for ${cube})`, { timeLimit: 0.05 }),
  ).rejects.toMatchObject({
    diagnostics: [{ code: "time-limit" }],
  });
  const model = await load(
    `var x in [0, 1]\nforall k in 1..60: max(x*${flat} for ${cube}) <= 1\nmaximize x`,
  );
  // The start is a solution, so it would be the answer if its check had been left to finish.
  const { status, values } = await solve(model, { start: { x: 0.1 }, timeLimit: 0.5 });
  expect([status, values]).toEqual(["limit", undefined]);
});

test("the command's time limit covers loading", () => {
  const { status, stdout } = qlac(["solve", "-", "--time-limit", "0.01", "--json"], {
    input: SLOW_TO_LOAD,
  });
  expect(JSON.parse(stdout)).toMatchObject({
    status: "limit",
    diagnostics: [{ code: "time-limit" }],
  });
  expect(status).toBe(3);
});
