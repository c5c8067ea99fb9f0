// Small files, one for each rule, whose answers can be worked out on paper.

/** Minimises `cost` times x, over -7.5 <= x <= 9.5 unless `rest` says otherwise. */
function mps(cost: number, rest: string, isInteger = false): string {
  const entries = `    x  cost  ${cost}  low  1\n    x  high  1`;
  const columns = isInteger
    ? `    m  'MARKER'  'INTORG'\n${entries}\n    m  'MARKER'  'INTEND'`
    : entries;
  return `NAME t\nROWS\n N  cost\n G  low\n L  high\nCOLUMNS\n${columns}\nRHS\n    rhs  low  -7.5  high  9.5\n${rest}\nENDATA\n`;
}

const bound = (cost: number, lines: string, isInteger = false): string =>
  mps(cost, `BOUNDS\n${lines}`, isInteger);

const ranged = (type: string, range: number, cost: number): string =>
  `NAME t\nROWS\n N  cost\n ${type}  r\nCOLUMNS\n    x  cost  ${cost}  r  1\nRHS\n    rhs  r  5\nRANGES\n    rng  r  ${range}\nENDATA\n`;

/** Minimises -3x - 3y with x, y <= 4, and whatever `rest` adds. */
const pair = (rest: string): string =>
  `NAME t\nROWS\n N  cost\n L  r\nCOLUMNS\n    x  cost  -3\n    y  cost  -3\nRHS\n    rhs  r  3\nBOUNDS\n UP b  x  4\n UP b  y  4\n${rest}\nENDATA\n`;

const FIXED = `NAME          WITH SPACES
ROWS
 N  MY COST
 G  ROW 1
COLUMNS
    COL A     MY COST             2.   ROW 1               1.
    COL B     MY COST             3.   ROW 1               1.
RHS
              ROW 1               4.
BOUNDS
 UP BND       COL A               1.
ENDATA
`;

interface Sample {
  readonly text: string;
  readonly answer: number | "infeasible" | "unbounded";
  /** Words of the warning. */
  readonly warns?: string;
  /** The solvers that read it differently, or not at all. */
  readonly unlike?: string;
}

export const MPS: Record<string, Sample> = {
  "no bounds": { text: mps(1, ""), answer: 0 },
  "an integer without bounds is binary": { text: mps(-1, "", true), answer: -1 },
  "an integer with a lower bound is not": { text: bound(-1, " LO b  x  0", true), answer: -9 },
  UP: { text: bound(-1, " UP b  x  2.5"), answer: -2.5 },
  LO: { text: bound(1, " LO b  x  -2"), answer: -2 },
  FX: { text: bound(1, " FX b  x  3"), answer: 3 },
  FR: { text: bound(1, " FR b  x"), answer: -7.5 },
  "MI keeps the upper bound": { text: bound(-1, " MI b  x"), answer: -9.5 },
  PL: { text: bound(-1, " PL b  x", true), answer: -9 },
  BV: { text: bound(-1, " BV b  x"), answer: -1 },
  LI: { text: bound(-1, " LI b  x  2"), answer: -9 },
  UI: { text: bound(-1, " UI b  x  20"), answer: -9 },
  "SC is 0 or within its bounds": { text: bound(-1, " LO b  x  10\n SC b  x  20"), answer: 0 },
  SI: { text: bound(-1, " LO b  x  2\n SI b  x  20"), answer: -9 },
  "1e30 is infinite": { text: bound(1, " LO b  x  -1e30"), answer: -7.5 },
  "a negative UP": {
    text: bound(1, " UP b  x  -2"),
    answer: "infeasible",
    warns: "negative upper",
  },
  "a negative UP before its LO": { text: bound(1, " UP b  x  -2\n LO b  x  -3"), answer: -3 },
  "a bound twice": {
    text: bound(-1, " UP b  x  2\n UP b  x  3"),
    answer: -3,
    warns: "twice",
    unlike: "highs",
  },
  "a second vector": {
    text: bound(1, " UP b  x  2\n LO c  x  1"),
    answer: 0,
    warns: "first vector",
    unlike: "highs",
  },
  "the constant is the negated side": { text: mps(1, "    rhs  cost  -4"), answer: 4 },
  "the sense on its line": { text: mps(1, "").replace("ROWS", "OBJSENSE MAX\nROWS"), answer: 9.5 },
  "the sense on the next": {
    text: mps(1, "").replace("ROWS", "OBJSENSE\n    MAX\nROWS"),
    answer: 9.5,
  },
  "a range on G": { text: ranged("G", -2, -1), answer: -7 },
  "a range on L": { text: ranged("L", 2, 1), answer: 3 },
  "a positive range on E": { text: ranged("E", 2, -1), answer: -7 },
  "a negative range on E": { text: ranged("E", -2, 1), answer: 3 },
  "fixed, with spaces in names": { text: FIXED, answer: 11, unlike: "highs" },
  SOS: { text: pair("SOS\n S1 s\n    x  1\n    y  2"), answer: -12, unlike: "highs" },
  // x² + xy + y² − 3x − 3y is least at (1, 1).
  QUADOBJ: { text: pair("QUADOBJ\n    x  x  2\n    x  y  1\n    y  y  2"), answer: -3 },
  QMATRIX: {
    text: pair("QMATRIX\n    x  x  2\n    x  y  1\n    y  x  1\n    y  y  2"),
    answer: -3,
  },
  // 2xy <= 3 leaves (4, 3/8).
  QCMATRIX: {
    text: pair("QCMATRIX  r\n    x  y  1\n    y  x  1"),
    answer: -13.125,
    unlike: "highs",
  },
};

export const LP: Record<string, Sample> = {
  "terms without spaces": { text: "max\n 3x+2y-z\nst\n x+y<=4\n x-y<=2\nend\n", answer: 11 },
  "a constant, a comment and labels": {
    text: "\\ two lines\nMinimize\n cost: 2 x \\ dear\n + 5\nSubject To\n least: x\n >= 1.5e0\nEnd\n",
    answer: 8,
  },
  "every form of bound": {
    text: "min\n a + b + c - d - f\nst\n a + f >= -20\nbounds\n a free\n -2 <= b <= 5\n c = 3\n -inf <= d <= -1\n 4 >= f\nend\n",
    answer: -26,
  },
  "generals and binaries": {
    text: "max\n n + 3 b\nst\n n + b <= 4.5\ngenerals\n n\nbinaries\n b\nend\n",
    answer: 6,
  },
  "a variable twice": { text: "min\n x\nst\n x + x >= 5\nend\n", answer: 2.5 },
  "a range": { text: "max\n x\nst\n r: -1 <= x + y <= 5\nend\n", answer: 5, unlike: "highs scip" },
  "Gurobi's names": {
    text: "min\n x[1,2] + 2 x[2]\nst\n c[1]: x[1,2] + x[2] >= 3\nend\n",
    answer: 3,
    unlike: "highs scip",
  },
  "no rows": { text: "max\n x\nst\nend\n", answer: "unbounded" },
  "a constant on the left": {
    text: "min\n x\nst\n x + 2 >= 5\nend\n",
    answer: 3,
    warns: "constant",
    unlike: "highs scip",
  },
  "no end": { text: "min\n x\nst\n x >= 5\n", answer: 5, warns: "cut short", unlike: "highs" },
  "an indicator on each value": {
    text: "min\n 2 x + 5 y + 4 b\nst\n x + y >= 5\n off: b = 0 -> x <= 0\n on: b = 1 -> x >= 6\nbinaries\n b\nend\n",
    answer: 16,
    unlike: "highs",
  },
  "semi-continuous": {
    text: "min\n 2 x + 3 y\nst\n x + y >= 3\nbounds\n 4 <= x <= 10\nsemi-continuous\n x\nend\n",
    answer: 8,
  },
  "the weights order a set": {
    text: "max\n 4 a + b + 3 c\nst\n a + b + c <= 9\nbounds\n a <= 1\n b <= 1\n c <= 1\nsos\n s: S2:: a:2 b:1 c:3\nend\n",
    answer: 7,
    unlike: "highs",
  },
  "free after an upper bound": {
    text: "max\n x\nst\n x <= 9\nbounds\n x <= 2\n x free\nend\n",
    answer: 9,
    warns: "`free`",
    unlike: "scip",
  },
  "a semi-continuous column with negative bounds": {
    text: "max\n x\nst\n x <= 9\nbounds\n -5 <= x <= -2\nsemi-continuous\n x\nend\n",
    answer: 0,
    warns: "may be 0",
    unlike: "highs scip",
  },
  "squares are halved in the objective": {
    text: "min\n - 3 x - 3 y + [ 2 x^2 + 2 x * y + 2 y^2 ] / 2\nst\n x + y <= 9\nend\n",
    answer: -3,
  },
  "a product with a binary, and one of reals": {
    // With b = 1 the objective is x·(y + 1) − 1 on x + y = 4, which is largest at x = 2.5.
    text: "max\n - b + [ 2 x * y + 2 b * x ] / 2\nst\n x + y <= 4\nbinaries\n b\nend\n",
    answer: 5.25,
    unlike: "highs",
  },
  "but not in a row": {
    text: "max\n x + y\nst\n disc: [ x^2 + y^2 ] <= 8\nend\n",
    answer: 4,
    unlike: "highs",
  },
};
