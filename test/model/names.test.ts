import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluatePoint } from "../../src/model/evaluate.js";
import { nested, valuesByName } from "../../src/model/values.js";
import { load, solve } from "../../src/index.js";
import { faultsOf, modelOf } from "../support/model.js";

const DATA = `set Towns = {"Oslo", "Hamar", "Bodø"}
set Lanes = {("Oslo", "Hamar"), ("Hamar", "Bodø"), ("Oslo", "Bodø")}
param size[Towns] = {"Bodø": 5, "Oslo": 70, "Hamar": 3}
param km[Lanes] default 9 = {("Oslo", "Hamar"): 1, ("Hamar", "Bodø"): 4}
`;

/** What a result would show for `let it…`. */
function shown(definition: string) {
  const found = modelOf(`${DATA}let it${definition}`).lets.get("it")();
  return nested(found, (position) => found.entries[position]);
}

const members = (set: string) => shown(` = [m for m in ${set}]`);

test.each([
  ['union({"b", "a"}, {"c", "a"}, {"d"})', ["b", "a", "c", "d"]],
  ['intersect(Towns, {"Bodø", "Oslo", "Rome"})', ["Oslo", "Bodø"]],
  ["without(1..5, {2}, 4..9)", [1, 3]],
  ["{j for (i, j) in Lanes}", ["Hamar", "Bodø"]],
  [
    'cross({"a"}, {(1, 2)}, 3..4)',
    [
      ["a", 1, 2, 3],
      ["a", 1, 2, 4],
    ],
  ],
  [
    "intersect(Lanes, cross({first(Towns)}, Towns))",
    [
      ["Oslo", "Hamar"],
      ["Oslo", "Bodø"],
    ],
  ],
  ['{last(Towns), next("Oslo", Towns), previous("Hamar", Towns)}', ["Bodø", "Hamar", "Oslo"]],
  ['{"say ""hi""", "e\u0301", "\u00e9"}', ['say "hi"', "\u00e9"]],
  ["keys(size)", ["Oslo", "Hamar", "Bodø"]],
])("the members of %s", (set, expected) => expect(members(set)).toEqual(expected));

test.each([
  [' = size["Oslo"] + km["Hamar", "Bodø"] + km["Oslo"]["Bodø"]', 83],
  [" = sum(km[lane] for lane in Lanes)", 14],
  [' = size·{"Hamar": 1, "Bodø": 10, "Oslo": 0}', 53],
  [' = size - {"Hamar": 1, "Bodø": 2, "Oslo": 0}', { Oslo: 70, Hamar: 2, Bodø: 3 }],
  [' = size·[len({t, "Oslo"}) for t in {"Bodø", "Hamar", "Oslo"}]', 86],
  [" = max(km) + min(2*size)", 15],
  [' = [("Oslo", "Bodø") in Lanes, ("Bodø", "Oslo") in Lanes, 1 != "1"]', [true, false, true]],
  ["[(i, j) in Lanes] = size_i*km_i_j", { Oslo: { Hamar: 70, Bodø: 630 }, Hamar: { Bodø: 12 } }],
  ['[t in {"a"}, 2025..2026] = [1, 2]', { a: [1, 2] }],
  ["[i in 1..3, j in 1..i] = 10*i + j", [[11], [21, 22], [31, 32, 33]]],
  ["[i in 1..2, j in 1..2 where i != j] = i", [{ 2: 1 }, { 1: 2 }]],
  ['[{"a", "b"}, {"c"}] = {("a", "c"): 1, ("b", "c"): 2}', { a: { c: 1 }, b: { c: 2 } }],
  [
    ' = transpose({"a": {"x": 1, "y": 2}, "b": {"y": 3, "x": 4}})',
    { x: { a: 1, b: 4 }, y: { a: 2, b: 3 } },
  ],
  [' = {"a": {"x": 1, "y": 2}}*{"y": 10, "x": 1}', { a: 21 }],
  [' = if len(Towns) > 3 then 1/0 else if true then "b" else "c"', "b"],
  [' = assert(size >= 0, "no", position("Bodø", Towns))', 3],
])("let it%s", (definition, expected) => expect(shown(definition)).toEqual(expected));

test("`__proto__` is a key like any other", () => {
  const model = modelOf('var x[{"__proto__", "=1+1"}, {"constructor"}]');
  expect(JSON.stringify(valuesByName(model, [1, 2]).x)).toBe(
    '{"__proto__":{"constructor":1},"=1+1":{"constructor":2}}',
  );
});

test.each([
  ["var x[t in Towns] in [0, size[t]]", ['x["Oslo"] 0 70', 'x["Hamar"] 0 3', 'x["Bodø"] 0 5']],
  [
    'var x[{"Bodø", "Oslo", "Hamar"}] <= size',
    ['x["Bodø"] -Infinity 5', 'x["Oslo"] -Infinity 70', 'x["Hamar"] -Infinity 3'],
  ],
  ['var x[(i, j) in Lanes, 1..1 where i = "Hamar"] >= 1, <= km[i, j]', ['x["Hamar","Bodø",1] 1 4']],
  ["var x[Towns] in [1, size]", ['x["Oslo"] 1 70', 'x["Hamar"] 1 3', 'x["Bodø"] 1 5']],
  ["var x, y[1] <= 2.5 >= -1.5 integer", ["x -1 2", "y[1] -1 2"]],
])("%s", (declaration, expected) => {
  const { variables, constraints } = modelOf(DATA + declaration);
  expect(variables.map(({ name, lower, upper }) => `${name} ${lower} ${upper}`)).toEqual(expected);
  expect(constraints).toEqual([]);
});

test.each([
  ['size["Olso"] >= 1', "no-such-key", 'did you mean "Oslo"?'],
  ['km["Bodø", "Oslo"] >= 1', "no-such-key", '("Bodø", "Oslo")'],
  ['km["Oslo"] >= 1', "no-such-key", "2 parts"],
  ["size[1] >= 1", "no-such-key", '"Oslo", "Hamar"'],
  ['size + {"Oslo": 1, "Hamar": 1, "Rome": 1} >= 0', "different-keys", '"Rome"'],
  ["size·[1, 2, 3] >= 0", "different-keys", "numbered from 1"],
  ["param a[1..2] = 1; var x[0..1]; x <= a", "different-keys", "0"],
  ["param a[Towns] = [1, 2, 3]", "different-keys", "position"],
  ['param a[Towns] = {"Oslo": 1}', "missing-entry", 'a["Hamar"]'],
  ['param a[Towns] default 0 = {"oslo": 1}', "no-such-key", '"Oslo"'],
  ['param a = {"k": 1, "k": 2}', "duplicate-key", '"k"'],
  ['set S in Towns = {"Rome"}', "no-such-member", '"Rome"'],
  ['let a = previous("Oslo", Towns)', "no-such-member", "first"],
  ['set S = {"a", ("b", "c")}', "shape-mismatch", "one length"],
  ["forall (i, j) in Towns: true", "shape-mismatch", "2 parts"],
  ['"a" < "b"', "wrong-type", "position"],
  [
    'forall t in Towns: assert(size[t] > 3, "too small")',
    "assertion-failed",
    'too small (t = "Hamar")',
  ],
  ['var x; assert(x > 3, "too small")', "not-constant", "constraint"],
  ["var k integer; [1, inf][k] >= 0", "undefined-value", "finite"],
  ['sum(km[i, j] for (i, j) in Lanes where i = "Olso") >= 0', "unmatched-key", '"Oslo"'],
  ["set S", "missing-data", "members"],
  ["param ends = [2, 5]; var x in ends", "list-as-interval", "interval"],
  ["var s[0..2]; let w = 2*s; w_1 = 0", "index-shift", "starts at 0"],
  ["forall i in Towns: sum(km[i, j] for (i, j) in Lanes) >= 0", "index-hidden", "where"],
])("%s is one %s", (text, code, words) => {
  const faults = faultsOf(DATA + text);
  expect(faults).toMatchObject([{ code, line: 5 }]);
  expect(`${faults[0].message} ${faults[0].hint}`).toContain(words);
});

test.each([
  "var if, then, else, default\nif + then >= 2\nelse - default <= 1\nthen - 1 <= if",
  "def if(a) = a\nvar then\nif(then) <= 1\nthen >= 0",
  "set else = 1..2\nvar x[else]\nforall i in else {\n x_i >= 0\n}",
  "param first = 1\nvar next[2], keys, assert\ndef cross(a) = a\ncross(next_first) <= keys + assert",
  'import "std/piecewise"\nparam at = 1\nvar jump[2]\njump_at <= 1',
  'def sos1(a) = a\nimport "std/discrete"\nvar sos2\nsos1(sos2) <= 1',
])("no word is reserved in %j", (text) => expect(faultsOf(text)).toEqual([]));

describe.each(["native", "milp"] as const)("on the target %s", (target) => {
  const optimum = async (text: string) => {
    const { status, objective } = await solve(await load(text), { target });
    return objective ?? status;
  };

  test.each([
    ["var k integer\nminimize [5, 2, 7][k] + k", 4],
    ["var k integer\nmaximize k + 0*[5, 2, 7][k]", 3],
    ["var i, j integer\nmaximize [[1, 9], [4, 3, 8]][i, j] - 2*j", 5],
    ["param a[{2, 5}] = {2: 7, 5: 1}\nvar k integer\nminimize a[k] + k", 6],
    ["var k integer\nvar x[0..1] in [1, 4]\nx_1 >= 3\nminimize x[k - 1] - k", 0],
    ["var k integer\nvar x in [0, 9]\nnot [x <= 4, x <= 2][k]\nminimize k", 1],
    ["var x in [0, 10]\nminimize if x >= 4 then 20 - x else 3*x + 11", 10],
    ["var x in [0, 10]\nvar b binary\nif b then x >= 7 else x >= 9\nminimize x + b", 8],
    ["var x, y in [0, 9]\n(x, y) in {(1, 5), (4, 1), (3, 3)}\nminimize x + y", 5],
  ])("%j has the optimum %d", async (text, expected) => {
    expect(await optimum(text)).toBeCloseTo(expected, 6);
  });
});

describe("a look-up", () => {
  const WHERES = [
    "(i, j) in Arcs where i = n",
    "(i, j) in Arcs where j > 2 and n = j and i != 4",
    "(i, j) in Arcs where (j, i) = (n, mod(n, 3))",
    "(i, j) in Arcs where i > 0 and 12/i = n",
    "(i, j) in Arcs where i + n = j",
    "(i, j) in Arcs where i = 0.1*n*10",
    "i in 0..9, j in 0..9 where i = n and (j, i) in Arcs",
    "i in 0..1, j in 0..9 where (n, j) in Arcs and j in {3, n, 1}",
    "i in 0..n, j in i..12 where j - i = n",
  ];

  test.each(WHERES)("gives what a scan of %s gives, in order", (binders) => {
    const node = fc.integer({ min: 0, max: 9 });
    const arcLists = fc.array(fc.tuple(node, node), { minLength: 10, maxLength: 60 });
    for (const arcs of fc.sample(arcLists, { seed: 3, numRuns: 8 })) {
      const found = (filter: string) =>
        modelOf(`set Arcs = {${arcs.map((arc) => `(${arc})`)}}
          let it[n in 0..9] = [(i, j) for ${binders.replace(/where (.*)/, filter)}]`).lets.get(
          "it",
        )();
      expect(found("where $1")).toEqual(found("where ($1) or false"));
    }
  });

  test.each([
    "sum(flow[i, j] for (i, j) in Arcs where i = n)",
    "sum(flow[a] for a in Arcs where tail[a] = n)",
    "sum(flow[n, j] for j in Nodes where (n, j) in Arcs)",
  ])("keeps %s for 6,000 nodes within the limit on steps", (outflow) => {
    const model = modelOf(`set Nodes = 1..6000
      set Arcs in cross(Nodes, Nodes) = {(n, mod(n*k, 6000) + 1) for n in Nodes, k in 1..2}
      param tail[(i, j) in Arcs] = i
      var flow[Arcs]
      forall n in Nodes where n < 6000: ${outflow} = 2`);
    expect(
      evaluatePoint(
        model,
        model.variables.map(() => 1),
      ).feasible,
    ).toBe(true);
  });
});
