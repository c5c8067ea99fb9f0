// Models past a limit. Each takes another road there.
import { MAX_READING_STEPS, stepsToRead } from "../../src/syntax/limits.js";

export interface Oversized {
  readonly model: string;
  /** By name, beside the model. */
  readonly files?: Record<string, string>;
  /** The value of `--data`. */
  readonly data?: string;
}

const joined = (count: number, separator: string, item: (k: number) => string): string =>
  Array.from({ length: count }, (_, k) => item(k + 1)).join(separator);
const lines = (count: number, line: (k: number) => string): string => joined(count, "\n", line);
const model = (...statements: string[]): Oversized => ({ model: statements.join("\n") });

/** Statements that are small by themselves, so that no loop gives the total away. */
const creeping = (head: string, statement: (k: number) => string): Oversized =>
  model(head, lines(2000, statement));

/** Passes the limit by itself, once all before it has been built. */
const LAST_STRAW = "sum(i for i in 1..1e9)";

/** As long a text as can be read. */
function filled(start: string, repeated: string, end: string): Oversized {
  const count = Math.floor((0.99 * MAX_READING_STEPS * 100) / stepsToRead(repeated.repeat(100)));
  return { model: start + repeated.repeat(count) + end };
}

function withData(file: string, text: string): Oversized {
  return { model: `param a\nparam b = ${LAST_STRAW}`, files: { [file]: text }, data: `a=${file}` };
}

const X = "var x[10000] in [0, 1]";
const MATRIX = "param A = [[mod(i*j, 7) + 0.5 for j in 1..300] for i in 1..300]";

export const OVERSIZED: Record<string, () => Oversized> = {
  "one huge variable": () => model("var x[1e6, 1e6]"),
  "many variables": () => creeping("", (k) => `var x${k}[100, 100] in [0, 1]`),
  "comparisons of a million variables": () =>
    creeping("var x[1000000] in [0, 1]", (k) => `x <= 1 - 1/${k + 1}`),
  "comparisons of arrays": () => creeping(X, (k) => `x <= ${k}`),
  rows: () => creeping(X, (k) => `forall i in 2..10000: x_i + x[i - 1] <= ${k}`),
  "rows in labelled blocks": () =>
    creeping(X, (k) => `c${k}: forall i in 1..99, j in 1..99 { let y = x_i; d: y <= x_j }`),
  disjunctions: () => creeping(X, (k) => `forall i in 2..10000: x_i >= ${k} or x[i - 1] <= 0.5`),
  "exclusive ors": () => creeping(X, (k) => `forall i in 2..10000: x_i > ${k} xor x[i - 1] != 1`),
  maxima: () => creeping(X, (k) => `abs(x - 1/${k}) <= 1`),
  "long maxima": () => creeping(X, (k) => `max(x / ${k + 0.1}) <= 1`),
  counts: () => creeping(X, (k) => `count(x_i >= 1/${k} for i in 1..10000) <= 5`),
  squares: () => creeping(X, (k) => `sum((x_i - ${k})^2 for i in 1..10000) <= 5`),
  "finite domains": () => creeping(X, (k) => `x / ${k + 1} in {1, 3, 7}`),
  "named expressions": () => creeping(X, (k) => `let y${k} = ${k}*x + 1`),
  "named sets": () => creeping(X, (k) => `set S${k} = box(x - ${k}, x + ${k})`),
  "sets of points": () =>
    creeping(MATRIX, (k) => `set S${k} = {${joined(20, ", ", (i) => `A[${i}] / ${k}`)}}`),
  "hulls of a matrix": () => creeping(MATRIX, (k) => `set S${k} = hull(A)`),
  "dense rows": () => creeping(`${X}; let s = sum(x)`, (k) => `forall i in 1..50: s + x_i <= ${k}`),
  "dense rows in reverse": () =>
    creeping(X, (k) => `sum(x[10001 - i] / i for i in 1..10000) <= ${k}`),
  "products of a matrix": () => creeping(`${MATRIX}; var x[300]`, (k) => `A*x <= ${k}`),
  "powers of a matrix": () => creeping(`${MATRIX}; var x[300]`, (k) => `A*(A*(A*x)) <= ${k}`),
  "products of constant matrices": () =>
    creeping(MATRIX, (k) => `param B${k} = [A*A_i for i in 1..30]`),
  transposes: () => creeping(MATRIX, (k) => `param B${k} = transpose(A)`),
  "arithmetic on arrays": () => creeping(MATRIX, (k) => `sum(sqrt(A + ${k}) / 3 - A) <= 0`),
  "arrays of numbers": () => creeping("", (k) => `param a${k} = [i / 3 for i in 1..100000]`),
  "arrays of short rows": () => creeping("", (k) => `param a${k} = [[i] for i in 1..20000]`),
  "arrays that double": () =>
    model(
      "param a0 = [1, 2]",
      lines(60, (k) => `param a${k} = [a${k - 1}, a${k - 1}]`),
    ),
  "nested loops": () => model("var x", "forall i in 1..1e4, j in 1..1e4, k in 1..1e4: x <= i"),
  "loops that grow": () =>
    model("var x", "forall i in 1..1e5, j in 1..i, k in 1..j: x <= i + j + k"),
  "loops that keep nothing": () =>
    creeping("var x", (k) => `forall i in 1..300, j in 1..300 where i + j < -${k}: x <= 1`),
  "sums of numbers": () => creeping("", (k) => `param s${k} = sum(sin(i)^2 for i in 1..50000)`),
  "calls that double": () =>
    model(
      "def f0(a) = a + 1",
      lines(60, (k) => `def f${k}(a) = f${k - 1}(f${k - 1}(a))`),
      "f60(1) = 1",
    ),
  "calls in loops": () =>
    model(
      "def f0(a) = a + 1",
      lines(40, (k) => `def f${k}(a) = sum(f${k - 1}(a + i) for i in 1..2)`),
      "f40(1) = 1",
    ),
  "maxima over a ball": () =>
    creeping("var x[3]", (k) => `forall i in 1..200: max(u*x for u in ball([i, ${k}, 0], 1)) <= 1`),
  "maxima over an interval": () =>
    creeping("var x[2]", (k) => `forall i in 1..20, t in [0, i]: cos(t)*x_1 + sin(t)*x_2 <= ${k}`),
  "a long condition in many disjunctions": () =>
    model(X, "let some = exists i in 1..10000: x_i >= 1", "forall i in 1..10000: some or x_i <= 0"),
  "a long condition in many conjunctions": () =>
    model(X, "let all = x <= 0.5", "forall i in 1..10000: all and x_i >= 0.1"),
  "a file of too many tokens": () => model(`param a = [${"1,".repeat(9_000_000)}1]`),
  "a file of too many lines": () => model("\n".repeat(30_000_000)),
  "one import many times": () => ({
    model: lines(20_000, () => 'import "./part.qla"'),
    files: { "part.qla": lines(100, (k) => `param a${k} = 1`) },
  }),
  "a file of too many bytes": () => model("#".repeat(70_000_000)),
  "too much JSON": () => withData("a.json", `[${"1,".repeat(30_000_000)}1]`),
  "too much CSV": () => withData("a.csv", "1\n".repeat(30_000_000)),
};

/** These are read in full, since they are just small enough, and only then found to be too large. */
export const LONG_AND_OVERSIZED: Record<string, () => Oversized> = {
  "the longest sum": () => filled("var x[9]\n", "2*x[1] + ", `1 <= ${LAST_STRAW}`),
  "the longest table": () => filled("param a = [", "1,", `${LAST_STRAW}]`),
  "the most statements": () => filled("var x\n", "x<1\n", `x <= ${LAST_STRAW}`),
  "many imports": () => ({
    model: lines(200, (k) => `import "./part${k}.qla"`),
    files: Object.fromEntries(
      Array.from({ length: 200 }, (_, k) => [
        `part${k + 1}.qla`,
        `def f${k}(x) = ${"2*x + ".repeat(20_000)}1`,
      ]),
    ),
  }),
  "the most JSON": () => withData("a.json", `[${"1,".repeat(12_200_000)}1]`),
  "the most CSV": () => withData("a.csv", `${"0.25,".repeat(999)}1\n`.repeat(5400)),
};
