import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { positionAt } from "../../src/syntax/source.js";
import { runs } from "../support/effort.js";
import { anyText, wellFormedText } from "./random-text.js";
import { parseText } from "./tree.js";

const linesWithErrors = (text: string) =>
  parseText(text).diagnostics.map(({ span }) => positionAt(span!.source, span!.start).line);

// `‸` marks where the error must point.
test.each([
  ["2‸x <= 1", "syntax-error", "`2*x`"],
  ["2‸(x + y) <= 1", "syntax-error", "`*`"],
  ["var x ‸> 0", "syntax-error", "`var x >= 0`"],
  ["var x >= 0‸, y >= 0", "syntax-error", "statement of its own"],
  ["var ‸integer x", "syntax-error", "y integer"],
  ["param ‸set = 1", "reserved-word", "another name"],
  ["param b ‸2", "syntax-error", "param a = 1"],
  ["minimise ‸x", "syntax-error", "`minimize`"],
  ["cost: ‸minimize x", "syntax-error", "no label"],
  ["minimize x\n‸+ y", "syntax-error", "end the line before"],
  ["my ‸label: x <= 1", "syntax-error", "one name"],
  ["s‸.t. x <= 1", "unexpected-character", "no introduction"],
  ["sum_‸{i in I} x_i <= 1", "syntax-error", "sum(E for i in I)"],
  ["sum(x_i for i in I ‸if i > 1) = 1", "syntax-error", "`where`"],
  ["x_‸{1} <= 2", "syntax-error", "x_1"],
  ["‸for i in I: x_i >= 0", "syntax-error", "`forall`"],
  ["forall i in I‸\n", "syntax-error", "put `:`"],
  ["forall i in I: ‸{\n x_i >= 0\n}", "syntax-error", "no colon"],
  ["x in [0, 1‸)", "syntax-error", "always closed"],
  ["x in [0 ‸1]", "syntax-error", "put `,`"],
  ["param A = [[1, 2]‸\n [3, 4]]", "syntax-error", "between the rows"],
  ["x <= 1‸,5", "syntax-error", "with a point"],
  ["x <= ‸1e999", "number-too-large", "`inf`"],
  ["a ‸&& b", "unexpected-character", "`and`"],
  ["a ‸/\\ b", "unexpected-character", "`and`"],
  ["a ‸\\/ b", "unexpected-character", "`or`"],
  ["a ‸==> b", "unexpected-character", "`A => B`"],
  ["a ‸<==> b", "unexpected-character", "`<=>`"],
  ["constraint ‸x <= 1;", "syntax-error", "no introduction"],
  ["solve ‸minimize x;", "syntax-error", "by itself"],
  ["solve ‸satisfy;", "syntax-error", "any solution"],
  ["display ‸x;", "syntax-error", "prints every variable"],
  ["array[1..3] ‸of var int: x;", "syntax-error", "`var x[n]`"],
  ["var ‸0..10: x;", "syntax-error", "name first"],
  ["sum(i in I)‸(x[i]) <= 1", "syntax-error", "sum(E for i in I)"],
  ["limit ‸{i in I}: x[i] <= 1;", "syntax-error", "label: forall"],
  ["set S = {‸'a'}", "unexpected-character", "double quotes"],
  ['param a[S] = {"a": 1, ‸"b"}', "syntax-error", "KEY: VALUE"],
  ["param a[S] default 0‸, b[S]", "syntax-error", "statement of its own"],
  ["set A ‸within B", "syntax-error", "`set S in T`"],
  ["if x > 1 then y <= 2‸\n", "syntax-error", "`A => B`"],
  ["if x > 1‸: y <= 2", "syntax-error", "then A else B"],
  ["forall (i ‸in I): x_i >= 0", "syntax-error", "without brackets"],
  ["sum(x[‸:, 1]) <= 1", "syntax-error", "no slices"],
  ["param A = [1, 2‸; 3, 4]", "unexpected-character", "list of rows"],
  ["x ‸– 1 <= 2", "unexpected-character", "dash"],
  ["import ‸'a.qla'", "unexpected-character", "double quotes"],
  ["0 <= x ‸!= 1", "invalid-chain", "`and`"],
  ["0 <= x ‸in S", "syntax-error", "`and`"],
  ["max‸(x, y <= 1", "unclosed-bracket", "`)`"],
  ["forall i in I ‸{\n x >= 0", "unclosed-bracket", "`}`"],
])("%j is a %s with a hint about %s", (marked, code, hint) => {
  expect(parseText(marked.replace("‸", "")).diagnostics).toMatchObject([
    { code, hint: expect.stringContaining(hint), span: { start: marked.indexOf("‸") } },
  ]);
});

test.each(["x <= ;", "minimize;", "let y;"])("%j gets no hint about its `;`", (text) => {
  expect(parseText(text).diagnostics.map(({ hint }) => hint)).toEqual([undefined]);
});

describe("recovery", () => {
  test.each([
    ["x <= <= 1\nx >= 0\nx + = 3", [1, 3]],
    ["x <= (1\ny <= 2\nz <= <= 3", [1, 3]],
    ["x <= 1 +\nvar y\n2z = 1", [1, 3]],
    ["param a = [1,\n 2 3,\n 4]\nx $ 1", [2, 4]],
    ["forall i in I {\n 2x = 1\n y = 1\n 3z = 1\n}\n)", [2, 4, 6]],
    ["forall i I {\n 2x = 1\n}\ny = 1", [1, 2]],
    ["forall i in I { p } q\n}\nr", [1, 2]],
  ])("finds each fault of %j once", (text, lines) => {
    expect(linesWithErrors(text)).toEqual(lines);
  });

  test("keeps the names that a broken declaration meant, and the statements around it", () => {
    expect(parseText("param a\nvar x[2 3], y in\nminimize x").statements).toMatchObject([
      { kind: "param" },
      { kind: "broken", declares: [{ name: "x" }, { name: "y" }] },
      { kind: "objective" },
    ]);
  });
});

describe("limits", () => {
  const many = 20_000;

  test.each([
    ["parentheses", `${"(".repeat(many)}1${")".repeat(many)}`],
    ["unclosed brackets", "[".repeat(many)],
    ["calls", "f(".repeat(many)],
    ["signs", `x = ${"-".repeat(many)}1`],
    ["negations", `${"not ".repeat(many)}p`],
    ["powers", `x${"^x".repeat(many)}`],
    ["indices", `x${"[1]".repeat(many)}`],
    ["implications", `${"p => ".repeat(many)}p`],
    ["exclusive ors", `${"p xor ".repeat(many)}p`],
    ["quantifiers", `${"exists i in I: ".repeat(many)}p`],
    ["blocks", "forall i in I {\n".repeat(many)],
  ])("deep %s are refused", (_, text) => {
    expect(parseText(text).diagnostics[0]).toMatchObject({
      code: "nesting-too-deep",
      message: expect.stringContaining("limit"),
    });
  });

  test("nesting up to the limit is read", () => {
    expect(linesWithErrors(`${"max(1 + ".repeat(100)}1${")".repeat(100)}`)).toEqual([]);
  });

  test.each([
    ["lines", "\n".repeat(13_000_000)],
    ["tokens", "1,".repeat(2_200_000)],
  ])("too many %s are refused", (_, text) => {
    expect(parseText(text).diagnostics).toMatchObject([
      { code: "file-too-large", message: expect.stringContaining("limit") },
    ]);
  });

  test("a huge name is refused", () => {
    expect(parseText("ж".repeat(10_000_000)).diagnostics).toMatchObject([
      { hint: expect.stringContaining("limit") },
    ]);
  });

  test("a flood of errors is cut off", () => {
    const { diagnostics } = parseText("$\n".repeat(many));
    expect(diagnostics).toHaveLength(101);
    expect(diagnostics[100].code).toBe("too-many-errors");
  });

  test("a sum of 100,000 terms is one flat node", () => {
    const [objective] = parseText(`minimize x${" + x".repeat(99_999)}`).statements;
    expect(objective).toHaveProperty("goals.0.value.operands.length", 100_000);
  });
});

describe("random texts", () => {
  test("those that follow the grammar are accepted", () => {
    fc.assert(
      fc.property(wellFormedText, (text) => void expect(parseText(text).diagnostics).toEqual([])),
      { seed: 1, numRuns: runs(100, 300) },
    );
  });

  test("any text gives whole statements, or errors that point into it", () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const { statements, diagnostics } = parseText(text);
        if (statements.some(({ kind }) => kind === "broken")) expect(diagnostics).not.toEqual([]);
        for (const { span, message } of diagnostics) {
          expect(0 <= span!.start && span!.start <= span!.end && span!.end <= text.length).toBe(
            true,
          );
          expect(message).not.toContain("undefined");
        }
      }),
      { seed: 2, numRuns: runs(400, 1500) },
    );
  });
});
