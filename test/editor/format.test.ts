import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatSource, type Style } from "../../src/editor/format/format.js";
import { tokenize } from "../../src/syntax/lexer.js";
import { wellFormedText } from "../syntax/random-text.js";
import { parseText, withoutSpans } from "../syntax/tree.js";
import { runs } from "../support/effort.js";

const formatText = (text: string, style?: Style) => formatSource({ name: "test.qla", text }, style);
const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join("");

test.each([
  ["spaces", "var  x [ 2 ],y integer in[ - 1,1 ] ^ 2", "var x[2], y integer in [-1, 1]^2\n"],
  [
    "operators",
    "c :2 * x+y / 3<=max (a,b)over i in 1 .. n",
    "c: 2*x + y/3 <= max(a, b) over i in 1..n\n",
  ],
  ["spellings", "¬ p∧a · x≤1.50 or(not q)==+1E3", "¬p ∧ a·x ≤ 1.50 or (not q) == +1E3\n"],
  ["a point next to a range", "set S = 1. .. 3", "set S = 1. .. 3\n"],
  ["blank lines", "\n\n# a\n\n\nvar x\n\n\n\nx>=0;x<=1;\n\n", "# a\n\nvar x\n\nx >= 0; x <= 1\n"],
  ["nothing", " \n", ""],
  [
    "blocks",
    "forall i in I{p;q}\nforall i in I{\n\np\n\n}",
    "forall i in I { p; q }\nforall i in I {\n  p\n}\n",
  ],
  [
    "the author's rows",
    "param A=[[1,2],\n[3,4]]",
    lines("param A = [", "  [1, 2],", "  [3, 4]", "]"),
  ],
  ["the author's disjuncts", "p or\nq or r", lines("p", "  or q", "  or r")],
  [
    "comments",
    "p or   # one\n q # two  \nx = [1 # three\n,2\n# four\n]",
    lines("p # one", "  or q # two", "x =", "  [", "    1, # three", "    2", "    # four", "  ]"),
  ],
  [
    "an ignored statement",
    "# prettier-ignore\nparam A = [[ 1, 2],\n           [10, 3]]\nx=1",
    "# prettier-ignore\nparam A = [[ 1, 2],\n           [10, 3]]\nx = 1\n",
  ],
  ["line ends and a byte-order mark", "\ufeffvar x # a\r\nx>=0", "\ufeffvar x # a\r\nx >= 0\r\n"],
])("formats %s", async (_, text, expected) => {
  expect(await formatText(text)).toBe(expected);
});

test.each([
  [
    "param a = [100, -200, 300, 400, 500, 600, 700]",
    lines("param a = [", "  100, -200, 300, 400, 500,", "  600, 700", "]"),
  ],
  [
    "param p = [[1, 2], [3, 4], [5, 6], [7, 8]]",
    lines("param p = [", "  [1, 2], [3, 4], [5, 6],", "  [7, 8]", "]"),
  ],
  [
    "param A = [[1, 2, 3, 4], [5, 6, 7, 8]]",
    lines("param A = [", "  [1, 2, 3, 4],", "  [5, 6, 7, 8]", "]"),
  ],
  ["let c = (first >= 1 or second >= 2)", lines("let c = (", "  first >= 1 or second >= 2", ")")],
  [
    "minimize first + 2*second + third - fourth",
    lines("minimize first + 2*second +", "  third - fourth"),
  ],
  ["max(a_i·x) = right_side over i in Q", lines("max(a_i·x) = right_side", "  over i in Q")],
  [
    "forall i in I, j in J where i < j: start_i <= 1 or start_j <= 2 or p",
    lines(
      "forall i in I, j in J",
      "    where i < j:",
      "  start_i <= 1",
      "  or start_j <= 2",
      "  or p",
    ),
  ],
  [
    "minimize sum(cost_i*x_i for i in Items)",
    lines("minimize sum(", "  cost_i*x_i for i in Items", ")"),
  ],
  ["x_1 + x_2 + x_3 >= 0; y_1 + y_2 >= 0", lines("x_1 + x_2 + x_3 >= 0", "y_1 + y_2 >= 0")],
])("breaks %s", async (text, expected) => {
  expect(await formatText(text, { printWidth: 30 })).toBe(expected);
});

test("a long sum is formatted", async () => {
  const text = `minimize x${" + x".repeat(30_000)}`;
  expect((await formatText(text)).replace(/\s+/g, " ")).toBe(`${text} `);
});

describe("on random models, formatting", () => {
  const holds = (seed: number, check: (text: string, formatted: string, style: Style) => unknown) =>
    fc.assert(
      fc.asyncProperty(
        wellFormedText,
        fc.integer({ min: 10, max: 120 }),
        async (text, printWidth) => {
          await check(text, await formatText(text, { printWidth }), { printWidth });
        },
      ),
      { seed, numRuns: runs(80, 300) },
    );

  test("twice changes nothing", () =>
    holds(1, async (_, formatted, style) =>
      expect(await formatText(formatted, style)).toBe(formatted),
    ));

  test("keeps the meaning", () =>
    holds(2, (text, formatted) => {
      expect(withoutSpans(parseText(formatted).statements)).toEqual(
        withoutSpans(parseText(text).statements),
      );
    }));

  test("keeps every comment and the spelling of every token", () => {
    const written = (text: string) => {
      const { tokens, comments } = tokenize(text);
      return [...tokens, ...comments]
        .map(({ image }) => image.trim())
        .filter((image) => !/^;?$/.test(image));
    };
    return holds(3, (text, formatted) => expect(written(formatted)).toEqual(written(text)));
  });
});
