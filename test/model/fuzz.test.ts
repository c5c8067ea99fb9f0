import fc from "fast-check";
import { expect, test } from "vitest";
import { lower } from "../../src/dnf/lower.js";
import { analyseModel } from "../../src/model/analyse.js";
import { BUILTINS } from "../../src/model/builtins.js";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { loadModelText } from "../../src/load/load-model.js";
import { hasErrors } from "../../src/syntax/diagnostic.js";
import { runs } from "../support/effort.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? runs(250, 3000));
const PRELUDE = `param A = [[1, 2], [3, -4]]; param v = [1, 2]; param R = [[], [1], 2]
  set S = 1..2; var x[2], y in [-3, 3]; var b binary; def f(a) = a - 1; var k integer in [0, 5]
  set T = {"a", "b"}; set P = {("a", 1), ("b", 2)}; param c[T] = {"a": 1, "b": 2}; var w[P] in [0, 1]\n`;

const atom = fc.constantFrom(
  ..."0 1 2 -1 0.5 1e308 inf true A v R S x y b i t x_1 x_i A_i [] {} [0,1] [-1,1]^2".split(" "),
  ...'k T P c w "a" ("a",1)'.split(" "),
);
const operator = fc.constantFrom(..."+ - * / ^ .. = <= < != in and or xor => <=>".split(" "));
const callee = fc.constantFrom("f", "max", "min", "sum", ...BUILTINS.keys());
const fill = (template, ...parts) => fc.tuple(...parts).map((values) => template(...values));

const { expression, binders } = fc.letrec((tie) => {
  const inner = tie("expression");
  const list = fc.array(inner, { minLength: 1, maxLength: 2 });
  return {
    binders: fill(
      (index, set) => `${index} in ${set}`,
      fc.constantFrom("i", "t", "(i, t)"),
      fc.oneof(fc.constantFrom("S", "P", "[0, 1]", "ball(v, 1)", "simplex(2)"), atom),
    ),
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      { arbitrary: atom, weight: 4 },
      {
        arbitrary: fill((left, by, right) => `(${left} ${by} ${right})`, inner, operator, inner),
        weight: 3,
      },
      { arbitrary: fill((name, args) => `${name}(${args})`, callee, list), weight: 3 },
      fill((name, body, over) => `${name}(${body} for ${over})`, callee, inner, tie("binders")),
      fill(
        (entries, [open, close]) => open + entries + close,
        list,
        fc.constantFrom("[]", "{}", "()"),
      ),
      fill((test, one, other) => `(if ${test} then ${one} else ${other})`, inner, inner, inner),
      fill((key, value) => `{${key}: ${value}}`, atom, inner),
      fill((target, indices) => `(${target})[${indices}]`, inner, list),
      fill(
        (word, body) => `(${word} ${body})`,
        fc.constantFrom("not", "-", "exists t in v:"),
        inner,
      ),
    ),
  };
});

const statement = fc.oneof(
  fill(
    (word, value) => `${word} ${value}`,
    fc.constantFrom(
      "",
      "minimize",
      "var z[2] in",
      "var z in",
      "let z =",
      "x in",
      "var z[T] <=",
      "param z[P] default 0 =",
      "let z[i in T, 2] =",
      "set Z in P =",
    ),
    expression,
  ),
  fill((size) => `var z[${size}] integer`, fc.oneof(expression, binders)),
  fill(
    (over, left, by, right) => `forall ${over}: ${left} ${by} ${right}`,
    binders,
    expression,
    operator,
    expression,
  ),
  fill((body, over) => `max(${body}) = 1 over ${over}`, expression, binders),
);

function hasOnlyFiniteNumbers(model) {
  const forms = [];
  JSON.stringify(model, (key, value) => {
    if (value?.coefficients) forms.push(value);
    return key === "origin" ? undefined : value;
  });
  return forms.every(({ coefficients, constant }) =>
    [constant, ...coefficients].every(Number.isFinite),
  );
}

test("any statement gives a sound model or an error with a place", () => {
  let models = 0;
  const property = fc.property(statement, (line) => {
    const text = `${PRELUDE}param i = 1; param t = 2\n${line}`;
    const { model, diagnostics } = loadModelText(text);
    expect(model === undefined).toBe(hasErrors(diagnostics));
    expect(diagnostics.every(({ span }) => span)).toBe(true);
    expect(analyseModel({ name: "model.qla", text }).symbols.every(({ summary }) => summary)).toBe(
      true,
    );
    if (!model) return;
    models++;
    expect(hasOnlyFiniteNumbers(model)).toBe(true);
    expect(lower(model).program.variableCount).toBe(model.variables.length);
    const ones = model.variables.map(() => 1);
    expect(evaluatePoint(model, ones).residual).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 3, numRuns: RUNS });
  expect(models).toBeGreaterThan(RUNS / 20);
});
