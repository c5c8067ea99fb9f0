import { describe, expect, test } from "vitest";
import type { ConstraintStatement, Expression } from "../../src/syntax/ast.js";
import { createLexer } from "../../src/syntax/lexer.js";
import { Parser } from "../../src/syntax/parser.js";
import type { Span } from "../../src/syntax/source.js";
import { childrenOf } from "../../src/syntax/walk.js";
import { bracket, parseText, withoutSpans } from "./tree.js";

function statementsOf(text: string) {
  const { statements, diagnostics } = parseText(text);
  expect(diagnostics).toEqual([]);
  return statements;
}

function expressionOf(text: string): Expression {
  const [statement] = statementsOf(`let e = ${text}`);
  return (statement as { value: Expression }).value;
}

const textOf = ({ source, start, end }: Span) => source.text.slice(start, end);

test("the lexer and the grammar pass Chevrotain's validation", () => {
  expect(createLexer({ validate: true }).lexerDefinitionErrors).toEqual([]);
  expect(() => new Parser({ validate: true })).not.toThrow();
});

test.each([
  ["2*if a then b else c + d", "(2 * (IF a THEN b ELSE (c + d)))"],
  ["if (a) then -b else if c then {1} else [d]", "(IF a THEN (-b) ELSE (IF c THEN {1} ELSE [d]))"],
  ["if then > 1 then if else else", "(IF (then > 1) THEN if ELSE else)"],
  ["if a\n then b\n else\n c", "(IF a THEN b ELSE c)"],
  ['{(i, "a") for (i, j) in S}', '{<i, "a"> for i, j in S}'],
  ['{"a": {\n"b": 1\n}}', '{"a": {"b": 1}}'],
  ["-a^2", "(-(a ^ 2))"],
  ["a^b^c", "(a ^ (b ^ c))"],
  ["2^-a*b", "((2 ^ (-a)) * b)"],
  ["a[1]^2", "(a[1] ^ 2)"],
  ["-a*b", "((-a) * b)"],
  ["a - b + c*d/e", "(a - b + (c * d / e))"],
  ["1..n - 1", "(1 .. (n - 1))"],
  ["x in 1..n and p", "((x in (1 .. n)) and p)"],
  ["x in [-3, 3]^2", "(x in ([(-3), 3] ^ 2))"],
  ["0 <= x < 1", "(0 <= x < 1)"],
  ["not a = b and c", "((not (a = b)) and c)"],
  ["a or b and c or d", "(a or (b and c) or d)"],
  ["a or b xor c or d", "(((a or b) xor c) or d)"],
  ["a => b => c or d", "(a => (b => (c or d)))"],
  ["a <=> b => c <=> d", "((a <=> (b => c)) <=> d)"],
  ["a and forall i in I: b or c <=> d", "(a and (forall i in I: ((b or c) <=> d)))"],
  [
    "not exists i in I, j in 1..i where i > j: p",
    "(not (exists i in I, j in (1 .. i) where (i > j): p))",
  ],
  ["sum(x_i for i in {1, 2} where i != 1)", "sum([x_i for i in {1, 2} where (i != 1)])"],
  ["[[i for i in I] for j in J][1][2, 3]", "[[i for i in I] for j in J][1][2, 3]"],
  ["[.5, 1e-3, 2., -x, +1, [], f()]", "[0.5, 0.001, 2, (-x), 1, [], f()]"],
  [
    "¬a·b ≤ −c⋅d ∧ x ∈ S ∨ a ≠ b ⇒ a ≥ b ⇔ a == b",
    bracket(expressionOf("not a*b <= -c*d and x in S or a != b => a >= b <=> a = b")),
  ],
  ["format + inner + цена·λ", "(format + inner + (цена * λ))"],
  ["e\u0301", "é"],
])("%s binds as %s", (text, expected) => {
  expect(bracket(expressionOf(text))).toBe(expected);
});

describe("the end of a statement", () => {
  test.each([
    "x <= (1\n+ 2\n)",
    "x <= [1\n\n,2]",
    "x <= 1 + # why\n\n 2",
    "limit:\n x <= 1",
    "var x,\n y",
    "param a =\n 1",
    "forall i in I:\n x_i >= 0",
    "forall i in I\n where i > 1: p",
    "a\n# why\n\n or b\n and c\n xor d\n => e\n <=> f\n ∨ g",
    "max(x_i) = 1\n over i in I",
    "x <= 1 +\r\n 2\r\n",
  ])("is not a line end in %j", (text) => {
    expect(withoutSpans(statementsOf(text))).toEqual(
      withoutSpans(statementsOf(text.replace(/(#.*)?\r?\n/g, " "))),
    );
  });

  test.each([
    "a\nb",
    "a;b",
    "a\rb",
    "\ufeffa;;\n\nb;",
    "x <= 1\n-y <= 2",
    "x <= y\n[1] = z",
    "x <= y\n(a or b)",
  ])("parts %j in two", (text) => expect(statementsOf(text)).toHaveLength(2));
});

test("each kind of statement is read", () => {
  const text = `
    import "std/lcp"
    param a, b; param c = 1
    set S = {1, 2}
    var x[n, 1..3], t integer in 0..9
    def f(u, v) = u
    rows: forall i in {1, 2} { let y = 1; forall j in S: p }
    peak: max(x_i) = 1 over i in S
    maximize t`;
  expect(withoutSpans(statementsOf(text))).toMatchObject([
    { kind: "import", path: "std/lcp" },
    { kind: "param", declared: [{ name: { name: "a" } }, { name: { name: "b" } }] },
    { kind: "param", value: { value: 1 } },
    { kind: "set", value: { kind: "set" } },
    {
      kind: "var",
      declared: [
        { dimensions: { bindings: [{ set: { name: "n" } }, { set: { kind: "range" } }] } },
        {},
      ],
      type: "integer",
      set: { kind: "range" },
    },
    { kind: "def", parameters: [{ name: "u" }, { name: "v" }] },
    {
      kind: "forall",
      label: { name: "rows" },
      body: [{ kind: "let" }, { condition: { kind: "quantifier" } }],
    },
    {
      kind: "constraint",
      label: { name: "peak" },
      over: { bindings: [{ indices: [{ name: "i" }] }] },
    },
    { kind: "objective", goals: [{ sense: "maximize" }] },
  ]);
});

test("spans cover their nodes", () => {
  const { statements } = parseText("# 😀\nc: (a + b)*-x[1] <= (2) # why");
  const { condition, span } = statements[0] as ConstraintStatement;
  const [product, two] = childrenOf(condition);
  expect([span, product.span, two.span].map(textOf)).toEqual([
    "c: (a + b)*-x[1] <= (2)",
    "(a + b)*-x[1]",
    "2",
  ]);
  expect(childrenOf(product).map((node) => textOf(node.span))).toEqual(["a + b", "-x[1]"]);
});
