import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../../src/dnf/lower.js";
import { loadInstance } from "../../src/load/load-instance.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { compileModel } from "../../src/solve/compile.js";
import { runs } from "../support/effort.js";
import { modelOf } from "../support/model.js";
import { LP, MPS } from "./files.js";
import { answerOf, convertedModel, fileModel } from "./support.js";

const SEED = 17;
const small = fc.integer({ min: -4, max: 4 });
const form = fc.tuple(small, small, small, small);
type Form = [number, number, number, number];

const textOf = ([a, b, c, d]: Form): string => `${a}*x + ${b}*y + ${c}*z + ${d}`;
const valueOf = ([a, b, c, d]: Form, [x, y, z]: number[]): number => a * x + b * y + c * z + d;
const VALUES = [-2, -1, 0, 1, 2, 3];
const POINTS = VALUES.flatMap((x) => VALUES.flatMap((y) => [0, 1].map((z) => [x, y, z])));

test("random models keep their optimum through export, import and convert", async () => {
  const model = fc.record({
    cost: form,
    sense: fc.constantFrom("minimize", "maximize"),
    clauses: fc.array(fc.array(fc.tuple(form, fc.boolean()), { minLength: 1, maxLength: 3 }), {
      maxLength: 4,
    }),
    format: fc.constantFrom("lp", "mps"),
    formulation: fc.constantFrom("bigm", "bigm-lp", "hull", "psplit", "indicator"),
  });
  const property = fc.asyncProperty(model, async ({ cost, sense, clauses, ...options }) => {
    const stated = clauses.map((parts) =>
      parts.map(([each, isEqual]) => `${textOf(each)} ${isEqual ? "=" : "<="} 0`).join(" or "),
    );
    const text = ["var x, y in -2..3; var z binary", ...stated, `${sense} ${textOf(cost)}`].join(
      "\n",
    );
    const values = POINTS.filter((point) =>
      clauses.every((parts) =>
        parts.some(([each, isEqual]) =>
          isEqual ? valueOf(each, point) === 0 : valueOf(each, point) <= 0,
        ),
      ),
    ).map((point) => valueOf(cost, point));
    const best = sense === "minimize" ? Math.min(...values) : Math.max(...values);
    const sign = sense === "maximize" && options.format === "mps" ? -1 : 1;
    const expected = values.length === 0 ? "infeasible" : expect.closeTo(sign * best, 6);

    const exported = (await compileModel(modelOf(text), options)).text;
    const file = `m.${options.format}`;
    expect(await answerOf(fileModel(file, exported))).toEqual(expected);
    expect(await answerOf(convertedModel(file, exported))).toEqual(expected);
  });
  await fc.assert(property, { seed: SEED, numRuns: runs(40, 1000) });
});

test("a damaged file gives a model that also converts, or an error with a place", () => {
  const samples = [
    ...Object.values(LP).map(({ text }) => ["m.lp", text]),
    ...Object.values(MPS).map(({ text }) => ["m.mps", text]),
  ];
  const words = [
    ...new Set(samples.flatMap(([, text]) => text.split(/(\s+)/))),
    "",
    "1e308",
    "-inf",
    "inf",
    "constructor",
    "ξ",
    "$",
    "[",
    ":",
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...words)), {
    minLength: 1,
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom(...samples), edits, ([file, text], changes) => {
    const parts = text.split(/(\s+)/);
    for (const [at, word] of changes) parts[at % parts.length] = word;
    const { model, diagnostics } = loadInstance(file, parts.join(""));
    if (!model) return void expect(diagnostics).toMatchObject([{ code: "bad-file", span: {} }]);
    lower(model);
    expect(convertedModel(file, parts.join("")).variables).toHaveLength(model.variables.length);
  });
  fc.assert(property, { seed: SEED, numRuns: runs(2000, 30_000) });
});

test("a quadratic row has its value, in the model and after convert", () => {
  const index = fc.integer({ min: 0, max: 2 });
  const terms = fc.array(fc.tuple(small, index, index), { maxLength: 6 });
  const property = fc.property(terms, fc.tuple(small, small, small), (products, point) => {
    const inside = products.map(([a, i, j]) => `+ ${a} x${i} * x${j}`).join(" ");
    const text = `min\n x0 + x1 + x2 + [ ${inside} ] / 2\nst\nend\n`;
    const value = products.reduce(
      (sum, [a, i, j]) => sum + (a * point[i] * point[j]) / 2,
      point[0] + point[1] + point[2],
    );
    for (const model of [fileModel("m.lp", text), convertedModel("m.lp", text)]) {
      expect(evaluatePoint(model, point).objective).toBeCloseTo(value, 9);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 300 });
});
