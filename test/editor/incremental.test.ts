import fc from "fast-check";
import { expect, test } from "vitest";
import { Checker } from "../../src/editor/lsp/checker.js";
import { analyseModel } from "../../src/model/analyse.js";
import { fail } from "../../src/syntax/diagnostic.js";
import { parse } from "../../src/syntax/parse.js";
import { PassageParser } from "../../src/syntax/passages.js";
import { anyText } from "../syntax/random-text.js";
import { runs } from "../support/effort.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? runs(12, 50));

/** Lines that depend on each other in every way that the language has. */
const LINES = String.raw`param n = 2
param n = 3
param n
param a = [1, 2]
param a_1 = 0
param k = 1
set S = 0..1
set S = [0, 1]
var x[n]
var x[2], b in [0, 1]
var b in [0, 1]
let c = b
let y = x_1 + a_k; y <= 1
def f(v) = sum(v for i in 1..n)
def g(i) = a_i
c in S
b in {0, 1}
forall i in 1..n: b in 0..1
x in [0, 1]^2
b => x_1 <= 1
c or y >= 0
f(a) <= x_1
f(a) >= 0
g(n) <= 1
1/a_1 <= x[n]
max(a·x) = 1 over i in 1..n
minimize y
maximize 1
import "lib"
import "none"
m <= h(a)
forall i in (1..n: x_i <= 1
row: {1, 2}
forall i in 1..n {
let t = x_i
}
and true
1 <= 2 +
(
)
# note
`.split("\n");
const LIBRARIES = ["param m = 1\ndef h(v) = sum(v for i in 1..2)", "var b binary", "param m = ("];

const line = fc.constantFrom(...LINES).map((text) => `${text}\n`);
const fragment = fc.constantFrom(..."([{}]):;#+\n\r _1n", "");
const history = (inserted: fc.Arbitrary<string>) =>
  fc.array(
    fc.record({
      place: fc.nat(),
      lines: fc.nat(2),
      text: fc.oneof({ arbitrary: inserted, weight: 3 }, fc.constant("")),
      fragment: fc.option(fragment, { freq: 2 }),
      library: fc.option(fc.constantFrom(...LIBRARIES), { freq: 2 }),
    }),
    { minLength: 15, maxLength: 15 },
  );

/** Mostly whole lines are replaced, since random characters soon leave nothing that runs. */
function edited(text: string, edit): string {
  if (edit.fragment !== null && edit.place % 3 === 0) {
    const at = edit.place % (text.length + 1);
    return text.slice(0, at) + edit.fragment + text.slice(at + edit.lines);
  }
  const lines = text.split(/(?<=\n)/);
  lines.splice(edit.place % (lines.length + 1), edit.lines, edit.text);
  return lines.join("");
}

/** A span's source counts by its name, and by whether it is the current version. */
const shown = (value, source) =>
  JSON.stringify(value, (key, part) => (key === "source" ? part === source || part.name : part));

test("after any edits, the kept trees are those of a fresh parse", () => {
  const start = fc.array(line, { minLength: 10, maxLength: 40, size: "max" });
  const edits = history(fc.oneof({ arbitrary: line, weight: 10 }, anyText));
  const property = fc.property(start, edits, (lines, edits) => {
    const parser = new PassageParser();
    let text = lines.join("");
    for (const edit of edits) {
      const source = { name: "model", text: (text = edited(text, edit)) };
      const [kept, fresh] = [parser.parse(source), parse(source)];
      expect(shown([kept.statements, kept.diagnostics], source)).toBe(
        shown([fresh.statements, fresh.diagnostics], source),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
});

test("after any edits, diagnostics and hovers are those of a fresh analysis", () => {
  const start = fc.subarray(LINES.slice(0, LINES.indexOf('import "none"')), { minLength: 8 });
  const property = fc.property(start, history(line), (lines, edits) => {
    const checker = new Checker();
    let [text, library] = [`${lines.join("\n")}\n`, LIBRARIES[0]];
    const resolveImport = (name: string) =>
      name === "lib" ? { name, text: library } : fail("import-not-found", name);
    for (const edit of edits) {
      if (edit.place % 4 === 0) library = edit.library ?? library;
      const source = { name: "model", text: (text = edited(text, edit)) };
      const fresh = analyseModel(source, { resolveImport });
      expect(shown(checker.check(source, resolveImport), source)).toBe(
        shown(fresh.diagnostics, source),
      );
      const own = fresh.references.filter(({ span }) => span.source === source);
      const use = own[edit.place % own.length];
      if (!use) continue;
      const { references } = checker.analyseAt(source, use.span.start, resolveImport);
      const found = references.find(({ span }) => shown(span, source) === shown(use.span, source));
      expect(shown(found, source)).toBe(shown(use, source));
    }
  });
  fc.assert(property, { seed: 1, numRuns: RUNS });
});

const noImports = () => fail("import-not-found", "none");
const codesAfter = (checker: Checker, text: string) =>
  checker.check({ name: "model", text }, noImports).map(({ code }) => code);

test.each([
  ["var b in [0, 1]\nlet c = b\n", "c in 0..1\n", "b => false", [], ["wrong-type"]],
  ["def f(v) = sum(v for i in 1..2)\n", "f([1]) <= 9\n", "f([2]) <= 9", ["sum-of-arrays"]],
  ["var x\n", "minimize x\n", "maximize 1", ["second-objective"], []],
  ["param a = [1]\n", "param a_1 = 0\n", "1/a_1 >= 0", ["division-by-zero"], []],
])("a deleted line changes what a later one reports: %j %j", (top, middle, end, before, after) => {
  const checker = new Checker();
  expect(codesAfter(checker, top + middle + end)).toEqual(before);
  expect(codesAfter(checker, top + end)).toEqual(after ?? before);
});

test("an edit leaves the trees of other lines in place, and runs only what a line reads", () => {
  const checker = new Checker();
  const text = "var x\nvar y\nx <= 1\ny <= 1\n";
  const { statements } = checker.parse({ name: "model", text });
  const source = { name: "model", text: `var z\n${text}` };
  checker
    .parse(source)
    .statements.slice(1)
    .forEach((kept, k) => expect(kept).toBe(statements[k]));
  const { runs } = checker.analyseAt(source, source.text.indexOf("y <="), noImports);
  expect([...runs.keys()]).toEqual([statements[1], statements[3]]);
});

test("a statement that is too large to expand does not hide later faults for good", () => {
  const checker = new Checker();
  const text = "var x[1e9]\nvar y\ny/0 <= 1\n";
  const answers = [1, 2, 3].map((spaces) => codesAfter(checker, text + " ".repeat(spaces)));
  expect(answers.at(-1)).toEqual(["division-by-zero"]);
});
