import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../support/effort.js";
import { read } from "./support.js";

const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

describe("a parameter over one set", () => {
  const MODEL = "set Plants\nparam capacity[Plants]\nlet it = 1*capacity";
  const it = { Lyon: 1200.5, "Nowy Sącz": 10 };

  test.each([
    ["Plant,Capacity\nLyon,1200.5\nNowy Sącz,10"],
    ["Note,CAPACITY,Staff,plants\nnew,1200.5,3,Lyon\n,10,4,Nowy Sącz"],
    ["Capacity\nAs of May, 2025\n\nSite;Capacity (t)\nLyon;1.200,5\n Nowy Sącz ;10\n;\n"],
    ['Version,3\n\nSite,capacity\nLyon,"1,200.5"\nSite,capacity\nNowy Sa\u0328cz,10'],
    ["```csv\nPlant,Capacity\n,t\nLyon,1200.5\nNowy Sącz,10\n```"],
    [",Site,capacity\n0,Lyon,1200.5\n1,Nowy Sącz,10"],
    ['Plant capacity\nLyon 1200.5\n"Nowy Sącz" 10'],
  ])("is found by the header of %j", async (text) => {
    expect(await read(MODEL, { "a.csv": text })).toEqual({ it, diagnostics: [] });
    expect(await read(MODEL, { "capacity=a.csv": text })).toEqual({ it, diagnostics: [] });
  });

  test.each([
    ["Lyon,1200.5\nNowy Sącz,10", []],
    ["Lyon;1200,5\nNowy Sącz;10", []],
    ["Our sites\nSite\tTonnes\tNote\nLyon\t1200.5\told\nNowy Sącz\t10", []],
    ["Tonnes,Plant\n1200.5,Lyon\n10,Nowy Sącz", []],
    ["Lyon,Nowy Sącz\n1200.5,10", []],
    ["Site,Max,Min\nLyon,1200.5,0\nNowy Sącz,10,0", ["warning"]],
    ["Site,t\nLyon,1200.5\nNowy Sącz,10\nTotal,1210.5\n\nSource: the plants", ["note", "note"]],
  ])("is read from %j under its name", async (text, severities) => {
    const diagnostics = severities.map((severity) => ({ severity, code: "table-layout" }));
    expect(await read(MODEL, { "capacity=a.csv": text })).toMatchObject({ it, diagnostics });
  });

  test.each([
    [{ capacity: it }],
    [{ capacity: new Map(Object.entries(it)), Plants: new Set(["Nowy Sącz", "Lyon"]) }],
    [{ capacity: Object.entries(it) }],
    [{ capacity: Object.entries(it).map(([plant, tonnes]) => ({ tonnes, plant })) }],
    [{ sites: Object.entries(it).map(([name, Capacity]) => ({ name, Capacity, open: true })) }],
  ])("comes from a program as %j", async (data) => {
    expect(await read(MODEL, {}, data)).toEqual({ it, diagnostics: [] });
  });

  test.each([
    ["1\n2.5", [1, 2.5]],
    ["1\n007", ["1", "007"]],
    ["1\n1E3", ["1", "1E3"]],
    ["'=1+1\n__proto__\n's-Hertogenbosch", ["=1+1", "__proto__", "'s-Hertogenbosch"]],
    ["Plant 1\nWashington, DC\nPlant 2", ["Plant 1", "Washington, DC", "Plant 2"]],
  ])("the keys %j are the members %j", async (keys, members) => {
    const { it } = await read("set S\nlet it = [m for m in S]", { "S=a.csv": `S\n${keys}` });
    expect(it).toEqual(members);
  });
});

describe("a parameter over two sets", () => {
  const MODEL = `set Products
    set Weeks = 1..2
    param demand[Products, Weeks] default 0
    let it = 1*demand`;
  const it = { bolt: [3, 0], nut: [5, 7] };

  test.each([
    "Product,Week,Demand\nbolt,1,3\nnut,2,7\nNUT,1,5\nbolt,2,",
    "Qty,Week,Product\n3,1,bolt\n7,2,nut\n5,1.0,nut",
    "Item,Wk,Pieces\nbolt,1,3\nnut,2,7\nnut,1,5",
    "bolt,1,3\nnut,2,7\nnut,1,5",
    ",2,1\nbolt,,3\nnut,7,5",
    "Demand,1,2\nbolt,3\nnut,5,7",
    "Demand in pieces\nItem,1,2,Note\nbolt,3,,soon\nnut,5,7,",
    "Week,bolt,nut\n2,,7\n1,3,5",
    ",bolt,nut\n1,3,5\n2,,7",
  ])("is read from %j", async (text) => {
    expect(await read(MODEL, { "demand=a.csv": text })).toEqual({ it, diagnostics: [] });
  });

  test.each([
    '{"demand": {"bolt": [3, null], "nut": {"2": 7, "1": 5}}}',
    '{"demand": [["bolt", 1, 3], ["nut", 2, 7], ["nut", 1, 5]], "Products": ["bolt", "nut"]}',
    '{"demand": [{"week": 1, "product": "bolt", "n": 3}, {"product": "nut", "week": 1, "n": 5}, {"product": "nut", "week": 2, "n": 7}]}',
  ])("is read from %s", async (text) => {
    expect(await read(MODEL, { "a.json": text })).toEqual({ it, diagnostics: [] });
  });

  test("any order of rows and columns gives the same entries", async () => {
    const model = "set From, To\nparam km[From, To], stock[From]\nlet it = km";
    const [rows, columns] = [
      ["a", "b", "c"],
      ["x", "y"],
    ];
    const km = (row, column) => 10 * rows.indexOf(row) + columns.indexOf(column);
    const expected = Object.fromEntries(rows.map((r) => [r, { x: km(r, "x"), y: km(r, "y") }]));
    const shuffled = (list) => fc.shuffledSubarray(list, { minLength: list.length });
    const orders = fc.tuple(shuffled(rows), shuffled(columns), shuffled([0, 1, 2]));
    for (const [down, across, order] of fc.sample(orders, { seed: 2, numRuns: 8 })) {
      const cells = down.flatMap((r) => across.map((c) => [r, c, km(r, c)]));
      const tables = [
        [["From", "To", "km"], ...cells].map((row) => order.map((k) => row[k])),
        [["", ...across], ...down.map((r) => [r, ...across.map((c) => km(r, c))])],
        [["", ...down], ...across.map((c) => [c, ...down.map((r) => km(r, c))])],
      ];
      for (const table of tables) {
        const files = { "km=a.csv": table.join("\n"), "stock=b.csv": "c,1\na,1\nb,1" };
        expect(await read(model, files)).toEqual({ it: expected, diagnostics: [] });
      }
    }
  });
});

test.each([
  [
    "set N, A\nparam s[N], tail[A]\nlet it[n in N] = count(tail[a] = n for a in A)",
    { "n.csv": "N,s\nOslo,0\n12,0", "a.csv": "A,tail\nx,oslo\ny,12" },
    { Oslo: 1, 12: 1 },
  ],
  [
    "set N\nset A in cross(N, N)\nparam d[A]\nlet it = d",
    { "d=a.csv": "N,p,q\np,,3\nq,6," },
    { p: { q: 3 }, q: { p: 6 } },
  ],
  [
    "set F, N\nparam has[F, N], cost[F]\nlet it = has",
    { "has=a.csv": "F,cost,fat,salt,iron\nx,9,1,2,3", "a.csv": "F,cost,fat,salt,iron\nx,9,1,2,3" },
    { x: { fat: 1, salt: 2, iron: 3 } },
  ],
  [
    "set I, J\nparam c[I, J]\nlet it = c",
    { "c=a.csv": ",a,b,c\nx,1,2,3" },
    { x: { a: 1, b: 2, c: 3 } },
  ],
  [
    "set A, B\nparam d[A, B, 1..2] default 0\nlet it = d",
    { "d=a.csv": "Src,Dst,Per,Tons\nx,y,1,5\nx,z,2,6" },
    { x: { y: [5, 0], z: [0, 6] } },
  ],
  ["set A\nparam b[A]\nlet it = b", { "b=a.csv": "a,1\nb,2" }, { a: 1, b: 2 }],
  [
    "set P, Y\nparam d[P, Y]\nlet it = d",
    { "d=a.csv": "Article,2030,2025\nx,5,3" },
    { x: { 2030: 5, 2025: 3 } },
  ],
  [
    "set P\nparam a[P] default 0\nparam b[P] default 1\nlet it = b",
    { "a=a.csv": "x,1\ny,1", "b=b.csv": "z,5\nX,6" },
    { x: 6, y: 1, z: 5 },
  ],
  [
    "set N\nset A in cross(N, N)\nparam c[A]\nlet it = [n for n in N]",
    { "a.csv": "From,To,c\np,q,1\nQ,r,1" },
    ["p", "q", "r"],
  ],
  [
    "set A\nparam c[A]\nlet it = sum(c[i, j] for (i, j) in A)",
    { "a.csv": "From,To,c\np,q,1\np,r,2" },
    3,
  ],
  ["set A\nlet it = len(A)", { "a.json": '{"A": [["p", 1], ["p", 2]]}' }, 2],
  [
    "set P\nparam a[P]\nlet it = [p for p in P]",
    { "P=p.csv": "Name\ny\nx", "a=a.csv": "x,1\ny,1" },
    ["y", "x"],
  ],
  [
    "set P, Regions\nparam region[P], goal[Regions]\nlet it[p in P] = goal[region[p]]",
    { "a.csv": "P,Region\nx,south\ny,north", "b.csv": "Region,goal\nnorth,1\nsouth,2" },
    { x: 2, y: 1 },
  ],
  [
    "set P, M\nparam cost[P], fee[M]\nlet it = cost",
    { "a.csv": "P,cost\nx,1", "b.csv": "M,fee,cost\nm,1,9" },
    { x: 1 },
  ],
  [
    "set J\nparam n[J], t[j in J, 1..n[j]]\nlet it = t",
    { "a.csv": "J,n\nx,1\ny,2", "b.csv": "J,step,t\ny,2,6\nx,1,4\ny,1,5" },
    { x: [4], y: [5, 6] },
  ],
  [
    "param c[2, 3], d[0..1]\nlet it = [c, d]",
    { "c=c.csv": "1,2,3\n4,5,6", "d=d.csv": "7\n8" },
    [
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
      [7, 8],
    ],
  ],
  [
    'param budget, mode, w\nlet it = [budget, mode = "fast", w]',
    { "a.csv": "Setting,Value\nMode,fast\nbudget,9", "b.csv": "Name,w\na,1\nb,2" },
    [9, true, [1, 2]],
  ],
  ['param a[{"mW", "MW"}]\nlet it = a', { "a=a.csv": "MW,1\nmW,2" }, { mW: 2, MW: 1 }],
])("%j with %j", async (model, files, it) => {
  expect(await read(model, files)).toEqual({ it, diagnostics: [] });
});

describe("bad data", () => {
  const MODEL = "set Plants\nparam capacity[Plants], margin[Plants]\nlet it = capacity·margin";
  const GOOD = { "capacity=a.csv": "Lyon,1\nGdansk,2" };

  test.each([
    ["Lyon,1\nGdansk,2\nGdańsk,3", "no-such-key", 4, 'did you mean "Gdansk"?'],
    ["Lyon,1\nGdansk,2\nlyon,3", "duplicate-key", 4, "first in row 2"],
    ["Gdansk,2", "missing-entry", 1, 'margin["Lyon"]'],
    ["Lyon,\nGdansk,2", "missing-entry", 2, 'margin["Lyon"] is empty'],
    ["Lyon,1\nGdansk,about 2", "bad-table", 3, 'margin["Gdansk"]'],
    ["Lyon,1\nGdansk,2,5", "bad-table", 3, "longer"],
    ['Lyon,1\nGdansk,"2,500"', "bad-table", 3, "2.5 or 2500"],
    ["Lyon,1\nGdansk,2\n,3", "bad-table", 4, "key of `margin` is empty"],
  ])("%j is one %s", async (rows, code, line, words) => {
    const { diagnostics } = await read(MODEL, { ...GOOD, "b.csv": `Plant,margin\n${rows}` });
    expect(diagnostics).toMatchObject([{ code, file: "b.csv", line }]);
    expect(`${diagnostics[0].message} ${diagnostics[0].hint}`).toContain(words);
  });

  test.each([
    ['{"Lyon": 1, "Gdansk": "2"}', "bad-data"],
    ['{"Lyon": 1, "Gdansk": {"a": 2}}', "bad-data"],
    ['{"Lyon": 1, "Gdansk": 2, "Lyon": 3}', "duplicate-key"],
    ["[1, 2]", "different-keys"],
    ["3", "bad-data"],
  ])("%s is one %s", async (text, code) => {
    expect(codesOf(await read(MODEL, { ...GOOD, "margin=b.json": text }))).toEqual([code]);
  });

  test("all faults come in one run", async () => {
    const files = {
      "a.csv": "Plant,capacity\nLyon,x\nRome,1\nRome,2",
      "b.csv": "Plant,margin\nLyon,?\nRoma,1",
    };
    const { diagnostics } = await read(MODEL, files);
    expect(diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual([
      "a.csv:2 bad-table",
      "a.csv:4 duplicate-key",
      "b.csv:1 missing-entry",
      "b.csv:2 bad-table",
      "b.csv:3 no-such-key",
    ]);
  });

  test("a setting that stands twice is an error", async () => {
    expect(codesOf(await read("param rate", { "a.csv": "rate,1\nRate,2" }))).toEqual([
      "duplicate-key",
    ]);
  });

  test("a pair outside its sets is placed", async () => {
    const model = 'set N = {"p", "q"}\nset A in cross(N, N)';
    const { diagnostics } = await read(model, { "A=a.csv": "From,To\np,q\np,z" });
    expect(diagnostics).toMatchObject([{ code: "no-such-member", line: 3, column: 3 }]);
  });

  test.each([
    [
      "set N, A\nparam s[N], to[A]\nforall n in N, a in A where to[a] = n: true",
      { "n.csv": "N,s\nOslo,0", "a.csv": "A,to\nx,Oslo\ny,Olso" },
    ],
    ["set A\nparam c[(i, j) in A]", { "a.csv": "From,To,c\n1,2,1\n2,sink,1" }],
  ])("a key that can equal no other gets a warning in %j", async (model, files) => {
    expect(codesOf(await read(model, files))).toEqual(["unmatched-key"]);
  });

  test("tables by position get a warning if their labels disagree", async () => {
    const files = { "a=a.csv": "x,1\ny,2", "b=b.csv": ",Y,X\nrow,1,2" };
    expect(codesOf(await read("param a, b", files))).toEqual(["labels-disagree"]);
  });

  test("a program's data counts towards the limit, however it is shared", async () => {
    let a: unknown = new Array(100_000).fill(1);
    for (let level = 0; level < 60; level++) a = [a, a];
    expect(codesOf(await read("param a", {}, { a: new Array(1e9) }))).toEqual(["file-too-large"]);
    expect(codesOf(await read("param a", {}, { a }))).toEqual(["file-too-large"]);
  });

  test("any table gives values or errors, and never a crash", async () => {
    const piece = fc.constantFrom(
      ...'Product Week demand Total bolt 1 2 0 , , , ; " \n \n \n'.split(" "),
      " ",
    );
    const model =
      "set Products\nset Weeks = 1..2\nparam demand[Products, Weeks] default 0\nparam bolt = 1\nparam total[Weeks] default 1\nlet it = sum(demand)";
    const targets = ["", "demand=", "Products=", "total="];
    for (const [k, pieces] of fc
      .sample(fc.array(piece, { maxLength: 30, size: "max" }), {
        seed: 4,
        numRuns: runs(300, 1200),
      })
      .entries()) {
      const { it, diagnostics } = await read(model, {
        [`${targets[k % 4]}a.csv`]: pieces.join(""),
      });
      expect(Number.isFinite(it), pieces.join("")).toBe(
        diagnostics.every(({ severity }) => severity !== "error"),
      );
    }
  });
});
