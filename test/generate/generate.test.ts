import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FAMILY_NAMES } from "../../src/generate/families.js";
import { generate } from "../../src/generate/generate.js";
import { Random } from "../../src/generate/random.js";
import { load, solve } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";

const solved = async (recipe, options = {}) => solve(await load(generate(recipe).text), options);
const dot = (left, right) => left.reduce((sum, value, index) => sum + value * right[index], 0);

describe.each(FAMILY_NAMES)("%s", (family) => {
  test("depends on the seed and on nothing else", () => {
    const dataOf = (seed) => generate({ family, n: 5, seed }).data;
    expect(dataOf(7)).toEqual(dataOf(7));
    expect(dataOf(7)).not.toEqual(dataOf(8));
  });

  test("is a model that both targets solve alike", async () => {
    const recipe = { family, n: 4, seed: 3, ...(family === "lot-sizing" && { m: 5 }) };
    const [native, milp] = [await solved(recipe), await solved(recipe, { target: "milp" })];
    expect(native.status).toMatch(
      family === "shifted" ? /^(in)?feasible$/ : /^(optimal|feasible)$/,
    );
    expect(milp.status).toBe(native.status);
    expect(milp.objective ?? 0).toBeCloseTo(native.objective ?? 0, 3);
  });
});

test("the generator is the Mersenne Twister, so a seed keeps its meaning", () => {
  // MT19937 with its reference seed 5489 starts with 3499211612; the library shifts it by 2^31.
  const first = new Random(5489).integer(0, 2 ** 32 - 1);
  expect(first % 2 ** 31).toBe(3499211612 % 2 ** 31);
});

test("a planted system has the asked sizes, and its solution meets each equation", async () => {
  const recipe = { family: "planted", n: 3, m: 4, k: 2, seed: 1 };
  const { a, b } = generate(recipe).data;
  expect([a.length, a[0].length, a[0][0].length]).toEqual([4, 2, 3]);
  expect(a.flat(2).every((entry) => Number.isInteger(entry) && Math.abs(entry) <= 99)).toBe(true);
  const { x } = (await solved(recipe)).values;
  a.forEach((pieces, j) => expect(Math.max(...pieces.map((row) => dot(row, x)))).toBeCloseTo(b[j]));
});

test("a job shop with one machine takes the sum of its durations", async () => {
  const recipe = { family: "job-shop", n: 4, m: 1, seed: 2 };
  const total = generate(recipe).data.duration.reduce((sum, [duration]) => sum + duration, 0);
  expect((await solved(recipe)).objective).toBeCloseTo(total);
});

test("the first line of a model is the command that writes it", () => {
  const { stdout } = qlac(["generate", "cost", "-n", "3", "--seed", "9"]);
  const words = stdout.split("\n")[0].split(" ").slice(2);
  expect(qlac(words).stdout).toBe(stdout);
});

test("a .json file gets the data alone", () => {
  const cwd = scratchFolder();
  qlac(["generate", "lcp", "-n", "2", "-o", "lcp.json"], { cwd });
  expect(Object.keys(JSON.parse(readFileSync(join(cwd, "lcp.json"), "utf8")))).toEqual(["M", "q"]);
});

test.each([
  [["lcp", "-k", "3"], 1, "has no size k"],
  [["planted", "-n", "100000"], 1, "limit"],
  [["planted", "--seed", "1.5"], 2, "whole number"],
  [["plant"], 2, "planted"],
])("generate %j is refused", (args, status, words) => {
  expect(qlac(["generate", ...args])).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(words),
  });
});
